tailfit_add_tests(fit ROOMS
    SOURCES FlawTests.cpp RoomTests.cpp SlopeTests.cpp
    USES tailfit_reverb tailfit_files tailfit_space_fixtures)
