tailfit_add_tests(fit ROOMS
    SOURCES MatchTests.cpp ResonanceTests.cpp
            FadeTests.cpp FlawTests.cpp JointFitTests.cpp RoomTests.cpp SlopeTests.cpp SoundFieldTests.cpp
    USES  tailfit_space_fixtures Eigen3::Eigen)
