#include "Space/Channels.h"

#include "Dsp/Maths.h"
#include "Model/DecayCurve.h"
#include "Model/Response.h"

#include <tuple>

namespace tailfit
{
namespace
{
/** A channel of unknown meaning is taken for an LFE if it lies this far below the brightest one
    above this frequency. */
constexpr double lowestTrebleHz = 500, lfeTrebleDb = -15;
} // namespace

double slopeEnergy(const BandDecay& band)
{
    double energy = 0;
    for (const auto& slope : band.slopes)
        energy += slope.power * slope.t60Seconds / sixtyDecibels;
    return energy;
}

double slopeEnergy(const ChannelModel& channel)
{
    double energy = 0;
    for (const auto& band : channel.bands)
        energy += slopeEnergy(band);
    return energy;
}

size_t strongestChannel(const RoomModel& room)
{
    const auto trebleOf = [](const ChannelModel& channel)
    {
        double energy = 0;
        for (size_t b = 0; b < channel.bands.size(); ++b)
            energy += bandCentreHz(b) > lowestTrebleHz ? slopeEnergy(channel.bands[b]) : 0;
        return energy;
    };
    const auto brightest = trebleOf(*std::ranges::max_element(room.channels, {}, trebleOf));

    const auto rankOf = [&](const ChannelModel& channel)
    {
        const auto speakers = speakersOf(room.layout);
        const auto role = speakers.empty()
                              ? SpeakerRole::other
                              : speakers[static_cast<size_t>(&channel - room.channels.data())].role;
        const auto isLfe = room.layout == Layout::discrete
                               ? trebleOf(channel) < dbToPower(lfeTrebleDb) * brightest
                               : role == SpeakerRole::lfe;
        const auto isFront =
            role == SpeakerRole::left || role == SpeakerRole::right || role == SpeakerRole::centre;
        return std::tuple(!isLfe, isFront, slopeEnergy(channel));
    };
    return static_cast<size_t>(std::ranges::max_element(room.channels, {}, rankOf) -
                               room.channels.begin());
}

size_t octaveOfBand(size_t band)
{
    const auto octave = std::log2(std::max(bandCentreHz(band) / octaveCentreHz(0), 1.0));
    return std::min(static_cast<size_t>(std::lround(octave)), numOctaves - 1);
}

void scalePower(BandDecay& band, double factor)
{
    for (auto& slope : band.slopes)
        slope.power *= factor;
    band.onsetEnergy *= factor;
    band.noisePower *= factor;
}

void scaleGain(Reflection& reflection, double gain)
{
    for (auto& gainDb : reflection.gainsDb)
        gainDb = std::max(gainDb + static_cast<float>(gainToDb(gain)), -300.0f);
    reflection.inverted = reflection.inverted != (gain < 0);
}

void scaleGain(ChannelModel& channel, double gain)
{
    for (auto* bands : {&channel.bands, &channel.octaves})
        for (auto& band : *bands)
            scalePower(band, gain * gain);
    for (auto& reflection : channel.reflections)
        scaleGain(reflection, gain);
    for (auto& mode : channel.modes)
        mode.amplitude *= gain;
}

void scaleGain(std::span<float> samples, double gain)
{
    for (auto& sample : samples)
        sample *= static_cast<float>(gain);
}

void splitCoherenceSpans(std::vector<CoherenceSpan>& spans, const BandDecay& band, int stepDb)
{
    // The late sound starts at 80 ms, as in C80. A shorter span than the minimum holds too few
    // samples of a narrow band for its coherence to be set.
    constexpr double firstSplitSeconds = 0.08, minSplitSpanSeconds = 0.02;
    constexpr int splitRangeDb = 20;

    const auto t30 = DecayCurve(band).t30Seconds();
    for (auto db = 0; db < splitRangeDb; db += stepDb)
    {
        const auto seconds = firstSplitSeconds + t30 * db / 60;
        const auto next =
            std::ranges::upper_bound(spans, seconds, {}, &CoherenceSpan::startSeconds);
        if (next != spans.begin() && seconds - std::prev(next)->startSeconds > minSplitSpanSeconds)
            spans.insert(next, {seconds, std::prev(next)->pairs});
    }
}

bool hasAddedDirect(const ChannelModel& channel)
{
    return !channel.reflections.empty() && channel.reflections.front().added;
}

void separateDirect(ChannelModel& channel)
{
    const auto hasOnset = std::any_of(channel.bands.begin(), channel.bands.end(),
                                      [](const BandDecay& band) { return band.onsetEnergy > 0; });
    if (hasAddedDirect(channel) || !hasOnset)
        return;

    channel.octaves.clear();
    const auto wasFitted = !channel.reflections.empty();
    auto& direct = wasFitted ? channel.reflections.front() : channel.reflections.emplace_back();

    std::array<double, numOctaves> sums{}, counts{};
    for (size_t b = 0; b < channel.bands.size(); ++b)
    {
        // In a narrow band the onset lasts long enough to include the first reflections, so only
        // the direct sound's own energy is moved.
        auto& band = channel.bands[b];
        const auto octave = octaveOfBand(b);
        const auto energy = wasFitted && band.startSeconds > direct.seconds + 2 * directSeconds
                                ? std::min(band.onsetEnergy, dbToPower(direct.gainsDb[octave]))
                                : band.onsetEnergy;
        band.onsetEnergy -= energy;
        sums[octave] += energy;
        counts[octave] += 1;
    }

    for (size_t octave = 0; octave < numOctaves; ++octave)
        direct.gainsDb[octave] =
            counts[octave] > 0
                ? static_cast<float>(std::max(powerToDb(sums[octave] / counts[octave]), -300.0))
                : direct.gainsDb[std::max<size_t>(octave, 1) - 1];
    direct.added = true;
}

void flattenAddedDirect(ChannelModel& channel)
{
    if (hasAddedDirect(channel))
        channel.reflections.front().pulses.clear();
}
} // namespace tailfit
