tailfit_add_layer(analysis
    SOURCES Empty.cpp
    USES tailfit_model
    LIBRARIES )
add_subdirectory(Capture)
add_subdirectory(Report)
