tailfit_add_tests(capture ROOMS
    SOURCES DeconvolveTests.cpp Studio.cpp SweepTests.cpp
    USES tailfit_analysis tailfit_files)
