# JUCE's modules, compiled once into tailfit_juce. Plugins, app, tests and benchmark all link that,
# and never a juce::juce_* module, which would compile its sources again.

find_package(JUCE CONFIG QUIET)
if(NOT JUCE_FOUND)
    if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND NOT TAILFIT_FETCH_JUCE)
        message(FATAL_ERROR "JUCE was not found. Run scripts/install-packages, or configure with "
                            "-DTAILFIT_FETCH_JUCE=ON to download it or -DTAILFIT_PLUGIN=OFF to do without.")
    endif()
    # This is Debian 13's version, which JuceMends.cmake is known to fit. Before 8.0.2 JUCE does not
    # configure on macOS 15.
    include(FetchContent)
    FetchContent_Declare(JUCE GIT_REPOSITORY https://github.com/juce-framework/JUCE.git
                              GIT_TAG 8.0.6 GIT_SHALLOW ON)
    FetchContent_MakeAvailable(JUCE)
endif()

get_target_property(TAILFIT_JUCE_MODULES juce::juce_core INTERFACE_JUCE_MODULE_PATH)
file(STRINGS ${TAILFIT_JUCE_MODULES}/juce_core/juce_core.h TAILFIT_JUCE_VERSION REGEX "^ +version: ")
string(REGEX MATCH "[0-9.]+" TAILFIT_JUCE_VERSION "${TAILFIT_JUCE_VERSION}")

add_library(tailfit_juce STATIC)
set_target_properties(tailfit_juce PROPERTIES UNITY_BUILD OFF C_VISIBILITY_PRESET hidden
                                              EXPORT_COMPILE_COMMANDS OFF)
target_link_libraries(tailfit_juce PRIVATE juce::juce_audio_utils)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    target_link_libraries(tailfit_juce PRIVATE juce::juce_dsp) # For the benchmark.
endif()

target_compile_definitions(tailfit_juce
    PRIVATE
        JUCE_ALSA=1
        JUCE_JACK=$<PLATFORM_ID:Linux>
        JUCE_DISPLAY_SPLASH_SCREEN=0
        JUCE_USE_CURL=0
        JUCE_WEB_BROWSER=0
        JUCE_VST3_CAN_REPLACE_VST2=0
        JUCE_STRICT_REFCOUNTEDPOINTER=1
        # An exception in one of the window's timers or messages must not reach the host.
        JUCE_CATCH_UNHANDLED_EXCEPTIONS=1
        # libsndfile reads every audio file.
        JUCE_USE_FLAC=0
        JUCE_USE_OGGVORBIS=0
        # Tests host the built plugins and run the message loop by hand.
        JUCE_PLUGINHOST_VST3=1
        JUCE_PLUGINHOST_LV2=$<PLATFORM_ID:Linux>
        JUCE_MODAL_LOOPS_PERMITTED=1
    INTERFACE $<TARGET_PROPERTY:tailfit_juce,COMPILE_DEFINITIONS>)
target_include_directories(tailfit_juce SYSTEM
    INTERFACE $<TARGET_PROPERTY:tailfit_juce,INCLUDE_DIRECTORIES>)

if(MSVC)
    target_compile_options(tailfit_juce PUBLIC /bigobj)
else()
    # Separate sections let the linker drop the hosting code from the plugins.
    target_compile_options(tailfit_juce PRIVATE -w -ffunction-sections -fdata-sections
                                                $<$<NOT:$<CONFIG:Debug>>:-O2>)
endif()

if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    # Debian's JUCE uses the system's image libraries and does not name them.
    find_package(JPEG REQUIRED)
    target_link_libraries(tailfit_juce PRIVATE PNG::PNG JPEG::JPEG)
    target_link_options(tailfit_juce INTERFACE LINKER:--gc-sections LINKER:--as-needed)
endif()

if(MINGW)
    # So it does here, and zlib too.
    find_package(JPEG REQUIRED)
    target_link_libraries(tailfit_juce PRIVATE PNG::PNG JPEG::JPEG)
    target_sources(tailfit_juce PRIVATE cmake/Windows/TimeZoneName.c)
endif()

if(MINGW AND NOT TAILFIT_DRAFT)
    # Only drawing and the audio buffers are worth the time that -O2 takes.
    foreach(module audio_devices audio_formats audio_processors audio_utils gui_basics gui_extra)
        get_target_property(sources juce::juce_${module} INTERFACE_JUCE_MODULE_SOURCES)
        set_source_files_properties(${sources} PROPERTIES COMPILE_OPTIONS -O1)
    endforeach()
endif()

# In later versions of JUCE a plugin's target links modules by itself. This keeps the calling
# folder's targets from compiling their sources a second time.
function(tailfit_skip_juce_modules)
    foreach(module core events data_structures graphics gui_basics gui_extra audio_basics
                   audio_processors)
        get_target_property(sources juce::juce_${module} INTERFACE_JUCE_MODULE_SOURCES)
        set_source_files_properties(${sources} PROPERTIES HEADER_FILE_ONLY ON)
    endforeach()
endfunction()

get_target_property(device_sources juce::juce_audio_devices INTERFACE_JUCE_MODULE_SOURCES)
set_source_files_properties(${device_sources} PROPERTIES
    COMPILE_DEFINITIONS JUCE_JACK_CLIENT_NAME="Tailfit")

include(cmake/JuceMends.cmake)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    tailfit_mend_linux_gui(tailfit_juce)
endif()
