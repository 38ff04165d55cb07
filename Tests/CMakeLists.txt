find_package(Catch2 REQUIRED)

add_library(tailfit_test_support STATIC Support/Main.cpp Support/Fixtures.cpp)
target_include_directories(tailfit_test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(tailfit_test_support PUBLIC tailfit_dsp Catch2::Catch2)
set_source_files_properties(Support/Main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# tailfit_add_tests(<name> SOURCES ... USES ... [LAUNCHER <command>]) makes the program test-<name>.
# Cases tagged [rooms] need measured rooms. They form a second CTest entry, skipped without them.
function(tailfit_add_tests name)
    cmake_parse_arguments(TESTS "ROOMS" "" "SOURCES;USES;LAUNCHER" ${ARGN})
    add_executable(test-${name} ${TESTS_SOURCES})
    target_link_libraries(test-${name} PRIVATE tailfit_test_support ${TESTS_USES})
    if(NOT MSVC)
        target_compile_options(test-${name} PRIVATE -O1) # Halves their compile time.
    endif()

    set(command ${TESTS_LAUNCHER} $<TARGET_FILE:test-${name}>)
    add_test(NAME ${name} COMMAND ${command} "~[rooms]~[.]" WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    if(TESTS_ROOMS)
        add_test(NAME ${name}-rooms COMMAND ${command} "[rooms]"
                 WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
        set_tests_properties(${name}-rooms PROPERTIES SKIP_REGULAR_EXPRESSION "^Skipped: ")
    endif()
endfunction()

foreach(folder Dsp Model Model/Space Files Analysis Analysis/Capture Fit Fit/Papers Fit/Space
               Synthesis Synthesis/Playback Engine Reverb Cli Benchmarks)
    add_subdirectory(${folder})
endforeach()

if(TAILFIT_PLUGIN)
    add_subdirectory(Plugin)
    add_subdirectory(Editor)
endif()
