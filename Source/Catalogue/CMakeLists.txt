tailfit_add_layer(catalogue
    SOURCES CacheFolder.cpp Catalogue.cpp Facts.cpp FactsIndex.cpp Filter.cpp FitCache.cpp Listing.cpp
    USES tailfit_import tailfit_playback tailfit_preset_files)
set_source_files_properties(CacheFolder.cpp PROPERTIES
    COMPILE_DEFINITIONS TAILFIT_VERSION="${PROJECT_VERSION}")
