target_sources(tailfit_analysis PRIVATE Clipping.cpp Deconvolve.cpp DemoRoom.cpp InverseSweep.cpp
               LevelTrack.cpp RawCapture.cpp Sweep.cpp SweepShape.cpp)
