tailfit_add_layer(model
    SOURCES ControlTable.cpp Controls.cpp DecayCurve.cpp Edits.cpp Layout.cpp
    USES tailfit_dsp
    LIBRARIES Eigen3::Eigen)
add_subdirectory(Space)
