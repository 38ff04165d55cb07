tailfit_add_tests(synthesis SOURCES DrawTests.cpp StatisticsTests.cpp
    USES tailfit_synthesis tailfit_space_fixtures)
