target_sources(tailfit_model PRIVATE
    Channels.cpp Designer.cpp Directions.cpp HeardTail.cpp Materials.cpp Morph.cpp Rearrange.cpp
    SensorArray.cpp SpaceOptions.cpp Spatialise.cpp)
