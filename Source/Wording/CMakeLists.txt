tailfit_add_layer(wording
    SOURCES AvailabilityText.cpp FindingSentences.cpp FindingText.cpp RefusalText.cpp
    USES tailfit_files tailfit_model)
tailfit_compile_quickly(tailfit_wording)
