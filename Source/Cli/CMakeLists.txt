add_executable(tailfit
    AcousticsTables.cpp AnalyseCommand.cpp Arguments.cpp ArmaCommand.cpp Command.cpp
    CompletionCommand.cpp CompletionScripts.cpp Console.cpp ControlsCommand.cpp ControlText.cpp
    DeconvolveCommand.cpp DemoCommand.cpp DesignCommand.cpp DrawCommand.cpp FitCommand.cpp FitJob.cpp
    FolderEntryFit.cpp
    FolderFit.cpp FolderPlan.cpp FolderSummary.cpp Heap.cpp Interrupt.cpp Main.cpp ManualCommand.cpp
    Output.cpp Parser.cpp PresetOptions.cpp PresetSurvey.cpp PresetsCommand.cpp RenderCommand.cpp RenderLayouts.cpp RoomSummary.cpp
    MatchCommand.cpp SweepCommand.cpp Table.cpp Terminal.cpp UsageText.cpp)
target_sources(tailfit PRIVATE
    DryChannels.cpp DryReader.cpp FolderRender.cpp FolderRun.cpp RenderJob.cpp
    Survey.cpp SurveyTables.cpp)
target_link_libraries(tailfit PRIVATE
    tailfit_api tailfit_capture tailfit_report CLI11::CLI11)
set_source_files_properties(Command.cpp PROPERTIES
    COMPILE_DEFINITIONS TAILFIT_VERSION="${PROJECT_VERSION}")
tailfit_compile_quickly(tailfit)

# This file compiles slowly and seldom changes, so it stays out of the unity build.
set_source_files_properties(Parser.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
tailfit_isolate_windows_header(Terminal.cpp)
if(MINGW)
    target_link_options(tailfit PRIVATE -municode)
endif()
