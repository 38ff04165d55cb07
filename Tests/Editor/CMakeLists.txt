# Tools/Screenshots drives the window with this too.
add_library(tailfit_test_editor INTERFACE)
target_sources(tailfit_test_editor INTERFACE EditorFixture.cpp Driver.cpp SimulatedDevice.cpp)
target_link_libraries(tailfit_test_editor INTERFACE tailfit_test_support tailfit_standalone)

tailfit_add_tests(editor WINDOW
    SOURCES AppTests.cpp ControlTests.cpp EnvelopeTests.cpp RoomTests.cpp WordingTests.cpp
            MatchTests.cpp MessageTests.cpp PageTests.cpp PresetTests.cpp
    USES tailfit_test_editor)

set_target_properties(test-editor PROPERTIES UNITY_BUILD ON)
if(NOT MSVC)
    target_compile_options(test-editor PRIVATE -O0)
endif()
