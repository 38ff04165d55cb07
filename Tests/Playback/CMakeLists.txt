tailfit_add_tests(playback
    SOURCES ContinuityTests.cpp EqualiserTests.cpp LevellingTests.cpp PlacementTests.cpp RequestTests.cpp
            HeardTimeTests.cpp ShapingTests.cpp TimingTests.cpp
    USES tailfit_space_fixtures)
