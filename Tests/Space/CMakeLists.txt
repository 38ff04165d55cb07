add_library(tailfit_space_fixtures STATIC ../Design/ImageSources.cpp ArrayMeasures.cpp SpaceFixtures.cpp)
target_link_libraries(tailfit_space_fixtures PUBLIC tailfit_test_support tailfit_import tailfit_space_options)
tailfit_compile_quickly(tailfit_space_fixtures)

tailfit_add_tests(space
    SOURCES ArrayTests.cpp LayoutTests.cpp MicrophoneTests.cpp UnnamedLayoutTests.cpp
    USES tailfit_space_fixtures)
