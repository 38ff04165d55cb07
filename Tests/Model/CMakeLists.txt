tailfit_add_tests(model SOURCES ControlTableTests.cpp EditTests.cpp USES tailfit_model)
