tailfit_add_tests(match ROOMS
    SOURCES BlindTests.cpp ChannelTests.cpp PairTests.cpp SolverLoopsTests.cpp SpoiltTakeTests.cpp
            ToneTests.cpp
    USES tailfit_match tailfit_player tailfit_preset_files)
