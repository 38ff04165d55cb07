tailfit_add_layer(reverb
    SOURCES FitRoom.cpp Empty.cpp
    USES tailfit_files tailfit_fit tailfit_synthesis tailfit_engine
    LIBRARIES )
