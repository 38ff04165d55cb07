# These lean on Eigen and know nothing of the room's model, so they are not compiled again when that
# changes.
tailfit_add_layer(regressor
    SOURCES Blind/DecayPoints.cpp Blind/Dynamics.cpp Blind/Features.cpp
            Blind/HalfOctaveEnvelopes.cpp Blind/Regressor.cpp Blind/SegmentEstimate.cpp
            Blind/ShortTimeSpectra.cpp Blind/TailCoherence.cpp
    USES tailfit_analysis
    LIBRARIES Eigen3::Eigen tailfit::highway)
target_sources(tailfit_regressor PRIVATE Blind/HalfOctaveFilters.cpp Blind/TrainedWeights.cpp)
set_source_files_properties(Blind/HalfOctaveFilters.cpp Blind/TrainedWeights.cpp PROPERTIES
    SKIP_UNITY_BUILD_INCLUSION ON)

# The network was trained, and the solver tuned, with products that are rounded before they are added.
set_source_files_properties(Blind/HalfOctaveFilters.cpp Pair/SolverLoops.cpp PROPERTIES
    COMPILE_OPTIONS "$<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-ffp-contract=off>")

# Embeds the network's weights, which are 16-bit little-endian integers.
set(weights_file ${PROJECT_SOURCE_DIR}/Resources/Matcher/Weights.bin)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${weights_file})
file(READ ${weights_file} weights HEX)
string(REGEX REPLACE "(..)(..)" "0x\\2\\1,\n" weights ${weights})
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/Generated/MatcherWeights.inc CONTENT ${weights})
target_include_directories(tailfit_regressor SYSTEM PRIVATE ${PROJECT_BINARY_DIR}/Generated)

tailfit_add_layer(background
    SOURCES Background/BackgroundFit.cpp Background/BandCells.cpp Background/BandFrames.cpp
            Background/Fades.cpp Background/FineSpectrum.cpp Background/HumFit.cpp
    USES tailfit_model
    LIBRARIES Eigen3::Eigen)

tailfit_add_layer(pair
    SOURCES Pair/Alignment.cpp Pair/BandRecovery.cpp Pair/DecayPrior.cpp
            Pair/PreparePair.cpp Pair/SolverLoops.cpp Pair/SubbandSystem.cpp
    USES tailfit_dsp
    LIBRARIES tailfit::highway)
set_source_files_properties(Pair/SolverLoops.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

tailfit_add_layer(match
    SOURCES Blind/BlindEstimate.cpp Blind/EstimatedRoom.cpp Channels/ChannelSurvey.cpp
            Channels/LevelTrack.cpp Channels/Mixes.cpp Channels/SurveyTake.cpp MatchRoom.cpp
            Pair/RecoverResponse.cpp RecordedSound.cpp Tone.cpp
    USES tailfit_audio_files tailfit_background tailfit_import tailfit_pair tailfit_regressor)
