add_executable(tailfit-browse Main.cpp ${PROJECT_SOURCE_DIR}/Tests/Support/Fixtures.cpp)
target_include_directories(tailfit-browse PRIVATE ${PROJECT_SOURCE_DIR}/Tests)
target_link_libraries(tailfit-browse PRIVATE tailfit_session)
tailfit_compile_quickly(tailfit-browse)
