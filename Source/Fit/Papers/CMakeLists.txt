target_sources(tailfit_fit PRIVATE Arma.cpp)
