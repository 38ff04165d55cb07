tailfit_add_tests(dsp SOURCES SignalTests.cpp TransformTests.cpp USES tailfit_dsp)
