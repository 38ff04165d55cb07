cmake_minimum_required(VERSION 3.22)
project(Tailfit VERSION 2.0.0 LANGUAGES C CXX
        DESCRIPTION "Convolution reverb that plays a statistical model of a measured room")

option(TAILFIT_PLUGIN "Build the JUCE targets: plugins and the standalone app" ON)
option(TAILFIT_TESTS "Build the tests and the benchmark" ON)
option(TAILFIT_WERROR "Treat compiler warnings as errors" OFF)
option(TAILFIT_DRAFT "Optimise only as much as quick tests need" OFF)
option(TAILFIT_FUZZ "Build the libFuzzer programs, which need Clang" OFF)
set(TAILFIT_SANITIZE "" CACHE STRING "Value for -fsanitize, such as thread or address,undefined")

# scripts/package, scripts/install and scripts/cross set these for a release.
set(TAILFIT_LIBRARIES "" CACHE PATH "Link only the static libraries that scripts/build-libraries made here")
set(TAILFIT_HARDEN_COMPILER "" CACHE STRING "A list of hardening flags for the compiler")
set(TAILFIT_HARDEN_LINKER "" CACHE STRING "A list of hardening flags for the linker")

# A release for plugin users holds neither of these.
if(TAILFIT_LIBRARIES OR VCPKG_TOOLCHAIN OR TAILFIT_SANITIZE OR CMAKE_CROSSCOMPILING)
    set(for_programmers OFF)
else()
    set(for_programmers ON)
endif()
option(TAILFIT_SHARED_LIBRARY "Build the library that other programs link" ${for_programmers})
option(TAILFIT_PYTHON "Build the Python package, if Python and pybind11 are found" ${for_programmers})

include(cmake/Options.cmake)
include(cmake/Dependencies.cmake)

if(TAILFIT_PLUGIN)
    include(cmake/Juce.cmake)
endif()

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS Source/Layers.txt)
file(STRINGS Source/Layers.txt layers REGEX "^[A-Z]")
list(TRANSFORM layers REPLACE ":.*" "")
if(NOT TAILFIT_PLUGIN)
    list(REMOVE_ITEM layers Editor Plugin App)
endif()
foreach(layer ${layers})
    if(EXISTS ${PROJECT_SOURCE_DIR}/Source/${layer}/CMakeLists.txt)
        add_subdirectory(Source/${layer})
    endif()
endforeach()
include(cmake/FactoryRooms.cmake)

if(TAILFIT_TESTS)
    enable_testing()
    add_subdirectory(Tests)
    if(NOT TAILFIT_SANITIZE AND NOT CMAKE_CROSSCOMPILING)
        add_subdirectory(Tools)
    endif()
endif()

if(TAILFIT_DRAFT)
    include(cmake/Draft.cmake)
endif()
include(cmake/Install.cmake)
