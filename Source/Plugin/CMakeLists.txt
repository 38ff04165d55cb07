include(${PROJECT_SOURCE_DIR}/cmake/Juce.cmake)
