tailfit_add_layer(engine
    SOURCES Empty.cpp
    USES tailfit_dsp
    LIBRARIES tailfit::fftw tailfit::highway)
