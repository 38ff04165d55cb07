tailfit_add_layer(preset_files
    SOURCES ChannelJson.cpp ControlsJson.cpp EstimateJson.cpp FindingsJson.cpp JsonReader.cpp
            JsonWriter.cpp LenientJson.cpp LocationJson.cpp Migration.cpp Preset.cpp PresetFields.cpp
            PresetLabels.cpp PresetSearch.cpp ReportJson.cpp RoomJson.cpp RoomText.cpp
            SampledJson.cpp SoundFieldJson.cpp StoredDesign.cpp
            UserLists.cpp
            UserPresets.cpp
    USES tailfit_audio_files tailfit_design tailfit_wording
    LIBRARIES nlohmann_json::nlohmann_json)

# These files compile slowly and seldom change, so they stay out of the unity build.
set_source_files_properties(JsonReader.cpp LenientJson.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
