tailfit_add_layer(edit
    SOURCES BuildUp.cpp Edits.cpp EnvelopeParts.cpp MoveArrivals.cpp Morph.cpp MorphBands.cpp
            ReshapeEarly.cpp
    USES tailfit_space)
