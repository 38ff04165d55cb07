add_executable(tailfit-screenshots EXCLUDE_FROM_ALL Screenshots.cpp)
target_link_libraries(tailfit-screenshots PRIVATE tailfit_test_editor tailfit_report)
set_target_properties(tailfit-screenshots PROPERTIES UNITY_BUILD ON)
if(NOT MSVC)
    target_compile_options(tailfit-screenshots PRIVATE -O0)
endif()

get_directory_property(with_display DIRECTORY ${PROJECT_SOURCE_DIR}/Tests DEFINITION TAILFIT_WITH_DISPLAY)
add_custom_target(screenshots
    COMMAND ${with_display} $<TARGET_FILE:tailfit-screenshots> ${PROJECT_SOURCE_DIR}/docs/images
    DEPENDS tailfit-screenshots VERBATIM)
