# What the estimators are compared with, here and in Tools/Benchmarks/Papers.
add_library(tailfit_paper_references STATIC AuthorsFits.cpp DenseReferences.cpp KnownRoom.cpp)
target_link_libraries(tailfit_paper_references PUBLIC tailfit_fit tailfit_audio_files tailfit_preset_files tailfit_test_support
                                               PRIVATE Eigen3::Eigen)
tailfit_compile_quickly(tailfit_paper_references)

tailfit_add_tests(papers ROOMS
    SOURCES ArmaTests.cpp ExactTests.cpp RootTests.cpp
    USES tailfit_paper_references tailfit_import Eigen3::Eigen)
