# Has a release install the licences of all that its programs hold. This file says what that is, and
# Gather.cmake collects the texts while installing. Tests/Packages/check-notices checks the result.

# These are compiled or linked in beside the libraries of scripts/build-libraries.
set(debian_packages "")
if(TAILFIT_LIBRARIES)
    list(APPEND debian_packages libcli11-dev libeigen3-dev libfast-float-dev libfmt-dev
                                libutfcpp-dev nlohmann-json3-dev)
    if(WIN32)
        # The compiler's runtime, the C runtime with its threads, zlib, and the installer's own code.
        list(APPEND debian_packages gcc-mingw-w64-base mingw-w64-common libz-mingw-w64-dev nsis-common)
    else()
        list(APPEND debian_packages libfftw3-dev libmysofa-dev)
    endif()
    if(JUCE_FOUND)
        list(APPEND debian_packages juce-modules-source)
    endif()
endif()

set(vcpkg_share "")
if(VCPKG_TOOLCHAIN)
    set(vcpkg_share ${VCPKG_INSTALLED_DIR}/${VCPKG_TARGET_TRIPLET}/share)
endif()

install(CODE "
    set(documents [[${documents}]])
    set(source_folder [[${PROJECT_SOURCE_DIR}]])
    set(tailfit_version ${PROJECT_VERSION})
    set(libraries [[${TAILFIT_LIBRARIES}]])
    set(debian_packages [[${debian_packages}]])
    set(vcpkg_share [[${vcpkg_share}]])
    set(juce_modules [[${TAILFIT_JUCE_MODULES}]])
    set(juce_version [[${TAILFIT_JUCE_VERSION}]])")
install(SCRIPT ${CMAKE_CURRENT_LIST_DIR}/Gather.cmake)
