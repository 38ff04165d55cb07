tailfit_add_layer(engine
    SOURCES BlockTransform.cpp Convolver.cpp Crossfade.cpp DecimatedResponse.cpp FrequencyDelayLine.cpp
            HistoryPlan.cpp HistoryRestorer.cpp InputHistory.cpp Kernel.cpp KernelExchange.cpp
            PartitionPlan.cpp Partitions.cpp PinkWeighting.cpp Routing.cpp RowTwiddles.cpp
            Segments.cpp Stage.cpp VectorOps.cpp Voice.cpp
    USES tailfit_dsp
    LIBRARIES tailfit::highway)

# Highway includes this file once for each instruction set.
set_source_files_properties(VectorOps.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
