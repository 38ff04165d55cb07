tailfit_add_tests(match ROOMS
    SOURCES BlindTests.cpp ChannelTests.cpp PairTests.cpp
    USES tailfit_match tailfit_preset_files)
