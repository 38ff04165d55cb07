tailfit_add_layer(files
    SOURCES AudioReader.cpp AudioSignature.cpp AudioWriter.cpp ChannelJson.cpp Chunks.cpp
            ControlsJson.cpp DetectLayout.cpp FolderTree.cpp JsonReader.cpp JsonWriter.cpp
            LayoutClues.cpp LayoutMarks.cpp PartnerFiles.cpp Preset.cpp PresetFields.cpp
            ReadMeasurement.cpp ReportJson.cpp RoomJson.cpp SoundFieldJson.cpp SoundFile.cpp
            Text.cpp TidyHeader.cpp UserPresets.cpp WholeFile.cpp
    USES tailfit_model
    LIBRARIES tailfit::sndfile nlohmann_json::nlohmann_json)

# GCC 12 warns of an overlap that is not there whenever a literal is added to a string (bug 105651).
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(tailfit_files PRIVATE -Wno-restrict)
endif()
