tailfit_add_tests(analysis ROOMS
    SOURCES AcousticsTests.cpp SignalMeasureTests.cpp
    USES tailfit_analysis tailfit_audio_files tailfit_preset_files)
