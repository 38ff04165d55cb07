tailfit_add_layer(analysis
    SOURCES BandFilters.cpp EchoDensity.cpp EnergyDecay.cpp Iacc.cpp Match.cpp NoiseFloor.cpp
            Onset.cpp ResponseCheck.cpp RoomAcoustics.cpp RootRadius.cpp Spectrogram.cpp
    USES tailfit_model)
add_subdirectory(Capture)
add_subdirectory(Report)
