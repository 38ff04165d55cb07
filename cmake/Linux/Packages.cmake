# The desktop entry, the .deb and the tarball.

if(TARGET tailfit_app)
    install(FILES cmake/Linux/tailfit.desktop DESTINATION share/applications)
    install(FILES Resources/Icon.png DESTINATION share/icons/hicolor/256x256/apps RENAME tailfit.png)

    # JUCE opens these at run time, so dpkg-shlibdeps cannot see them.
    set(CPACK_DEBIAN_PACKAGE_DEPENDS "libx11-6, libxext6, libxcursor1, libxinerama1, libxrandr2")
    set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "fonts-dejavu-core, zenity | kdialog")
    set(CPACK_DEBIAN_PACKAGE_SUGGESTS "jackd | pipewire-jack")
endif()

set(CPACK_GENERATOR DEB TGZ)
set(CPACK_PROJECT_CONFIG_FILE ${CMAKE_CURRENT_LIST_DIR}/PerPackage.cmake)
install(PROGRAMS cmake/Linux/install-for-user DESTINATION . COMPONENT tarball EXCLUDE_FROM_ALL)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_MAINTAINER "The Tailfit project")
set(CPACK_DEBIAN_PACKAGE_SECTION sound)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_COMPRESSION_TYPE xz)
set(CPACK_PACKAGE_DESCRIPTION
    "Tailfit fits a small model to an impulse response, draws new noise-free
responses from it and plays them with no latency. It comes as VST3 and LV2
plugins, a standalone app and a command.")

# `cmake --install --strip` passes over what was installed as a folder.
install(CODE [[
    if(CMAKE_INSTALL_DO_STRIP)
        set(lib "$ENV{DESTDIR}${CMAKE_INSTALL_PREFIX}/lib")
        file(GLOB_RECURSE modules "${lib}/vst3/Tailfit.vst3/*.so" "${lib}/lv2/Tailfit.lv2/*.so")
        foreach(module IN LISTS modules)
            execute_process(COMMAND strip --strip-unneeded "${module}" COMMAND_ERROR_IS_FATAL ANY)
        endforeach()
    endif()
]])
