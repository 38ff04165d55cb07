#pragma once

#include "Model/RoomModel.h"

#include <span>

namespace tailfit
{
// Measures and changes the channels of a RoomModel. Model/Layout.h says what the channels mean.

/** Returns the energy of the slopes alone, without envelopes or onset. It is a cheap estimate of
    the reverberant energy. */
double slopeEnergy(const BandDecay& band);
double slopeEnergy(const ChannelModel& channel);

/** Returns the index of the channel with the highest slopeEnergy(). It is never an LFE, and of
    speakers it is one in front, which has the direct sound. */
size_t strongestChannel(const RoomModel& room);

/** Returns the octave that contains a band's centre frequency. */
size_t octaveOfBand(size_t band);

void scalePower(BandDecay& band, double factor);
void scaleGain(Reflection& reflection, double gain);
void scaleGain(ChannelModel& channel, double gain);
void scaleGain(std::span<float> samples, double gain);

/** Splits the coherence spans at the start of the late sound, and then at every stepDb of its
    first 20 dB of decay. Synthesis enforces coherence in each span separately, so this makes it
    hold in each part of the response as well as overall. */
void splitCoherenceSpans(std::vector<CoherenceSpan>& spans, const BandDecay& band, int stepDb);

/** Returns true if the direct sound is stored as an added Reflection, outside the bands. */
bool hasAddedDirect(const ChannelModel& channel);

/** Moves the direct sound from the bands' onsets into an added Reflection, so that it can be
    delayed and scaled separately. The octaves also contain it, so they are cleared. So do any early
    samples, which must not be drawn with the result. */
void separateDirect(ChannelModel& channel);

/** Makes an added direct sound one pulse. Fitted pulses colour it by up to 6 dB, which conditioning
    corrects only while it is part of the bands. */
void flattenAddedDirect(ChannelModel& channel);
} // namespace tailfit
