add_executable(tailfit-accuracy Main.cpp)
target_link_libraries(tailfit-accuracy PRIVATE tailfit_session tailfit_capture tailfit_report)
