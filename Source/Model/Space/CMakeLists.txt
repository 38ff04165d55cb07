target_sources(tailfit_model PRIVATE
    Channels.cpp DesignCheck.cpp DesignImages.cpp Designer.cpp Directions.cpp HeardTail.cpp
    Materials.cpp Morph.cpp MorphBands.cpp Rearrange.cpp RoomLosses.cpp SensorArray.cpp
    SpaceOptions.cpp Spatialise.cpp Widen.cpp)
