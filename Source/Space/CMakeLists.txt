tailfit_add_layer(space
    SOURCES ArrayCovariance.cpp Baseline.cpp Channels.cpp Directions.cpp Harmonics.cpp
            MicrophoneArray.cpp Rearrange.cpp SensorArray.cpp Spatialise.cpp Widen.cpp
            ArrayRoom.cpp Incidence.cpp
    USES tailfit_model)
