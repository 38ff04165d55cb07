#pragma once

#include "Files/Preset/JsonReader.h"
#include "Files/Preset/JsonWriter.h"
#include "Model/RoomModel.h"

#include <span>

namespace tailfit
{
Json channelToJson(const ChannelModel& channel, std::span<const float> earlySamples,
                   double sampleRate);
ChannelModel channelFromJson(const JsonField& json, double sampleRate);
std::vector<float> earlySamplesFromJson(const JsonField& channel, double sampleRate);
} // namespace tailfit
