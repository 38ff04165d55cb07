target_sources(tailfit_fit PRIVATE Arma.cpp BandMatrix.cpp ExactEm.cpp ExactModel.cpp
                                   ExactPosterior.cpp FitExact.cpp LateReverb.cpp OctaveSlices.cpp
                                   SpectralLikelihood.cpp)
