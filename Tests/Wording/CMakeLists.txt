tailfit_add_tests(wording SOURCES FindingTests.cpp USES tailfit_preset_files)
