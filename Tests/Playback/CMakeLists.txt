tailfit_add_tests(playback
    SOURCES EqualiserTests.cpp LevellingTests.cpp PlacementTests.cpp RequestTests.cpp ShapingTests.cpp
    USES tailfit_space_fixtures)
