# The command line's tests use these too.
add_library(tailfit_test_variants STATIC FileVariants.cpp)
target_link_libraries(tailfit_test_variants PUBLIC tailfit_files tailfit_test_support tailfit::sndfile)
if(NOT MSVC)
    target_compile_options(tailfit_test_variants PRIVATE -O1)
endif()

tailfit_add_tests(files ROOMS
    SOURCES AudioFileTests.cpp LayoutTests.cpp PresetTests.cpp
    USES tailfit_test_variants)
