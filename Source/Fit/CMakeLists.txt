# The estimators that lean on Eigen compile slowly and know nothing of the room's model. As a target
# of their own, they are not compiled again when that changes.
tailfit_add_layer(estimators
    SOURCES Arma.cpp DirectionFit.cpp Exact/BandMatrix.cpp Exact/ExactEm.cpp Exact/ExactModel.cpp
            Exact/ExactPosterior.cpp Exact/SpectralLikelihood.cpp
    USES tailfit_analysis tailfit_space
    LIBRARIES Eigen3::Eigen)
target_compile_options(tailfit_estimators PRIVATE
    $<$<AND:$<CONFIG:Release>,$<NOT:$<CXX_COMPILER_ID:MSVC>>>:-O2>)

tailfit_add_layer(decay_fit
    SOURCES Subband/DecayLikelihood.cpp Subband/DecayPrior.cpp Subband/JointDecayFit.cpp
            Subband/NormalEquations.cpp
            Subband/PiecewiseDecay.cpp Subband/PowerCells.cpp Subband/SlopeFit.cpp
    USES tailfit_dsp
    LIBRARIES Eigen3::Eigen)

tailfit_add_layer(fade_fit
    SOURCES Fade.cpp FadedDecay.cpp FadeFit.cpp OctaveLevels.cpp
    USES tailfit_analysis
    LIBRARIES Eigen3::Eigen)

tailfit_add_layer(fit
    SOURCES BandFindings.cpp CoherenceFit.cpp ColourFit.cpp DirectFit.cpp EchoFit.cpp EnvelopeFit.cpp
            FitSoundField.cpp Hum.cpp ImageFit.cpp LateReverb.cpp ModeFit.cpp ModePursuit.cpp
            Preparation.cpp PulseFit.cpp Quantisation.cpp ReflectionFit.cpp
            Exact/FitExact.cpp Exact/OctaveSlices.cpp
            Subband/BandFit.cpp Subband/BankFit.cpp Subband/FitSubband.cpp
    USES tailfit_synthesis tailfit_estimators tailfit_decay_fit tailfit_fade_fit
    LIBRARIES Eigen3::Eigen)
