tailfit_add_tests(model SOURCES ControlTableTests.cpp LoadRuleTests.cpp USES tailfit_model)
