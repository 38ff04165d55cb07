#include "Edit/ReshapeEarly.h"

#include "Dsp/PaddedFft.h"
#include "Dsp/Subband.h"
#include "Model/DecayCurve.h"
#include "Space/Channels.h"

#include <numeric>

namespace tailfit
{
namespace
{
// The samples are reshaped in octaves. A narrower filter smears their loud start over the faint end
// of a short room, where a longer decay would raise it.

/** The samples of a virtual microphone need not dip where its model does, so a cell is raised by
    no more than this over the rest of its octave. More follows the edited envelope more closely. */
constexpr double mostCellRiseDb = 10;

/** Neighbouring octaves cross over within this many octaves of their common edge. */
constexpr double crossoverOctaves = 0.25;

/** A channel's decay in one octave: the fitted one, or else the sum of its bands. */
class OctaveDecay
{
public:
    OctaveDecay(const ChannelModel& channel, size_t octave)
    {
        const auto add = [&](const BandDecay& band)
        {
            curves.emplace_back(band);
            startSeconds = band.startSeconds;
        };
        if (octave < channel.octaves.size())
            add(channel.octaves[octave]);
        else
            for (size_t b = 0; b < channel.bands.size(); ++b)
                if (octaveOfBand(b) == octave)
                    add(channel.bands[b]);
    }

    double energy(double fromSeconds, double toSeconds) const
    {
        double sum = 1e-100;
        for (const auto& curve : curves)
            sum += curve.energy(fromSeconds, toSeconds);
        return sum;
    }

    double startSeconds = 0;

private:
    std::vector<DecayCurve> curves;
};

/** The shares of all octaves add up to 1. */
std::vector<float> octaveOfSamples(Spectrum spectrum, const PaddedFft& fft, size_t octave,
                                   size_t numSamples)
{
    for (size_t k = 0; k < spectrum.size(); ++k)
    {
        const auto position =
            std::log2((static_cast<double>(k) / fft.seconds() + 1e-9) / octaveCentreHz(octave));
        const auto above = [&](double edge)
        { return square(sineRise(position, edge - crossoverOctaves, edge + crossoverOctaves)); };
        spectrum[k] *= static_cast<float>((octave == 0 ? 1 : above(-0.5)) -
                                          (octave + 1 == numOctaves ? 0 : above(0.5)));
    }
    return fft.samples(std::move(spectrum), fft.sampleRate(), numSamples);
}

/** Returns the gain at each edge. The onset, which ends at the first, is not changed by an edit. */
std::vector<double> edgeGains(const OctaveDecay& before, const OctaveDecay& after,
                              std::span<const double> edges)
{
    const auto ratioBetween = [&](double from, double to)
    { return after.energy(from, to) / before.energy(from, to); };

    std::vector<double> gains(edges.size(), 1);
    for (size_t i = 1; i + 1 < edges.size(); ++i)
    {
        const auto from = std::midpoint(edges[i - 1], edges[i]);
        gains[i] = gains[i + 1] = std::sqrt(
            std::min(ratioBetween(from, std::midpoint(edges[i], edges[i + 1])),
                     ratioBetween(from, longestResponseSeconds) * dbToPower(mostCellRiseDb)));
    }
    return gains;
}

void reshapeChannel(std::span<float> samples, const ChannelModel& own, const ChannelModel& edited,
                    double rate)
{
    const auto seconds = static_cast<double>(samples.size()) / rate;
    const PaddedFft fft(rate, -leadSeconds, seconds);
    const auto spectrum = fft.transform(samples);
    for (size_t octave = 0; octave < numOctaves; ++octave)
    {
        const OctaveDecay before(own, octave), after(edited, octave);
        const auto edges = CellSpacing::forBandwidth(octaveCentreHz(octave) / 2)
                               .edges(std::max(before.startSeconds, directSeconds), seconds);
        const auto gains = edgeGains(before, after, edges);
        const auto part = octaveOfSamples(spectrum, fft, octave, samples.size());
        for (size_t i = 0; i + 1 < edges.size(); ++i)
        {
            const auto first = toSamples(leadSeconds + edges[i], rate);
            const auto end = toSamples(leadSeconds + edges[i + 1], rate);
            for (auto n = first; n < std::min(end, samples.size()); ++n)
            {
                const auto along =
                    static_cast<double>(n - first) / static_cast<double>(end - first);
                samples[n] +=
                    static_cast<float>(std::lerp(gains[i], gains[i + 1], along) - 1) * part[n];
            }
        }
    }
}
} // namespace

EarlySamples reshapedEarly(const Modelled& room, const RoomModel& edited)
{
    auto early = room.early;
    for (size_t c = 0; c < std::min(early.channels.size(), edited.channels.size()); ++c)
        if (!early.channels[c].empty())
            reshapeChannel(early.channels[c], room.model.channels[c], edited.channels[c],
                           edited.sampleRate);
    return early;
}
} // namespace tailfit
