# libFuzzer programs. CTest runs each briefly from a fixed seed; docs/internals/tests.md has the long run.

foreach(layer tailfit_audio_files tailfit_preset_files tailfit_model tailfit_wording)
    target_compile_options(${layer} PRIVATE -fsanitize=fuzzer-no-link)
endforeach()

# tailfit_add_fuzzer(<name> RUNS <count> SEEDS <files> SOURCES ... USES ...) makes fuzz-<name>.
function(tailfit_add_fuzzer name)
    cmake_parse_arguments(FUZZ "" "RUNS" "SEEDS;SOURCES;USES" ${ARGN})
    add_executable(fuzz-${name} ${FUZZ_SOURCES})
    target_include_directories(fuzz-${name} PRIVATE ${PROJECT_SOURCE_DIR}/Tests)
    target_link_libraries(fuzz-${name} PRIVATE ${FUZZ_USES})
    target_compile_options(fuzz-${name} PRIVATE -fsanitize=fuzzer)
    target_link_options(fuzz-${name} PRIVATE -fsanitize=fuzzer)

    list(JOIN FUZZ_SEEDS "," seeds)
    add_test(NAME fuzz-${name}
             COMMAND fuzz-${name} -seed=1 -runs=${FUZZ_RUNS} -timeout=60 -seed_inputs=${seeds})
    set_tests_properties(fuzz-${name} PROPERTIES LABELS fuzz)
endfunction()

tailfit_add_fuzzer(preset RUNS 2000
    SEEDS ${PROJECT_SOURCE_DIR}/Tests/Files/Fixtures/every-member-version-1.tailfit
    SOURCES PresetFuzzer.cpp NumberMutator.cpp
    USES tailfit_audio_files tailfit_preset_files tailfit_playback)

tailfit_add_fuzzer(state RUNS 5000
    SEEDS ${CMAKE_CURRENT_SOURCE_DIR}/Seeds/state.json
    SOURCES StateFuzzer.cpp NumberMutator.cpp
    USES tailfit_session)

file(GLOB audio_seeds ${CMAKE_CURRENT_SOURCE_DIR}/Seeds/audio.*)
tailfit_add_fuzzer(audio RUNS 10000
    SEEDS ${audio_seeds}
    SOURCES AudioFuzzer.cpp ../Support/Fixtures.cpp
    USES tailfit_audio_files tailfit_preset_files)
