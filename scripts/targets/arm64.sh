# shellcheck shell=bash disable=SC2154
# scripts/cross arm64

folder=$build/arm64
# shellcheck source=scripts/targets/common.sh
source "$root/scripts/targets/common.sh"

# Unpacks Debian's libraries for ARM and all that they need. The lists are private, so the system
# gains no second architecture.
unpack_arm_libraries() {
    local packages=(libavformat-dev libfftw3-dev libhwy-dev libmysofa-dev libpng-dev
        libpugixml-dev libsndfile1-dev libsoxr-dev)
    local state=$folder/apt package
    [[ $(cat "$sysroot/packages" 2>/dev/null) != "${packages[*]}" ]] || return 0

    local apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64
        -o Dir::State::Lists="$state/lists" -o Dir::State::status=/dev/null -o Dir::Cache="$state"
        -o APT::Sandbox::User="$(id -un)" -o Acquire::Retries=3)
    echo "Unpacking ${packages[*]} for ARM" >&2
    rm -rf "$sysroot"
    mkdir -p "$state"/{lists,archives}/partial "$sysroot"
    "${apt[@]}" update || echo "Some package lists could not be updated; going on." >&2
    "${apt[@]}" -o Debug::NoLocking=1 install -y --download-only --no-install-recommends \
        "${packages[@]}" >/dev/null
    for package in "$state"/archives/lib*_arm64.deb "$state"/archives/{zlib,ocl}*_arm64.deb; do
        # The compiler has its own headers of the C library, which may be of an older revision.
        [[ $package == */libc6-dev_* ]] || dpkg -x "$package" "$sysroot"
    done
    rm -rf "$state"
    echo "${packages[*]}" >"$sysroot/packages"
}

configure_target() {
    unpack_arm_libraries
    copy_header_libraries
    configure_with Arm64 -DTAILFIT_PLUGIN=OFF -DCMAKE_FIND_ROOT_PATH="$sysroot"
}

emulate() {
    qemu-aarch64 -cpu neoverse-n1 -L "$sysroot" "$folder/bin/$1" "${@:2}"
}

run_target() {
    build_targets test-engine
    if [[ $mode == --quick ]]; then
        emulate test-engine '*nulls against*,*routing nulls,*instruction set*,*not finite*,*denormal*'
        return
    fi

    build_targets tailfit tailfit-exchange
    emulate test-engine
    emulate tailfit demo -o "$folder/demo"
    emulate tailfit fit "$folder/demo/demo-room.wav" -o "$folder/demo/room.tailfit"
    emulate tailfit draw "$folder/demo/room.tailfit" -o "$folder/demo/drawn.wav"
    exchange_rooms save-few emulate tailfit-exchange
}
