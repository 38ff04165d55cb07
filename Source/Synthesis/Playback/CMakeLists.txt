target_sources(tailfit_synthesis PRIVATE
    Levelling.cpp Original.cpp PairCoherence.cpp PlayedModel.cpp ResponseMaker.cpp Shaping.cpp
    Tone.cpp)
target_link_libraries(tailfit_synthesis PRIVATE tailfit_analysis)
