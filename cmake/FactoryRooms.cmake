# Embeds Presets/<category>/<room>.tailfit in the files layer.

file(GLOB presets CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/Presets/*/*.tailfit")
set(embedded ${CMAKE_CURRENT_BINARY_DIR}/Generated/EmbeddedRooms.inc)

# Rewritten only when it changes, so that removing a preset rebuilds the list too.
file(CONFIGURE OUTPUT ${embedded}.list CONTENT "${presets}" @ONLY)

add_custom_command(OUTPUT ${embedded}
    COMMAND ${CMAKE_COMMAND} -DFOLDER=${PROJECT_SOURCE_DIR}/Presets -DOUTPUT=${embedded}
            -P ${CMAKE_CURRENT_LIST_DIR}/EmbedPresets.cmake
    DEPENDS ${presets} ${embedded}.list ${CMAKE_CURRENT_LIST_DIR}/EmbedPresets.cmake
    COMMENT "Embedding the factory rooms" VERBATIM)

target_sources(tailfit_files PRIVATE FactoryRooms.cpp ${embedded})
set_source_files_properties(FactoryRooms.cpp PROPERTIES
    INCLUDE_DIRECTORIES ${CMAKE_CURRENT_BINARY_DIR}/Generated
    COMPILE_OPTIONS $<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-Wno-overlength-strings>)
