#include "Files/Preset/SampledJson.h"

#include "Dsp/Maths.h"
#include "Dsp/Overloaded.h"
#include "Files/Audio/FlacBytes.h"
#include "Files/Preset/PresetFields.h"
#include "Files/Text.h"

namespace tailfit
{
namespace
{
constexpr double shortestStoredSeconds = 1e-7;
constexpr NumberField preDelayField{"pre_delay", -leadSeconds, 10, fields::decimals, 7};
constexpr NumberField recordingOnset{"onset", 0, limits::longestSeconds, fields::decimals, 7};
constexpr NumberField recordingUsable{"usable", 0, limits::longestSeconds, fields::decimals, 7};
constexpr NumberField handOverField{"hand_over", 0, noHandOverSeconds, fields::decimals, 4};

/** The samples of all channels, which is 120 s of stereo at 96 kHz. Silence compresses to almost
    nothing, so this bounds the memory that a small file can ask for. */
constexpr size_t mostKeptSamples = 24'000'000;

/** A preset or a saved state can hold two recordings of this size, and their models. */
constexpr size_t largestKeptBytes = limits::largestPresetBytes / 16 * 7;

/** These cover the peaks that the audio reader accepts. */
constexpr int lowestStepExponent = -60, highestStepExponent = -5;
constexpr double highestCode = (1 << 23) - 1;

/** Returns the exponent of the finest step, a power of two, with which the samples fit in 24 bits.
    Samples that came from a file of up to 24 bits are whole multiples of it. */
int stepExponentOf(const Signal& signal)
{
    double low = 0, high = 0;
    for (const auto& channel : signal.channels)
        for (const double sample : channel)
        {
            low = std::min(low, sample);
            high = std::max(high, sample);
        }

    auto exponent = lowestStepExponent;
    while (exponent < highestStepExponent && (std::ldexp(high, -exponent) > highestCode ||
                                              std::ldexp(-low, -exponent) > highestCode + 1))
        ++exponent;
    return exponent;
}

std::string compressedChannel(std::span<const float> samples, int stepExponent)
{
    const auto scale = std::ldexp(1.0, -stepExponent);
    std::vector<int32_t> codes;
    codes.reserve(samples.size());
    for (const auto sample : samples)
        codes.push_back(static_cast<int32_t>(std::lround(
            std::isnan(sample) ? 0 : std::clamp(scale * sample, -highestCode - 1, highestCode))));
    return toBase64(encodeFlac(codes));
}

/** Returns a room's stored channels if they hold the codes that this step gives, or else none. */
std::vector<JsonField> channelsStoredWith(int stepExponent, const JsonField* room)
{
    if (room == nullptr)
        return {};
    const auto json = (*room)["recording"];
    if (json["step_exponent"].number(lowestStepExponent, highestStepExponent) != stepExponent)
        return {};
    return json.itemsOf("channels", limits::maxChannels);
}

/** The extended room is null if the samples have no drawn tail. */
Json sampledResponseToJson(const SampledResponse& samples, const Extended* extended,
                           const JsonField* readFrom)
{
    const auto& signal = samples.signal;
    const auto stepExponent = stepExponentOf(signal);
    auto json = Json::tallObject();
    json.add("samples", Json::decimals(signal.numSamples(), 0));
    json.add("step_exponent", Json::number(stepExponent));
    recordingOnset.write(json, samples.onsetSeconds);
    if (extended != nullptr)
    {
        recordingUsable.write(json, extended->handOver.usableSeconds);
        json.add("direct", Json::boolean(extended->hasDirect));
        json.add("continued", Json::boolean(extended->handOver.isContinued));
    }

    const auto stored = channelsStoredWith(stepExponent, readFrom);
    auto channels = Json::tallList();
    for (size_t c = 0; c < signal.numChannels(); ++c)
    {
        auto channel = Json::tallObject();
        if (extended != nullptr)
            handOverField.writeList(channel, extended->handOver.seconds.at(c),
                                    numBandsAt(signal.sampleRate));
        channel.add("flac", Json::text(stored.empty()
                                           ? compressedChannel(signal.channels[c], stepExponent)
                                           : stored[c]["flac"].text(limits::largestPresetBytes)));
        channels.add(std::move(channel));
    }
    json.add("channels", std::move(channels));
    return json;
}

std::vector<float> expandedChannel(const JsonField& field, size_t numSamples, int stepExponent)
{
    const auto bytes = fromBase64(field.text(limits::largestPresetBytes));
    const auto codes = bytes ? decodeFlac(*bytes, numSamples) : std::nullopt;
    if (!codes)
        field.fail("must be one channel of " + counted(numSamples, "sample") +
                   ", as FLAC in base64");

    const auto step = std::ldexp(1.0f, stepExponent);
    std::vector<float> samples(numSamples);
    std::ranges::transform(*codes, samples.begin(),
                           [=](int32_t code) { return step * static_cast<float>(code); });
    return samples;
}

SampledResponse sampledResponseFromJson(const JsonField& json, const RoomModel& room)
{
    const auto numChannels = room.channels.size();
    const auto most =
        std::min(toSamples(limits::longestSeconds, room.sampleRate), mostKeptSamples / numChannels);
    const auto numSamples =
        static_cast<size_t>(json["samples"].number(1, static_cast<double>(most)));
    const auto stepExponent =
        static_cast<int>(json["step_exponent"].number(lowestStepExponent, highestStepExponent));

    SampledResponse response{{room.sampleRate, {}}, recordingOnset.read(json)};
    const auto seconds = static_cast<double>(numSamples) / room.sampleRate;
    if (response.onsetSeconds > seconds)
        json[recordingOnset.key].fail("must lie within the recording");

    auto isSilent = true;
    for (const auto& channel : json["channels"].items(numChannels, numChannels))
    {
        const auto& samples = response.signal.channels.emplace_back(
            expandedChannel(channel["flac"], numSamples, stepExponent));
        isSilent = isSilent && std::ranges::all_of(samples, [](float x) { return x == 0; });
    }
    if (isSilent)
        json["channels"].fail("are all silent");

    return response;
}

Extended extendedFromJson(const JsonField& json, RoomModel model)
{
    const auto numChannels = model.channels.size(), numBands = numBandsAt(model.sampleRate);
    auto samples = sampledResponseFromJson(json, model);
    HandOver handOver{{}, recordingUsable.read(json), json.booleanOr("continued", false)};
    for (const auto& channel : json["channels"].items(numChannels, numChannels))
        handOver.seconds.push_back(handOverField.readList(channel, numBands, numBands));
    return {std::move(model), std::move(samples), std::move(handOver),
            json.booleanOr("direct", false)};
}

/** Returns nothing for a room. */
std::optional<SampledKind> sampledKindFromJson(const JsonField& room)
{
    const auto name = room.textOr("kind", "room");
    if (name == "room")
        return std::nullopt;

    const auto index = std::ranges::find(sampledKindNames, name) - sampledKindNames.begin();
    if (index == std::ssize(sampledKindNames))
        room["kind"].fail("must be room, echoes, effect or filter");
    return static_cast<SampledKind>(index);
}
} // namespace

void addPlaybackToJson(Json& object, const Sound& sound, const JsonField* readFrom)
{
    if (!isSpace(sound))
        object.add("kind", Json::text(kindName(sound)));
    std::visit(Overloaded{[&](const Modelled& modelled)
                          {
                              if (std::abs(modelled.preDelaySeconds) >= shortestStoredSeconds)
                                  preDelayField.write(object, modelled.preDelaySeconds);
                          },
                          [&](const Extended& extended) {
                              object.add("recording", sampledResponseToJson(extended.samples,
                                                                            &extended, readFrom));
                          },
                          [&](const Sampled& sampled) {
                              object.add("recording",
                                         sampledResponseToJson(sampled.samples, nullptr, readFrom));
                          }},
               sound);
}

Sound soundFromJson(const JsonField& room, Modelled modelled)
{
    const auto kind = sampledKindFromJson(room);
    const auto recording = room.find("recording");
    if (!recording)
    {
        modelled.preDelaySeconds = preDelayField.find(room).value_or(0);
        modelled.kind = kind == SampledKind::filter ? ModelledKind::filter : ModelledKind::room;
        return modelled;
    }
    if (!kind)
        return extendedFromJson(*recording, std::move(modelled.model));

    auto samples = sampledResponseFromJson(*recording, modelled.model);
    return Sampled{std::move(modelled.model), std::move(samples), *kind};
}

bool fitsInPreset(const Signal& signal)
{
    // In base64, a sample that cannot be compressed takes a little over four bytes.
    constexpr size_t mostBytesPerSample = 5;
    const auto numSamples = signal.numSamples() * signal.numChannels();
    if (numSamples > mostKeptSamples || signal.seconds() > limits::longestSeconds)
        return false;
    if (numSamples * mostBytesPerSample <= largestKeptBytes)
        return true;

    const auto stepExponent = stepExponentOf(signal);
    size_t numBytes = 0;
    for (const auto& channel : signal.channels)
        numBytes += compressedChannel(channel, stepExponent).size();
    return numBytes <= largestKeptBytes;
}
} // namespace tailfit
