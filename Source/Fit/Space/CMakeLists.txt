target_sources(tailfit_fit PRIVATE DirectionFit.cpp FitSoundField.cpp)
