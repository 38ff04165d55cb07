# shellcheck shell=bash disable=SC2154
# scripts/cross windows

folder=$build/windows packages=$build/packages is_draft=OFF
[[ $mode != --quick ]] || folder=$build/windows-draft packages=$folder/packages is_draft=ON
# shellcheck source=scripts/targets/common.sh
source "$root/scripts/targets/common.sh"

configure_target() {
    local libraries juce hardening
    libraries=$("$root/scripts/build-libraries" windows)
    juce=$(dpkg -L juce-modules-source | grep '/JUCEConfig.cmake$')
    read -ra hardening <<<"$(hardening_options windows)"
    copy_header_libraries
    configure_with Windows -DJUCE_DIR="${juce%/*}" -DTAILFIT_LIBRARIES="$libraries" \
        -DCMAKE_FIND_ROOT_PATH="$libraries;$sysroot;/usr/x86_64-w64-mingw32" \
        -DCPACK_PACKAGE_DIRECTORY="$packages" -DTAILFIT_DRAFT="$is_draft" "${hardening[@]}"
}

# The two take turns, so that a busy moment of the machine slows both.
compare_convolver_times() {
    build_native tailfit-convolver-time
    for _ in 1 2 3; do
        "$build/bin/tailfit-convolver-time" | sed 's/^/linux /'
        wine "$folder/bin/tailfit-convolver-time.exe" | tr -d '\r' | sed 's/^/windows /'
    done | awk '{ job = $2 " s, blocks of " $3 }
                !(job in seen) { seen[job]; jobs[++count] = job }
                !(($1, job) in best) || $4 < best[$1, job] { best[$1, job] = $4 }
                END { for (i = 1; i <= count; ++i)
                          printf "Convolver time on Windows over Linux, %s: %.2f\n", jobs[i],
                                 best["windows", jobs[i]] / best["linux", jobs[i]] }'
}

test_under_wine() {
    local chosen=() save=save
    "$root/scripts/install-packages" test wine
    if [[ $mode == --quick ]]; then
        build_targets test-{files,plugin} tailfit-exchange
        chosen=(-R '^(files|files-encoded?|plugin)$') save=save-few
    else
        build_targets all tailfit-{exchange,convolver-time}
    fi

    # shellcheck source=Tests/Cross/wine.sh
    source "$root/Tests/Cross/wine.sh"
    start_wine "$folder"
    ctest --test-dir "$folder" --output-on-failure --no-tests=error "${chosen[@]}"
    "$root/Tests/Cross/check-installer" "$packages"/tailfit-*-windows-x86_64-setup.exe
    exchange_rooms "$save" wine "$folder/bin/tailfit-exchange.exe"
    [[ $mode == --quick ]] || compare_convolver_times
}

run_target() {
    build_targets products
    rm -f "$packages"/tailfit-*-windows-*
    cpack --config "$folder/CPackConfig.cmake"
    "$root/Tests/Packages/check-windows" "$packages"/tailfit-*-windows-x86_64.zip
    [[ -z $mode ]] || test_under_wine
}
