tailfit_add_layer(capture
    SOURCES Clipping.cpp Deconvolve.cpp DeconvolvedRecording.cpp DemoRoom.cpp InverseSweep.cpp
            PowerEnvelope.cpp RepeatedSweeps.cpp Sweep.cpp SweepShape.cpp SweepTiming.cpp
    USES tailfit_model)
