tailfit_add_tests(api REALTIME
    SOURCES ApiTests.cpp
    USES tailfit_api tailfit_test_watch)

if(TARGET tailfit_library AND UNIX)
    add_test(NAME api-installed
             COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/build-example ${PROJECT_BINARY_DIR}
                     ${PROJECT_SOURCE_DIR}/Examples/Cpp)
    set_tests_properties(api-installed PROPERTIES ENVIRONMENT CXX=${CMAKE_CXX_COMPILER})
endif()
