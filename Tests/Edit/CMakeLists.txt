# The tests of the factory rooms use this too.
add_library(tailfit_test_tail_flaws STATIC TailFlaws.cpp)
target_link_libraries(tailfit_test_tail_flaws PUBLIC tailfit_playback tailfit_test_support)

tailfit_add_tests(edit SOURCES EchoTests.cpp EditTests.cpp MorphTests.cpp
    USES tailfit_space_fixtures tailfit_test_tail_flaws)
