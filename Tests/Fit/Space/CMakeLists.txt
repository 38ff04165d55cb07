tailfit_add_tests(sound-field SOURCES SoundFieldTests.cpp USES tailfit_space_fixtures tailfit_files ROOMS)
