tailfit_add_layer(playback
    SOURCES Availability.cpp Balance.cpp BandGainFilter.cpp DecayPreview.cpp EvenBass.cpp Grains.cpp
            HandOver.cpp HeardTime.cpp Levelling.cpp OnLocation.cpp Original.cpp PairCoherence.cpp Panning.cpp
            PartsMixing.cpp PlacedDirect.cpp Placement.cpp PlayedModel.cpp Render.cpp Request.cpp
            ResponseMaker.cpp SampledParts.cpp Shaping.cpp SizePreview.cpp Tone.cpp ToneSections.cpp Transitions.cpp
            ArrayParts.cpp Auralisation.cpp
            EarCoherence.cpp EarlyArrivals.cpp HeadRequest.cpp OnHead.cpp UncorrelatedTwin.cpp
    USES tailfit_head tailfit_design tailfit_synthesis)
