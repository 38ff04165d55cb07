tailfit_add_layer(player
    SOURCES Buses.cpp EarlyPan.cpp LiveControls.cpp Player.cpp Redrawer.cpp Renderer.cpp Requests.cpp
            TailSpread.cpp Wakeup.cpp Audio/AudioPath.cpp Audio/Ducker.cpp Audio/Freezer.cpp
            Audio/FrozenSpectrum.cpp Audio/FrozenTones.cpp Audio/InputMemory.cpp Audio/InputTap.cpp
            Audio/Modulator.cpp Audio/PreDelay.cpp Audio/RoomTone.cpp Audio/Tones.cpp Audio/Width.cpp
            VirtualSpeakers.cpp
    USES tailfit_playback tailfit_engine Threads::Threads)
tailfit_isolate_windows_header(Wakeup.cpp)
