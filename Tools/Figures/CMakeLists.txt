add_executable(tailfit-figures Figures.cpp)
target_link_libraries(tailfit-figures PRIVATE tailfit_test_playing)
tailfit_compile_quickly(tailfit-figures)
