tailfit_add_layer(synthesis
    SOURCES Arrivals.cpp BandTarget.cpp Canvas.cpp ChannelTies.cpp Conditioning.cpp Draw.cpp
            Excitation.cpp
    USES tailfit_model
    LIBRARIES Eigen3::Eigen)
add_subdirectory(Playback)
