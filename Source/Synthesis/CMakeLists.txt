tailfit_add_layer(synthesis
    SOURCES Arrivals.cpp BandTarget.cpp CoherenceMixer.cpp ColourCorrection.cpp Conditioning.cpp
            Draw.cpp EchoCells.cpp Excitation.cpp MinimumPhase.cpp Modes.cpp PlainDraw.cpp
            ShortTimeFft.cpp SynthesisContext.cpp TailNoise.cpp
            ArrayCoherence.cpp ArrayDraw.cpp PlaneWaveNoise.cpp
    USES tailfit_edit tailfit_analysis
    LIBRARIES Eigen3::Eigen)

# This file compiles slowly and seldom changes, so it stays out of the unity build.
target_sources(tailfit_synthesis PRIVATE HermitianEigen.cpp)
set_source_files_properties(HermitianEigen.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
