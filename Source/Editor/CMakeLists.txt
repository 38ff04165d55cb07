set(fonts ${PROJECT_SOURCE_DIR}/Resources/Fonts)
juce_add_binary_data(tailfit_editor_assets HEADER_NAME EditorAssets.h NAMESPACE EditorAssets
    SOURCES ${fonts}/Inter-Medium.otf ${fonts}/Inter-SemiBold.otf)
set_target_properties(tailfit_editor_assets PROPERTIES EXPORT_COMPILE_COMMANDS OFF)

tailfit_add_layer(editor
    SOURCES Widgets/Axes.cpp Widgets/Buttons.cpp Widgets/Dial.cpp Widgets/DialPainting.cpp
            Widgets/EditorLookAndFeel.cpp Widgets/FileDialog.cpp Widgets/Icons.cpp Widgets/Meter.cpp
            Widgets/RightToLeftField.cpp Widgets/TextList.cpp Widgets/Theme.cpp Widgets/Wording.cpp
            Widgets/Availability.cpp Widgets/ValueField.cpp Widgets/OtherScripts.cpp
            Plots/LiveSpectrum.cpp Plots/Comparison.cpp Plots/DecayContours.cpp Plots/DecayProfile.cpp
            Plots/LevelCurve.cpp
            State/ControlWidgets.cpp State/Export.cpp State/PresetLibrary.cpp
            State/ViewModel.cpp State/Worker.cpp
            State/Manual.cpp State/SceneFacts.cpp
            Pages/EqNode.cpp Pages/EqualiserPage.cpp Pages/StagePage.cpp Pages/StageView.cpp
            Pages/AnalysisPage.cpp Pages/ContourPlot.cpp Pages/DecayNode.cpp Pages/DecayPage.cpp
            Pages/DesignPage.cpp Pages/MicrophonePage.cpp Pages/MorphBar.cpp Pages/RoomView.cpp
            Pages/MatchBar.cpp Pages/TakeControls.cpp Pages/UncertaintyBand.cpp
            Pages/DecayPainting.cpp
            Pages/EnvelopeHandle.cpp Pages/EnvelopePage.cpp Pages/EnvelopePainting.cpp Pages/LiveTail.cpp
            Panels/DuckingCard.cpp Panels/ControlPanel.cpp Panels/HeaderBar.cpp Panels/NotificationPanel.cpp
            Panels/PagePanel.cpp Panels/StatusBar.cpp
            Dialogs/Dialog.cpp Dialogs/EntryTable.cpp Dialogs/FitDialog.cpp Dialogs/PresetBrowser.cpp
            Dialogs/PresetBrowserLayout.cpp
            Dialogs/FileBrowser.cpp Dialogs/PresetDetails.cpp Dialogs/SaveDialog.cpp
            Panels/MainMenu.cpp Editor.cpp MainComponent.cpp
    USES tailfit_session tailfit_report tailfit_juce
    LIBRARIES tailfit_editor_assets)

# JUCE 7 neither finds a font for a letter nor orders right-to-left text. See Widgets/OtherScripts.h.
if(TAILFIT_JUCE_VERSION VERSION_LESS 8)
    tailfit_find_library(fribidi fribidi/fribidi.h fribidi)
    target_sources(tailfit_editor PRIVATE Widgets/SystemLetters.cpp)
    target_link_libraries(tailfit_editor PRIVATE tailfit::fribidi)
    if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
        find_package(Fontconfig REQUIRED)
        target_link_libraries(tailfit_editor PRIVATE Fontconfig::Fontconfig)
    endif()
endif()

target_compile_definitions(tailfit_editor PRIVATE TAILFIT_VERSION="${PROJECT_VERSION}")

# JUCE's headers take longer to compile than any file here, so the files are compiled together.
set_target_properties(tailfit_editor PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 26)
target_compile_options(tailfit_editor PRIVATE
    $<$<AND:$<NOT:$<CONFIG:Debug>>,$<NOT:$<CXX_COMPILER_ID:MSVC>>>:-O1>)
