tailfit_add_layer(files
    SOURCES Empty.cpp
    USES tailfit_model
    LIBRARIES tailfit::sndfile nlohmann_json::nlohmann_json)
