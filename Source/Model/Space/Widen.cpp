#include "Model/Space/Widen.h"

#include "Dsp/FilterBank.h"
#include "Dsp/Random.h"
#include "Model/Response.h"
#include "Model/Space/Channels.h"

namespace tailfit
{
namespace
{
double onsetEndSeconds(const BandDecay& band)
{
    return std::max(band.startSeconds, directSeconds);
}

/** The measured samples after the onset, with each cell of time and frequency a quarter cycle ahead
    or behind by chance. Added or taken away, they leave every cell with the same power. */
std::vector<float> quadratureOf(const ChannelModel& channel, double sampleRate)
{
    const auto& samples = channel.measuredEarly;
    const auto seconds = static_cast<double>(samples.size()) / sampleRate;
    const Frame frame(sampleRate, -leadSeconds, seconds);
    const auto bank = makeModelBank(frame);
    const auto spectrum = frame.transform(samples);

    Spectrum turnedSpectrum(frame.numBins());
    Subband subband;
    for (size_t b = 0; b < std::min(bank.size(), channel.bands.size()); ++b)
    {
        // Neighbouring bands overlap and would cancel, so an octave shares its signs.
        const auto octave = octaveOfBand(b);
        const auto cellSeconds = std::max(4 / octaveCentreHz(octave), 0.002);
        Random random(octave);
        std::vector edges{onsetEndSeconds(channel.bands[b])};
        std::vector<double> signs;
        for (size_t cell = 1; edges.back() < seconds; ++cell)
        {
            edges.push_back(std::max(cellSeconds * static_cast<double>(cell), edges.back()));
            signs.push_back(random.below(2) == 0 ? 1 : -1);
        }

        bank[b].analyse(spectrum, subband);
        subband.scale(edges, signs);
        bank[b].addTo(turnedSpectrum, subband);
    }
    for (auto& bin : turnedSpectrum)
        bin = {-bin.imag(), bin.real()};

    auto result = frame.samples(turnedSpectrum, sampleRate, samples.size());
    for (size_t n = 0; n < result.size(); ++n)
        result[n] *= static_cast<float>(sineRise(static_cast<double>(n) / sampleRate - leadSeconds,
                                                 directSeconds, 2 * directSeconds));
    return result;
}

/** Side 0 is the left. */
ChannelModel sideOf(const ChannelModel& mono, std::span<const float> quadrature, size_t side)
{
    const auto half = std::sqrt(0.5);
    const auto sign = side == 0 ? 1.0f : -1.0f;

    auto channel = mono;
    for (auto* bands : {&channel.bands, &channel.octaves})
        for (auto& band : *bands)
            band.onsetEnergy /= 2;
    for (size_t n = 0; n < quadrature.size(); ++n)
        channel.measuredEarly[n] =
            static_cast<float>(half) * (mono.measuredEarly[n] + sign * quadrature[n]);
    for (auto& mode : channel.modes)
        mode.phase += sign * pi / 4;

    // The direct sound is in the middle, and the reflections go left and right in turn.
    channel.reflections.clear();
    for (size_t i = 0; i < mono.reflections.size(); ++i)
        if (i == 0 || i % 2 == side)
            scaleGain(channel.reflections.emplace_back(mono.reflections[i]), i == 0 ? half : 1);
    return channel;
}
} // namespace

RoomModel widen(const RoomModel& mono)
{
    const auto& channel = mono.channels.front();
    const auto quadrature = channel.measuredEarly.empty() ? std::vector<float>()
                                                          : quadratureOf(channel, mono.sampleRate);

    RoomModel result{mono.info,
                     mono.sampleRate,
                     Layout::stereo,
                     {sideOf(channel, quadrature, 0), sideOf(channel, quadrature, 1)},
                     mono.early};
    for (const auto& band : channel.bands)
    {
        // Short spans hold the fold-down's decay to the room's, as well as its colour.
        const auto start = onsetEndSeconds(band);
        const auto tenDecibels = band.slopes.empty() ? 1 : band.slopes.back().t60Seconds / 6;
        result.coherence.push_back({{0, {1}}, {start, {0}}, {start + tenDecibels, {0}}});
    }
    return result;
}

bool isMonoInStereo(const RoomModel& room)
{
    if (room.layout != Layout::stereo || room.channels.size() != 2)
        return false;

    const auto left = slopeEnergy(room.channels[0]), right = slopeEnergy(room.channels[1]);
    if (std::min(left, right) < dbToPower(-40) * std::max(left, right))
        return true;

    double sum = 0, count = 0;
    for (const auto& spans : room.coherence)
        for (const auto& span : spans)
            for (const auto pair : span.pairs)
            {
                sum += pair.real();
                count += 1;
            }
    return std::abs(sum) > 0.98 * count;
}
} // namespace tailfit
