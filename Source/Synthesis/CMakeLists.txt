tailfit_add_layer(synthesis
    SOURCES Empty.cpp
    USES tailfit_model
    LIBRARIES Eigen3::Eigen)
add_subdirectory(Playback)
