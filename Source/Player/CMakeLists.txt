tailfit_add_layer(player
    SOURCES Buses.cpp EarlyPan.cpp LiveControls.cpp Player.cpp Redrawer.cpp Renderer.cpp Requests.cpp
            TailSpread.cpp Wakeup.cpp WorkerPool.cpp
            Audio/AudioOps.cpp Audio/AudioPath.cpp Audio/Ducker.cpp Audio/Freezer.cpp
            Audio/FrozenSpectrum.cpp Audio/FrozenTones.cpp Audio/InputMemory.cpp Audio/InputTap.cpp
            Audio/Modulator.cpp Audio/PreDelay.cpp Audio/RoomTone.cpp Audio/Tones.cpp Audio/Width.cpp
            Audio/InputSpectrum.cpp Audio/Reserve.cpp
            Audio/ToneFilter.cpp PlayedResponse.cpp SharedResponses.cpp SharedTraits.cpp
            VirtualSpeakers.cpp
    USES tailfit_playback tailfit_engine Threads::Threads
    LIBRARIES tailfit::highway)
tailfit_isolate_windows_header(Wakeup.cpp)

# Highway includes this file once for each instruction set.
set_source_files_properties(Audio/AudioOps.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
