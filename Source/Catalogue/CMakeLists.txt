tailfit_add_layer(catalogue
    SOURCES CacheFolder.cpp Catalogue.cpp Facts.cpp FactsIndex.cpp Filter.cpp FitCache.cpp Listing.cpp
    USES tailfit_import tailfit_playback tailfit_preset_files)

# Two builds of one version may fit differently, so the cache is keyed by the code that fills it.
foreach(folder Dsp Model Space Edit Analysis Synthesis Playback Fit Files Import Catalogue)
    file(GLOB_RECURSE found CONFIGURE_DEPENDS ../${folder}/*.cpp ../${folder}/*.h ../${folder}/*.inc)
    list(APPEND fitting_code ${found})
endforeach()
set(code_list ${CMAKE_CURRENT_BINARY_DIR}/FittingCode.txt)
set(code_hash ${CMAKE_CURRENT_BINARY_DIR}/FittingCodeHash.inc)
file(GENERATE OUTPUT ${code_list} CONTENT "${fitting_code}")
add_custom_command(OUTPUT ${code_hash}
    COMMAND ${CMAKE_COMMAND} -DLIST=${code_list} -DOUTPUT=${code_hash}
            -P ${PROJECT_SOURCE_DIR}/cmake/HashFiles.cmake
    DEPENDS ${fitting_code} ${code_list} ${PROJECT_SOURCE_DIR}/cmake/HashFiles.cmake VERBATIM)
target_sources(tailfit_catalogue PRIVATE ${code_hash})
set_source_files_properties(CacheFolder.cpp PROPERTIES
    INCLUDE_DIRECTORIES ${CMAKE_CURRENT_BINARY_DIR} SKIP_UNITY_BUILD_INCLUSION ON)
