tailfit_add_layer(fit
    SOURCES BandFit.cpp BankFit.cpp CoherenceFit.cpp EnvelopeFit.cpp FadeOut.cpp Findings.cpp
            Fit.cpp Hum.cpp ImageFit.cpp ModeFit.cpp PowerCells.cpp Preparation.cpp
            ReflectionFit.cpp Rounding.cpp SlopeFit.cpp
    USES tailfit_analysis
    LIBRARIES Eigen3::Eigen)
add_subdirectory(Papers)
add_subdirectory(Space)
