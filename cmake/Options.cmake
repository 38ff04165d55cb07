# Compiler settings, and the function that declares one layer of Source/.

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

# A unity build halves the time of a first build. It is the default only where it is tested.
# scripts/check-odr compiles the files one by one.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux" OR MINGW)
    option(CMAKE_UNITY_BUILD "Compile each target as one file" ON)
    set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "$<1:${PROJECT_BINARY_DIR}/bin>")

find_program(TAILFIT_CCACHE ccache)
if(TAILFIT_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER AND NOT MSVC)
    set(CMAKE_C_COMPILER_LAUNCHER ${TAILFIT_CCACHE})
    set(CMAKE_CXX_COMPILER_LAUNCHER ${TAILFIT_CCACHE})
endif()

if(TAILFIT_SANITIZE)
    add_compile_options(-fsanitize=${TAILFIT_SANITIZE} -fno-sanitize-recover=all
                        -fno-omit-frame-pointer)
    add_link_options(-fsanitize=${TAILFIT_SANITIZE})
endif()

add_compile_options("$<$<COMPILE_LANGUAGE:C,CXX>:${TAILFIT_HARDEN_COMPILER}>")
add_link_options(${TAILFIT_HARDEN_LINKER})

add_library(tailfit_options INTERFACE)
target_include_directories(tailfit_options INTERFACE ${PROJECT_SOURCE_DIR}/Source)
if(MSVC)
    target_compile_options(tailfit_options INTERFACE /W3 /utf-8 $<$<BOOL:${TAILFIT_WERROR}>:/WX>)
    target_compile_definitions(tailfit_options INTERFACE NOMINMAX)
else()
    # -fno-math-errno lets loops with sqrt vectorise. Unlike -ffast-math, it keeps every NaN check.
    target_compile_options(tailfit_options INTERFACE -Wall -Wextra -Wpedantic -Wshadow
                           -Wno-missing-field-initializers -fno-math-errno
                           $<$<BOOL:${TAILFIT_WERROR}>:-Werror>)
endif()

# GCC 12 warns of an overlap that is not there whenever a literal is added to a string (bug 105651).
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(tailfit_options INTERFACE -Wno-restrict)
endif()

# tailfit_add_layer(<name> SOURCES ... [USES <layer targets>] [LIBRARIES <third-party targets>])
function(tailfit_add_layer name)
    cmake_parse_arguments(LAYER "" "" "SOURCES;USES;LIBRARIES" ${ARGN})
    add_library(tailfit_${name} STATIC ${LAYER_SOURCES})
    target_link_libraries(tailfit_${name} PUBLIC tailfit_options ${LAYER_USES}
                                          PRIVATE ${LAYER_LIBRARIES})
endfunction()

# For code that is not hot. Optimising it would cost more time than running it ever does.
function(tailfit_compile_quickly target)
    if(TAILFIT_SANITIZE)
        target_compile_options(${target} PRIVATE -O0)
    elseif(NOT MSVC)
        target_compile_options(${target} PRIVATE -O1)
    endif()
endfunction()

# Keeps files that include <windows.h> out of the unity build, which its macros would break.
function(tailfit_isolate_windows_header)
    if(WIN32)
        set_source_files_properties(${ARGN} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
    endif()
endfunction()
