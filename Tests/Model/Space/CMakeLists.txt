add_library(tailfit_space_fixtures STATIC ImageSources.cpp SpaceFixtures.cpp)
target_link_libraries(tailfit_space_fixtures PUBLIC tailfit_test_support tailfit_fit tailfit_synthesis)
tailfit_compile_quickly(tailfit_space_fixtures)

tailfit_add_tests(space
    SOURCES DesignerTests.cpp LayoutTests.cpp MicrophoneTests.cpp MorphTests.cpp
    USES tailfit_space_fixtures)
