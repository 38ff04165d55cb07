tailfit_add_tests(head
    SOURCES BinauralTests.cpp Ears.cpp HeadphoneTests.cpp SofaTests.cpp
    USES tailfit_audio_files tailfit_player tailfit::mysofa)
target_compile_definitions(test-head PRIVATE TAILFIT_BUILT_IN_HEAD="${TAILFIT_BUILT_IN_HEAD}")
