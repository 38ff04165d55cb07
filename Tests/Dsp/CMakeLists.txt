tailfit_add_tests(dsp
    SOURCES HelperTests.cpp SignalTests.cpp TransformTests.cpp VectorLoopsTests.cpp
    USES tailfit_dsp)
