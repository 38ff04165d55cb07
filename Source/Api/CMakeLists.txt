# Tests of other layers describe rooms and microphones as users do.
tailfit_add_layer(space_options SOURCES SpaceOptions.cpp USES tailfit_design)
tailfit_compile_quickly(tailfit_space_options)

tailfit_add_layer(api
    SOURCES AcousticsJson.cpp Analysing.cpp Designing.cpp Fitting.cpp Handles.cpp Matching.cpp
            Playing.cpp Requests.cpp Rooms.cpp SummaryJson.cpp Training.cpp
    USES tailfit_augment tailfit_catalogue tailfit_match tailfit_player tailfit_space_options)
target_compile_definitions(tailfit_api PRIVATE TAILFIT_VERSION="${PROJECT_VERSION}")
tailfit_compile_quickly(tailfit_api)

# Other programs link this. It holds every layer, and exports only what tailfit.h declares.
if(TAILFIT_SHARED_LIBRARY)
    target_compile_definitions(tailfit_api PRIVATE TAILFIT_EXPORTS)
    add_library(tailfit_library SHARED $<TARGET_OBJECTS:tailfit_api>)
    target_link_libraries(tailfit_library PRIVATE tailfit_api)
    target_include_directories(tailfit_library INTERFACE $<INSTALL_INTERFACE:include>)
    target_compile_features(tailfit_library INTERFACE cxx_std_17)
    set_target_properties(tailfit_library PROPERTIES
        OUTPUT_NAME tailfit EXPORT_NAME Tailfit LINKER_LANGUAGE CXX PDB_NAME libtailfit
        VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
    if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
        target_link_options(tailfit_library PRIVATE LINKER:--exclude-libs,ALL,--no-undefined)
    endif()
endif()
