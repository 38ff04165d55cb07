# zita-convolver, the peer that the engine is measured against, is packaged only for Linux.
find_library(TAILFIT_ZITA_LIBRARY zita-convolver)
if(NOT TAILFIT_ZITA_LIBRARY)
    message(STATUS "Leaving out tailfit-bench, which needs zita-convolver")
    return()
endif()

add_executable(tailfit-bench
    DragSections.cpp Effect.cpp EffectSections.cpp
    EngineSections.cpp Hall.cpp Heap.cpp Host.cpp Main.cpp ModelSections.cpp PeerSections.cpp
    Players.cpp StateSection.cpp Table.cpp ZitaPlayer.cpp
    ${PROJECT_SOURCE_DIR}/Tests/Engine/Rig.cpp ${PROJECT_SOURCE_DIR}/Tests/Support/Fixtures.cpp)
target_include_directories(tailfit-bench PRIVATE ${PROJECT_SOURCE_DIR}/Tests)
target_link_libraries(tailfit-bench PRIVATE tailfit_session tailfit::highway ${TAILFIT_ZITA_LIBRARY})

# zita keeps its own shared FFTW, so that neither side profits from the other's planning.
target_link_options(tailfit-bench PRIVATE LINKER:--exclude-libs,ALL)

if(TAILFIT_PLUGIN)
    target_sources(tailfit-bench PRIVATE JucePlayer.cpp)
    target_link_libraries(tailfit-bench PRIVATE tailfit_juce)
    set_source_files_properties(JucePlayer.cpp PeerSections.cpp PROPERTIES
        COMPILE_DEFINITIONS TAILFIT_BENCH_JUCE SKIP_UNITY_BUILD_INCLUSION ON)
endif()
