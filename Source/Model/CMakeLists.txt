tailfit_add_layer(model
    SOURCES Layout.cpp
    USES tailfit_dsp
    LIBRARIES Eigen3::Eigen)
add_subdirectory(Space)
