# The built-in head is a file that comes with libmysofa.
set(embedded_head ${PROJECT_BINARY_DIR}/Generated/BuiltInHead.inc)
add_custom_command(OUTPUT ${embedded_head}
    COMMAND ${CMAKE_COMMAND} -DINPUT=${TAILFIT_BUILT_IN_HEAD} -DOUTPUT=${embedded_head}
            -P ${PROJECT_SOURCE_DIR}/cmake/EmbedFile.cmake
    DEPENDS ${TAILFIT_BUILT_IN_HEAD} ${PROJECT_SOURCE_DIR}/cmake/EmbedFile.cmake
    VERBATIM)

tailfit_add_layer(head
    SOURCES BandCues.cpp BuiltInHead.cpp Hdf5Check.cpp Head.cpp HeadFilters.cpp InputFilters.cpp
            MakeHead.cpp Sofa.cpp ${embedded_head}
    USES tailfit_synthesis
    LIBRARIES tailfit::mysofa)
target_include_directories(tailfit_head SYSTEM PRIVATE ${PROJECT_BINARY_DIR}/Generated)
set_source_files_properties(BuiltInHead.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
