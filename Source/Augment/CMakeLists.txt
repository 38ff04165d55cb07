tailfit_add_layer(augment
    SOURCES AimedDraw.cpp RoomPrototype.cpp RoomVariation.cpp TrainingExample.cpp
    USES tailfit_analysis tailfit_playback)
