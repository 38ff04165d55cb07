# shellcheck shell=bash
# What the scripts in this folder share.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd -P)
build=$(realpath -m "${BUILD_DIR:-$root/build}")
release=$build/release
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

# is_configured FOLDER: whether CMake has run there to its end.
is_configured() {
    [[ -f $1/CMakeCache.txt && (-f $1/build.ninja || -f $1/Makefile) ]]
}

# configure FOLDER [CMAKE_OPTION]...: a configured folder keeps its settings. Any other starts afresh
# with Ninja, because a failed or interrupted run leaves wrong answers in CMake's cache.
configure() {
    local folder=$1 fresh=()
    shift
    if ! is_configured "$folder"; then
        rm -rf "$folder/CMakeCache.txt" "$folder/CMakeFiles"
        fresh=(-G Ninja)
    fi
    cmake -S "$root" -B "$folder" --log-level=WARNING "${fresh[@]}" "$@" >/dev/null
}

# build_in FOLDER TARGET...: ccache is told to disregard the folder's name, so that a file with the
# same flags in two folders is compiled once.
build_in() {
    CCACHE_BASEDIR=$1 cmake --build "$1" --parallel "$jobs" --target "${@:2}"
}

# build_project TARGET...: always configures first, so that CMake sees what is installed now.
# CMAKE_OPTIONS may hold options for that step, separated by spaces.
build_project() {
    local options
    read -ra options <<<"${CMAKE_OPTIONS:-}"
    configure "$build" "${options[@]}"
    build_in "$build" "$@"
}

# Builds the products in $release, hardened and with the pinned static libraries.
build_release() {
    local libraries options
    libraries=$("$root/scripts/build-libraries")
    read -ra options <<<"$(hardening_options native) ${CMAKE_OPTIONS:-}"
    configure "$release" -DCMAKE_BUILD_TYPE=Release -DTAILFIT_TESTS=OFF \
        -DTAILFIT_LIBRARIES="$libraries" "${options[@]}"
    build_in "$release" products
}

# For the checks that read the build's flags and generated headers.
ensure_built() {
    is_configured "$build" && [[ -x $build/bin/tailfit ]] && return
    "$root/scripts/install-packages" build
    build_project all
}

# compiled_sources COMPILE_COMMANDS_JSON...: prints directory, flags, target and source, separated by
# tabs, for each compiled source. It looks inside unity files.
compiled_sources() {
    local directory flags target file source
    jq -r '.[] | .directory as $directory | .file as $file | .command
           | capture("^(?<flags>.*) -o \\S*CMakeFiles/(?<target>[^/]+)\\.dir/")
           | [$directory, .flags, .target, $file] | join("\t")' "$@" |
        while IFS=$'\t' read -r directory flags target file; do
            if [[ $file == */Unity/unity_* ]]; then
                sed -n 's/^#include "\(.*\)"$/\1/p' "$file"
            else
                echo "$file"
            fi | while read -r source; do
                printf '%s\t%s\t%s\t%s\n' "$directory" "$flags" "$target" "$source"
            done
        done
}

# Whether the build folder is set up for the plugins and the app.
builds_plugin() {
    grep -qiE '^TAILFIT_PLUGIN:BOOL=(ON|1|TRUE|YES)$' "$build/CMakeCache.txt"
}

# scripts/cross relies on the versions and the ARM packages of this release.
can_cross_build() {
    [[ $(uname -m) == x86_64 ]] && grep -qsx VERSION_CODENAME=bookworm /etc/os-release
}

# distribution_flags NAME: one variable of dpkg-buildflags, with all hardening, and without what only
# serves Debian's own packages: debug information, link-time optimisation and the folder's name.
distribution_flags() {
    DEB_BUILD_MAINT_OPTIONS='hardening=+all reproducible=-all optimize=-lto' dpkg-buildflags --get "$1" |
        sed -E 's/(^| )-(g|O2)\b//g; s/^ //'
}

# hardening_flags native|windows: for compiling a release and its libraries. The distribution's flags
# are for its own compiler, so Windows gets the two that MinGW has too. Its flags for C++ suit C as
# well, while those for C may name warnings that C++ lacks.
hardening_flags() {
    if [[ $1 == windows ]]; then
        echo -fstack-protector-strong -D_FORTIFY_SOURCE=2
    else
        echo "$(distribution_flags CXXFLAGS) $(distribution_flags CPPFLAGS)"
    fi
}

# hardening_options native|windows: those flags and the linker's, as two options for CMake.
hardening_options() {
    local compiler linker=-fstack-protector-strong # This makes Clang link MinGW's runtime for it.
    compiler=$(hardening_flags "$1")
    [[ $1 == windows ]] || linker=$(distribution_flags LDFLAGS)
    echo "-DTAILFIT_HARDEN_COMPILER=${compiler// /;} -DTAILFIT_HARDEN_LINKER=${linker// /;}"
}
