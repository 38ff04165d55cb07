add_library(tailfit_test_watch STATIC ../Support/RealTimeWatch.cpp)
target_link_libraries(tailfit_test_watch PUBLIC tailfit_test_support ${CMAKE_DL_LIBS})
if(TAILFIT_SANITIZE)
    target_compile_definitions(tailfit_test_watch PRIVATE TAILFIT_SANITIZED)
endif()

add_library(tailfit_test_playing STATIC Playing.cpp)
target_link_libraries(tailfit_test_playing PUBLIC tailfit_session tailfit_test_support)
tailfit_compile_quickly(tailfit_test_playing)

tailfit_add_tests(session REALTIME
    SOURCES BrowserTests.cpp BusesTests.cpp ControlsTests.cpp DefaultTests.cpp DriftTests.cpp DuckingTests.cpp EditsTests.cpp
            FreezeTests.cpp HeadTests.cpp HistoryTests.cpp LearnTests.cpp LoadingTests.cpp MemoryTests.cpp
            ModulationTests.cpp RematchTests.cpp ReserveTests.cpp
            RoomToneTests.cpp RoomsTests.cpp SafetyTests.cpp SharedResponseTests.cpp SharingTests.cpp
            StateTests.cpp ToneTests.cpp WakeupTests.cpp WorkerPoolTests.cpp
    USES tailfit_test_playing tailfit_test_watch)

# Catch2's macros are slow to parse, so the cases are always compiled as one file.
set_target_properties(test-session PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
