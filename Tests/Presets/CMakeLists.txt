tailfit_add_tests(presets ROOMS
    SOURCES AuralisationTests.cpp BalanceTests.cpp ClickTests.cpp FactoryRoomTests.cpp FactorySoundTests.cpp
            ProgramTests.cpp ReleasedSoundTests.cpp VersionTests.cpp
    USES tailfit_session tailfit_space_fixtures tailfit_test_tail_flaws)
