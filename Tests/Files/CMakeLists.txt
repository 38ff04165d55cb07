# The command line's tests use these too.
add_library(tailfit_test_variants STATIC FileVariants.cpp)
target_link_libraries(tailfit_test_variants PUBLIC tailfit_audio_files tailfit_preset_files tailfit_test_support tailfit::sndfile)
tailfit_compile_quickly(tailfit_test_variants)

tailfit_add_tests(files ROOMS
    SOURCES AudioFileTests.cpp LayoutTests.cpp PathTests.cpp PresetTests.cpp
            PresetLibraryTests.cpp TextTests.cpp
    USES tailfit_test_variants)

target_sources(test-files PRIVATE ChannelOrderTests.cpp SurroundFileTests.cpp EncodedTests.cpp OutputTests.cpp RewTests.cpp
                                  TakeTests.cpp WholeReadTests.cpp)
target_link_libraries(test-files PRIVATE tailfit::flac)
target_sources(test-files PRIVATE BroadcastTests.cpp SeatTests.cpp)
set(encoded ${PROJECT_BINARY_DIR}/encoded)
set_source_files_properties(EncodedTests.cpp PROPERTIES COMPILE_DEFINITIONS
    "TAILFIT_ENCODED_FILES=\"${encoded}\"")
if(TAILFIT_SANITIZE)
    set_property(SOURCE EncodedTests.cpp APPEND PROPERTY COMPILE_DEFINITIONS TAILFIT_SANITIZED)
endif()
tailfit_add_skippable_test(files-encode
    ${CMAKE_COMMAND} -DFOLDER=${encoded} -P ${CMAKE_CURRENT_SOURCE_DIR}/MakeEncodedFiles.cmake)
tailfit_add_skippable_test(files-encoded test-files "[encoded]")
set_tests_properties(files-encode PROPERTIES FIXTURES_SETUP encoded)
set_tests_properties(files-encoded PROPERTIES FIXTURES_REQUIRED encoded TIMEOUT 300)
