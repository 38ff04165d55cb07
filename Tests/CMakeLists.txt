find_package(Catch2 REQUIRED)

# Programs that tests need, such as Xvfb and Ardour, are looked for when the test runs, never here.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    set(TAILFIT_WITH_DISPLAY ${CMAKE_CURRENT_SOURCE_DIR}/Support/with-display)
endif()

add_library(tailfit_test_support STATIC Support/Main.cpp Support/Fixtures.cpp)
target_include_directories(tailfit_test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(tailfit_test_support PUBLIC tailfit_dsp Catch2::Catch2)

# Catch2's own code is large, and gains nothing from being optimised or sanitized.
set_source_files_properties(Support/Main.cpp PROPERTIES
    COMPILE_OPTIONS "$<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-O0;-fno-sanitize=all>")

# Adds a CTest entry that is listed as skipped, and not as passed, if it prints "Skipped: ".
function(tailfit_add_skippable_test name)
    add_test(NAME ${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} COMMAND ${ARGN})
    set_tests_properties(${name} PROPERTIES SKIP_REGULAR_EXPRESSION "(^|\n)Skipped: ")
endfunction()

# tailfit_add_tests(<name> SOURCES ... USES ... [ROOMS] [REALTIME] [WINDOW]) makes test-<name>.
#   ROOMS:    cases tagged [rooms] form their own entry, which is skipped without measured rooms.
#   REALTIME: cases tagged [realtime] form their own entry, which is skipped without RealTimeWatch.
#   WINDOW:   runs on a virtual display where there is Xvfb.
# Sanitizer builds leave out the cases tagged [slow] or [rooms].
function(tailfit_add_tests name)
    cmake_parse_arguments(TESTS "ROOMS;REALTIME;WINDOW" "" "SOURCES;USES;LAUNCHER" ${ARGN})
    add_executable(test-${name} ${TESTS_SOURCES})
    target_link_libraries(test-${name} PRIVATE tailfit_test_support ${TESTS_USES})
    tailfit_compile_quickly(test-${name})
    if(WIN32 AND CMAKE_CROSSCOMPILING)
        target_compile_options(test-${name} PRIVATE -O0) # They are built to be run once.
    endif()

    set(command ${TESTS_LAUNCHER} ${CMAKE_CROSSCOMPILING_EMULATOR} $<TARGET_FILE:test-${name}>)
    if(TESTS_WINDOW)
        list(PREPEND command ${TAILFIT_WITH_DISPLAY})
    endif()

    set(cases "~[rooms]~[.]")
    if(TESTS_REALTIME)
        string(APPEND cases "~[realtime]")
        tailfit_add_skippable_test(${name}-realtime ${command} "[realtime]")
    endif()
    if(TAILFIT_SANITIZE)
        string(APPEND cases "~[slow]")
    endif()

    add_test(NAME ${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} COMMAND ${command} ${cases})
    if(TESTS_ROOMS AND NOT TAILFIT_SANITIZE)
        tailfit_add_skippable_test(${name}-rooms ${command} "[rooms]")
    endif()
endfunction()

foreach(folder Dsp Model Space Design Edit Files Analysis Synthesis Head Playback Engine Fit
               Fit/Exact Capture Wording Import Match Report Session Presets Api Cli Python)
    add_subdirectory(${folder})
endforeach()

if(NOT TAILFIT_SANITIZE)
    add_subdirectory(Cross)
endif()

if(TAILFIT_PLUGIN)
    add_subdirectory(Plugin)
    add_subdirectory(Editor)
endif()

if(TAILFIT_FUZZ)
    add_subdirectory(Fuzz)
endif()
