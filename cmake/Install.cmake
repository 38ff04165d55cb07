# What `cmake --install` and CPack deliver. The component "tailfit" is the product.

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME tailfit)

# On Windows everything lies in one folder.
if(WIN32)
    set(programs .)
    set(documents .)
else()
    set(programs bin)
    set(documents share/doc/tailfit)
endif()

install(TARGETS tailfit RUNTIME DESTINATION ${programs})
install(FILES README.md CHANGELOG.md CONTRIBUTING.md LICENSE DESTINATION ${documents})
install(FILES Presets/rooms.tsv Presets/settings.tsv Presets/descriptions.tsv Presets/LICENSE-MIT.txt
        DESTINATION ${documents}/Presets)
install(DIRECTORY docs DESTINATION ${documents})
add_custom_target(products DEPENDS tailfit)

# The component "library" is for programmers, and is installed only when it is named.
if(TARGET tailfit_library)
    include(CMakePackageConfigHelpers)
    set(library COMPONENT library EXCLUDE_FROM_ALL)
    install(TARGETS tailfit_library EXPORT Tailfit
            LIBRARY DESTINATION lib ${library} ARCHIVE DESTINATION lib ${library}
            RUNTIME DESTINATION ${programs} ${library})
    install(FILES Source/Api/tailfit.h DESTINATION include ${library})
    install(EXPORT Tailfit NAMESPACE Tailfit:: FILE TailfitConfig.cmake
            DESTINATION lib/cmake/Tailfit ${library})
    write_basic_package_version_file(TailfitConfigVersion.cmake COMPATIBILITY SameMajorVersion)
    install(FILES ${PROJECT_BINARY_DIR}/TailfitConfigVersion.cmake
            DESTINATION lib/cmake/Tailfit ${library})
endif()

# Installs one format's bundle, if this platform builds it. Hosts do not look in lib64 or multiarch
# folders, so the destinations are not GNUInstallDirs'.
function(tailfit_install_bundle format destination)
    if(TARGET tailfit_plugin_${format})
        get_target_property(bundle tailfit_plugin_${format} JUCE_PLUGIN_ARTEFACT_FILE)
        install(DIRECTORY "$<GENEX_EVAL:${bundle}>" DESTINATION ${destination} USE_SOURCE_PERMISSIONS)
        add_dependencies(products tailfit_plugin_${format})
    endif()
endfunction()

if(APPLE)
    tailfit_install_bundle(AU Library/Audio/Plug-Ins/Components)
    tailfit_install_bundle(VST3 Library/Audio/Plug-Ins/VST3)
elseif(WIN32)
    tailfit_install_bundle(VST3 .)
else()
    tailfit_install_bundle(VST3 lib/vst3)
    tailfit_install_bundle(LV2 lib/lv2)
endif()

if(TARGET tailfit_app)
    install(TARGETS tailfit_app RUNTIME DESTINATION ${programs} BUNDLE DESTINATION Applications
            RESOURCE DESTINATION . COMPONENT icon EXCLUDE_FROM_ALL) # It is inside the program too.
    install(FILES Resources/Fonts/LICENSE.txt DESTINATION ${documents}/licences/inter)
    add_dependencies(products tailfit_app)
endif()

# Apple silicon loads only signed code, and a bundle's signature covers every file in it. This one
# is ad hoc, which serves on the machine that built it.
if(APPLE)
    install(CODE [[
        set(prefix "$ENV{DESTDIR}${CMAKE_INSTALL_PREFIX}")
        file(GLOB bundles "${prefix}/Library/Audio/Plug-Ins/*/Tailfit.*" "${prefix}/Applications/Tailfit.app")
        foreach(bundle IN LISTS bundles)
            execute_process(COMMAND codesign --force --sign - "${bundle}" COMMAND_ERROR_IS_FATAL ANY)
        endforeach()
    ]])
endif()

set(CPACK_PACKAGE_NAME tailfit)
set(CPACK_PACKAGE_VENDOR Tailfit)
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR}/packages CACHE PATH "Where packages go")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_GENERATOR ZIP)
set(CPACK_INSTALL_CMAKE_PROJECTS ${PROJECT_BINARY_DIR} Tailfit tailfit /)
string(TOLOWER "tailfit-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR}"
       CPACK_PACKAGE_FILE_NAME)
if(APPLE)
    string(JOIN - CPACK_PACKAGE_FILE_NAME tailfit ${PROJECT_VERSION} macos ${CMAKE_OSX_ARCHITECTURES})
endif()

if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    include(cmake/Linux/Manuals.cmake)
    include(cmake/Linux/Packages.cmake)
elseif(WIN32)
    include(cmake/Windows/Packages.cmake)
endif()

# Only a release can be packaged, since only there is it known what the programs hold.
if(TAILFIT_LIBRARIES OR VCPKG_TOOLCHAIN)
    include(cmake/Notices/Notices.cmake)
    include(CPack)
endif()
