tailfit_add_tests(presets SOURCES FactoryRoomTests.cpp USES tailfit_reverb)
