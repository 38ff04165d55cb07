tailfit_add_layer(dsp
    SOURCES Advance.cpp ArmaSpectrum.cpp
            Bands.cpp Covariance.cpp DrySounds.cpp Fft.cpp FilterBank.cpp PaddedFft.cpp SpareMemory.cpp Subband.cpp Resample.cpp
            FlatTopFilter.cpp MixedRadixFft.cpp Selection.cpp Statistics.cpp VectorLoops.cpp
    USES Threads::Threads
    LIBRARIES tailfit::fftw tailfit::soxr tailfit::highway)

# Highway includes these files once for each instruction set.
set_source_files_properties(MixedRadixFft.cpp VectorLoops.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
