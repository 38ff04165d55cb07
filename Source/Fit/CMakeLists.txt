tailfit_add_layer(fit
    SOURCES Empty.cpp
    USES tailfit_analysis
    LIBRARIES Eigen3::Eigen)
add_subdirectory(Papers)
add_subdirectory(Space)
