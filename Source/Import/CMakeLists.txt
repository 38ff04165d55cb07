# These look at a signal and know nothing of rooms, so they are not compiled again when those change.
tailfit_add_layer(triage
    SOURCES Bandwidth.cpp Classify.cpp DcBuildUp.cpp FilterShape.cpp GainControl.cpp
            InterruptedNoise.cpp LevelTracks.cpp Loopback.cpp Melody.cpp Refusals.cpp
            ResponseShape.cpp ShapeError.cpp SoundEvents.cpp Takes.cpp Voicing.cpp
    USES tailfit_analysis)

tailfit_add_layer(import
    SOURCES FidelityCheck.cpp HandOverFit.cpp ImportRoom.cpp Keeping.cpp
    USES tailfit_fit tailfit_playback tailfit_preset_files tailfit_triage)
