# This library holds everything but Main.cpp, so that tests can run it on a simulated audio device.
tailfit_add_layer(standalone
    SOURCES AppEditor.cpp AudioRouter.cpp AuditionBar.cpp ClipPlayer.cpp DeviceDialog.cpp
            MeasureDialog.cpp SweepMeasurer.cpp
    USES tailfit_processor tailfit_capture)
set_target_properties(tailfit_standalone PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

juce_add_gui_app(tailfit_app
    PRODUCT_NAME Tailfit
    COMPANY_NAME Tailfit
    BUNDLE_ID org.tailfit.app
    ICON_BIG ${PROJECT_SOURCE_DIR}/Resources/Icon.png
    DOCUMENT_EXTENSIONS tailfit
    MICROPHONE_PERMISSION_ENABLED TRUE
    MICROPHONE_PERMISSION_TEXT "Tailfit plays your input through a room, and measures rooms.")
target_sources(tailfit_app PRIVATE Main.cpp)
target_link_libraries(tailfit_app PRIVATE tailfit_standalone)
target_compile_definitions(tailfit_app PRIVATE TAILFIT_APP_VERSION="${PROJECT_VERSION}")
if(NOT APPLE)
    set_target_properties(tailfit_app PROPERTIES OUTPUT_NAME tailfit-app
        RUNTIME_OUTPUT_DIRECTORY ${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
endif()
