# shellcheck shell=bash
# What the scripts in this folder share.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd -P)
build=$(realpath -m "${BUILD_DIR:-$root/build}")
jobs=${JOBS:-$(nproc)}

fail() {
    echo "$(basename "$0"): $*" >&2
    exit 1
}

# The help is the comment at the top of the script.
show_help_if_asked() {
    if [[ ${1:-} == -h || ${1:-} == --help ]]; then
        sed -n '2,/^[^#]/s/^# \{0,1\}//p' "$0"
        exit
    fi
}

# Version 16 is the first that knows all the C++20 used here. Takes the oldest from there up.
llvm_tool() {
    local version
    for version in {16..30}; do
        command -v "$1-$version" && return
    done
    fail "$1 16 or newer is not installed"
}

# configure FOLDER [CMAKE_OPTION]...: a new folder gets Ninja, and a configured one keeps its settings.
configure() {
    local folder=$1 fresh=()
    shift
    [[ -f $folder/CMakeCache.txt ]] || fresh=(-G Ninja)
    cmake -S "$root" -B "$folder" --log-level=WARNING "${fresh[@]}" "$@" >/dev/null
}

# build_project TARGET...
build_project() {
    [[ -f $build/cmake_install.cmake ]] || configure "$build"
    cmake --build "$build" --parallel "$jobs" --target "$@"
}

# Whether the build folder is set up for the plugins and the app.
builds_plugin() {
    grep -qiE '^TAILFIT_PLUGIN:BOOL=(ON|1|TRUE|YES)$' "$build/CMakeCache.txt"
}
