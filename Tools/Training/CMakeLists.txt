# The trainer compiles the product's features and regressor again, for the processor that it runs on.
# That makes it several times faster, so it must not link other code that uses Eigen.
set(shared Analysis/BandFilters.cpp Analysis/Butterworth.cpp Match/Blind/DecayPoints.cpp
           Match/Blind/Dynamics.cpp Match/Blind/Features.cpp Match/Blind/HalfOctaveEnvelopes.cpp
           Match/Blind/Regressor.cpp Match/Blind/ShortTimeSpectra.cpp)
list(TRANSFORM shared PREPEND ${PROJECT_SOURCE_DIR}/Source/)
add_executable(tailfit-train EXCLUDE_FROM_ALL
    Edits.cpp Examples.cpp Gradient.cpp Instruments.cpp Main.cpp Rooms.cpp Sources.cpp Train.cpp
    Treatments.cpp ${shared})
target_link_libraries(tailfit-train PRIVATE tailfit_audio_files Eigen3::Eigen)

if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # GCC 12 warns of its own AVX-512 headers (bug 105593), and of loads of 16 floats in loops that
    # Eigen never enters for a shorter array.
    target_compile_options(tailfit-train PRIVATE -march=native -ffp-contract=fast
                           -Wno-maybe-uninitialized -Wno-uninitialized -Wno-array-bounds)
endif()
