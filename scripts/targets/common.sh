# shellcheck shell=bash disable=SC2154
# What the targets of scripts/cross share. Each sets $folder, and defines configure_target and
# run_target.

sysroot=$folder/sysroot

# A cross compiler must not see /usr/include, so the libraries that are only headers are copied.
copy_header_libraries() {
    mkdir -p "$sysroot"
    dpkg -L libeigen3-dev nlohmann-json3-dev libcli11-dev libutfcpp-dev libfmt-dev libfast-float-dev \
        catch2 | grep -E '/(include|cmake)/|\.a$' |
        tar -c --no-recursion -T - 2>/dev/null | tar -x -C "$sysroot"
}

# configure_with TOOLCHAIN [CMAKE_OPTION]...
configure_with() {
    local options
    read -ra options <<<"${CMAKE_OPTIONS:-}"
    configure "$folder" --no-warn-unused-cli --toolchain "$root/cmake/Toolchains/$1.cmake" "${@:2}" \
        "${options[@]}"
}

build_targets() {
    build_in "$folder" "$@"
}

# It configures only a new folder, because other stages of CI may be reading what CMake wrote.
build_native() {
    if is_configured "$build"; then
        build_in "$build" "$@"
    else
        build_project "$@"
    fi
}

# exchange_rooms save|save-few COMMAND...: each system plays the presets and states that the other one saved.
# The command runs the target's tailfit-exchange.
exchange_rooms() {
    local rooms=$folder/exchange save=$1
    shift
    build_native tailfit-exchange
    rm -rf "$rooms"
    echo "Saved here, played there:"
    "$build/bin/tailfit-exchange" "$save" "$rooms/native"
    "$@" play "$rooms/native"
    echo "Saved there, played here:"
    "$@" "$save" "$rooms/foreign"
    "$build/bin/tailfit-exchange" play "$rooms/foreign"
}
