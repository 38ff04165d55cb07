#pragma once

#include "Files/Audio/TimeRange.h"
#include "Match/Channels/ChannelSurvey.h"

namespace tailfit
{
/** Returns a part of each channel as a mono signal, which is short or empty past the end. */
using PartReader = std::function<std::vector<Signal>(const TimeSpan& part, const Progress&)>;

/** Surveys a few excerpts with sound in them, from all over a span, so that the work does not grow
    with its length. It reads the whole span only if sound is rare. */
ChannelSurvey surveyTake(size_t numChannels, const TimeSpan& span, const PartReader& read,
                         const Progress& progress = {});
} // namespace tailfit
