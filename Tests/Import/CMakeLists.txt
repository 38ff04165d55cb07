tailfit_add_tests(import ROOMS
    SOURCES ClassifyTests.cpp DirectTests.cpp KeepTests.cpp LookalikeTests.cpp
            RecordingTests.cpp TakeTests.cpp
    USES tailfit_session)
