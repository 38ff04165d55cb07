tailfit_add_tests(match ROOMS
    SOURCES BlindTests.cpp PairTests.cpp
    USES tailfit_match tailfit_preset_files)
