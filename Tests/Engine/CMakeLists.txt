tailfit_add_tests(engine REALTIME
    SOURCES ChangeTests.cpp ConvolutionTests.cpp FadeTests.cpp HistoryTests.cpp Rig.cpp SafetyTests.cpp
    USES tailfit_engine tailfit_test_watch tailfit::highway)
