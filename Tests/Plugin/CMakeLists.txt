tailfit_add_tests(plugin REALTIME WINDOW
    SOURCES AudioUnitTests.cpp AutomationTests.cpp BusTests.cpp Host.cpp HostTests.cpp
            MemoryTests.cpp ModuleTests.cpp ProcessorTests.cpp ReopeningTests.cpp
    USES tailfit_processor tailfit_test_playing tailfit_test_watch)
set_target_properties(test-plugin PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
add_dependencies(test-plugin tailfit_plugin_VST3 tailfit)

target_compile_definitions(test-plugin PRIVATE
    TAILFIT_PLUGINS="${PROJECT_BINARY_DIR}/plugins"
    TAILFIT_VST3_MODULE="$<TARGET_FILE:tailfit_plugin_VST3>"
    TAILFIT_PROGRAM="$<TARGET_FILE:tailfit>")

if(TARGET tailfit_plugin_LV2)
    target_sources(test-plugin PRIVATE
        AddressLimitTests.cpp ArdourTests.cpp Lv2Tests.cpp ZenityTests.cpp)
    add_dependencies(test-plugin tailfit_plugin_LV2)
    target_compile_definitions(test-plugin PRIVATE
        TAILFIT_LV2_MODULE="$<TARGET_FILE:tailfit_plugin_LV2>"
        TAILFIT_LV2_URI="${TAILFIT_LV2_URI}")

    tailfit_add_skippable_test(plugin-address-limit test-plugin "[address-limit]")
    tailfit_add_skippable_test(plugin-lv2-validate test-plugin "[validate]")
    tailfit_add_skippable_test(plugin-ardour test-plugin "[ardour]")
    set_tests_properties(plugin-ardour PROPERTIES TIMEOUT 300)
endif()
