#include "Files/Preset/ChannelJson.h"

#include "Dsp/Maths.h"
#include "Files/Bytes.h"
#include "Files/Preset/PresetFields.h"
#include "Files/Text.h"

namespace tailfit
{
namespace
{
constexpr size_t bytesPerSample = 3;
constexpr int32_t highestPcm24 = (1 << 23) - 1;

/** Keeps a required level above 0, because a power of 0 would be omitted from the file. */
double neverZero(double power)
{
    return power > 1e-300 ? power : 1e-300;
}

Json slopeToJson(const Slope& slope)
{
    auto json = Json::object();
    fields::t60.write(json, slope.t60Seconds);
    fields::slopeLevel.write(json, neverZero(slope.power));
    return json;
}

Slope slopeFromJson(const JsonField& json)
{
    return {fields::slopeLevel.read(json), fields::t60.read(json)};
}

Json envelopeToJson(const Envelope& envelope)
{
    auto json = Json::object();
    fields::knee.write(json, envelope.kneeSeconds);
    fields::span.write(json, envelope.spanSeconds);
    fields::envelopeGain.write(json, neverZero(envelope.gain));
    if (std::abs(envelope.exponent - 1) > 1e-5)
        fields::exponent.write(json, envelope.exponent);
    fields::lattice.writeList(json, envelope.lattice, fields::highestEnvelopeOrder);
    fields::movingAverage.writeList(json, envelope.movingAverage, fields::highestEnvelopeOrder);
    return json;
}

Envelope envelopeFromJson(const JsonField& json)
{
    return {fields::knee.read(json),
            fields::span.read(json),
            fields::envelopeGain.find(json).value_or(1),
            fields::exponent.find(json).value_or(1),
            fields::lattice.readList(json, 0, fields::highestEnvelopeOrder),
            fields::movingAverage.readList(json, 0, fields::highestEnvelopeOrder)};
}

Json bandToJson(BandDecay band, double centreHz)
{
    std::erase_if(band.envelopes, [](const Envelope& envelope)
                  { return !(envelope.spanSeconds > 0 && envelope.kneeSeconds > 0); });

    auto json = Json::object();
    json.add("hz", Json::decimals(centreHz, 0));
    fields::slopes.write(json, band.slopes, slopeToJson, Json::list());
    if (band.startSeconds > 0)
        fields::start.write(json, band.startSeconds);
    fields::onsetLevel.write(json, band.onsetEnergy);
    fields::noiseLevel.write(json, band.noisePower);
    fields::envelopes.write(json, band.envelopes, envelopeToJson, Json::list());
    return json;
}

BandDecay bandFromJson(const JsonField& json)
{
    return {fields::slopes.read(json, slopeFromJson),
            fields::envelopes.read(json, envelopeFromJson),
            fields::onsetLevel.find(json).value_or(0), fields::start.find(json).value_or(0),
            fields::noiseLevel.find(json).value_or(0)};
}

Json bandsToJson(std::vector<BandDecay> bands, size_t count, double (*centreHz)(size_t))
{
    bands.resize(count);
    auto json = Json::tallList();
    for (size_t b = 0; b < count; ++b)
        json.add(bandToJson(std::move(bands[b]), centreHz(b)));
    return json;
}

Json pulseToJson(const Pulse& pulse)
{
    auto json = Json::object();
    fields::pulseDelay.write(json, pulse.delaySeconds);
    fields::pulseGain.write(json, pulse.gain);
    return json;
}

Pulse pulseFromJson(const JsonField& json)
{
    return {fields::pulseDelay.read(json), fields::pulseGain.read(json)};
}

Json echoToJson(const Echo& echo)
{
    auto json = Json::object();
    fields::echoTime.write(json, echo.seconds);
    fields::echoWidth.write(json, echo.widthSeconds);
    const std::vector<double> heightsDb(echo.heightsDb.begin(), echo.heightsDb.end());
    fields::echoHeights.writeList(json, heightsDb, heightsDb.size());
    return json;
}

Echo echoFromJson(const JsonField& json)
{
    Echo echo{fields::echoTime.read(json), fields::echoWidth.read(json)};
    const auto count = echo.heightsDb.size();
    const auto heightsDb = fields::echoHeights.readList(json, count, count);
    for (size_t i = 0; i < count; ++i)
        echo.heightsDb[i] = static_cast<float>(heightsDb[i]);
    return echo;
}

Json reflectionToJson(const Reflection& reflection)
{
    auto json = Json::object();
    fields::arrival.write(json, reflection.seconds);
    const std::vector<double> gainsDb(reflection.gainsDb.begin(), reflection.gainsDb.end());
    fields::reflectionGains.writeList(json, gainsDb, numOctaves);
    if (reflection.inverted)
        json.add("inverted", Json::boolean(true));
    if (reflection.added)
        json.add("added", Json::boolean(true));
    fields::pulses.write(json, reflection.pulses, pulseToJson, Json::list());
    return json;
}

Reflection reflectionFromJson(const JsonField& json)
{
    Reflection reflection{.seconds = fields::arrival.read(json),
                          .inverted = json.booleanOr("inverted", false),
                          .added = json.booleanOr("added", false),
                          .pulses = fields::pulses.read(json, pulseFromJson)};
    const auto gainsDb = fields::reflectionGains.readList(json, numOctaves, numOctaves);
    for (size_t octave = 0; octave < numOctaves; ++octave)
        reflection.gainsDb[octave] = static_cast<float>(gainsDb[octave]);
    return reflection;
}

Json modeToJson(const Mode& mode)
{
    auto json = Json::object();
    fields::frequency.write(json, mode.hz);
    fields::t60.write(json, mode.t60Seconds);
    fields::modeLevel.write(json, neverZero(square(mode.amplitude)));
    const auto phase = mode.phase + (mode.amplitude < 0 ? pi : 0);
    fields::phase.write(
        json, std::abs(phase) <= fields::phase.highest ? phase : std::remainder(phase, twoPi));
    return json;
}

Mode modeFromJson(const JsonField& json)
{
    return {fields::frequency.read(json), fields::t60.read(json),
            std::sqrt(fields::modeLevel.read(json)), fields::phase.find(json).value_or(0)};
}

Json colourToJson(const Colour& colour)
{
    auto json = Json::tallObject();
    const auto write = [&](const NumberField& field, const std::vector<float>& levelsDb)
    {
        field.writeList(json, std::vector<double>(levelsDb.begin(), levelsDb.end()),
                        numColourSemitones);
    };
    write(fields::earlyColour, colour.earlyDb);
    write(fields::lateColour, colour.lateDb);
    return json;
}

Colour colourFromJson(const JsonField& json)
{
    const auto early = fields::earlyColour.readList(json, 1, numColourSemitones);
    const auto late = fields::lateColour.readList(json, early.size(), early.size());
    return {{early.begin(), early.end()}, {late.begin(), late.end()}};
}

size_t mostMeasuredSamples(double sampleRate)
{
    return toSamples(fields::longestMeasuredSeconds, sampleRate);
}

Json samplesToJson(std::span<const float> samples)
{
    const auto highest = static_cast<float>(fields::samplePeak.highest);
    const auto held = [&](float x) { return std::isnan(x) ? 0 : std::clamp(x, -highest, highest); };
    float peak = 0;
    for (const auto sample : samples)
        peak = std::max(peak, std::abs(held(sample)));

    std::string bytes;
    const auto scale = peak > 0 ? highestPcm24 / static_cast<double>(peak) : 0;
    for (const auto sample : samples)
        bytes += pack(static_cast<uint64_t>(std::llround(scale * held(sample))), bytesPerSample);

    auto json = Json::object();
    json.add(fields::samplePeak.key, Json::exact(peak)).add("pcm24", Json::text(toBase64(bytes)));
    return json;
}

std::vector<float> samplesFromJson(const JsonField& json, double sampleRate)
{
    const auto field = json["pcm24"];
    const auto bytes = fromBase64(field.text(limits::largestPresetBytes));
    if (!bytes || bytes->size() % bytesPerSample != 0)
        field.fail("must be 24-bit samples in base64");
    if (bytes->size() / bytesPerSample > mostMeasuredSamples(sampleRate))
        field.fail("is longer than the limit of " + withDigits(fields::longestMeasuredSeconds) +
                   " s");

    const double peak = static_cast<float>(fields::samplePeak.read(json));
    std::vector<float> samples(bytes->size() / bytesPerSample);
    for (size_t n = 0; n < samples.size(); ++n)
    {
        const auto code = static_cast<int32_t>(
            unpack(std::string_view(*bytes).substr(n * bytesPerSample, bytesPerSample)));
        const auto value = code > highestPcm24 ? code - (1 << 24) : code;
        samples[n] = static_cast<float>(peak * value / highestPcm24);
    }
    return samples;
}
} // namespace

Json channelToJson(const ChannelModel& channel, std::span<const float> earlySamples,
                   double sampleRate)
{
    auto json = Json::tallObject();
    json.add("bands", bandsToJson(channel.bands, numBandsAt(sampleRate), bandCentreHz));
    json.addUnlessEmpty(
        "octaves",
        bandsToJson(channel.octaves, std::min(channel.octaves.size(), numOctaves), octaveCentreHz));
    fields::reflections.write(json, channel.reflections, reflectionToJson);
    if (channel.directEndSeconds > 0)
        fields::directEnd.write(json, channel.directEndSeconds);
    fields::echoes.write(json, channel.echoes, echoToJson);
    fields::modes.write(json, channel.modes, modeToJson);
    if (!channel.colour.earlyDb.empty())
        json.add("colour", colourToJson(channel.colour));

    if (!earlySamples.empty())
        json.add("measured", samplesToJson(earlySamples.first(
                                 std::min(earlySamples.size(), mostMeasuredSamples(sampleRate)))));
    return json;
}

ChannelModel channelFromJson(const JsonField& json, double sampleRate)
{
    ChannelModel channel;
    for (const auto& band : json["bands"].items(numBandsAt(sampleRate), numBandsAt(sampleRate)))
        channel.bands.push_back(bandFromJson(band));
    channel.octaves = ListField{"octaves", numOctaves}.read(json, bandFromJson);
    channel.reflections = fields::reflections.read(json, reflectionFromJson);
    channel.directEndSeconds = fields::directEnd.find(json).value_or(0);
    channel.echoes = fields::echoes.read(json, echoFromJson);
    channel.modes = fields::modes.read(json, modeFromJson);
    if (const auto colour = json.find("colour"))
        channel.colour = colourFromJson(*colour);
    return channel;
}

std::vector<float> earlySamplesFromJson(const JsonField& channel, double sampleRate)
{
    const auto samples = channel.find("measured");
    return samples ? samplesFromJson(*samples, sampleRate) : std::vector<float>();
}
} // namespace tailfit
