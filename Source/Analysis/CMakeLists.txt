tailfit_add_layer(analysis
    SOURCES BandFaults.cpp BandFilters.cpp Butterworth.cpp Colour.cpp EchoDensity.cpp EnergyDecay.cpp FadeOut.cpp
            Faults.cpp Fidelity.cpp FlatTail.cpp Iacc.cpp NoiseFloor.cpp Onset.cpp RoomAcoustics.cpp
            RootRadius.cpp Spectrogram.cpp
    USES tailfit_model)
