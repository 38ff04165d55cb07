tailfit_add_tests(import ROOMS
    SOURCES ClassifyTests.cpp DirectTests.cpp KeepTests.cpp
            RecordingTests.cpp TakeTests.cpp
    USES tailfit_session)
