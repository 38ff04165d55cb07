#include "Fit/ModeFit.h"

#include "Fit/ModePursuit.h"
#include "Model/DecayCurve.h"

namespace tailfit
{
namespace
{
/** A tail is searched until it has fallen this far, or is only this far above its noise. A longer
    tail resolves closer modes, but holds more noise. Tuned on the rooms of
    docs/reference/accuracy.md. */
constexpr double modeDepthDb = 60, modeNoiseMarginDb = 3;

/** A preset holds no more for a channel, which bounds its size and the time of a draw. */
constexpr size_t mostModes = 256;

/** Above denseModesHz, modes may hold only this share of a band's energy after the early sound, so
    that the tail stays mostly new noise. One that is plainSalience times as prominent as it needs
    to be is not turned down. Both were tuned on the rooms of docs/reference/accuracy.md. */
constexpr double mostModalShare = 0.25, plainSalience = 20;
constexpr double denseModesHz = 700, modalShareStartSeconds = 0.1;

/** Returns the energy of a mode after the early sound, as an integral over positive frequencies. */
double lateEnergyOf(const Mode& mode)
{
    const auto rate = sixtyDecibels / mode.t60Seconds;
    return square(mode.amplitude) / 4 / rate * std::exp(-rate * modalShareStartSeconds);
}

/** Returns the time until which the fitted room is above its noise anywhere in a band. */
double secondsAboveNoise(const TailBand& tailBand, std::span<const BandDecay> bands,
                         double usableSeconds)
{
    double seconds = 0;
    for (size_t b = 0; b < bands.size(); ++b)
        if (bandCentreHz(b + 1) > tailBand.lowHz && bandCentreHz(b) < tailBand.highHz)
            for (const auto& slope : bands[b].slopes)
            {
                const auto rangeDb = powerToDb(slope.power / (bands[b].noisePower + 1e-300));
                seconds =
                    std::max(seconds, bands[b].startSeconds + slope.t60Seconds * rangeDb / 60);
            }
    return std::min(seconds, usableSeconds);
}

/** Turns the strongest modes down to a common energy, at which all together have the allowance. */
void limitEnergy(std::vector<Mode*> modes, double allowance)
{
    std::stable_sort(modes.begin(), modes.end(),
                     [](const Mode* a, const Mode* b)
                     { return lateEnergyOf(*a) < lateEnergyOf(*b); });
    for (size_t i = 0; i < modes.size(); ++i)
    {
        const auto most = allowance / static_cast<double>(modes.size() - i);
        if (const auto energy = lateEnergyOf(*modes[i]); energy > most)
            modes[i]->amplitude *= std::sqrt(most / energy);
        allowance -= lateEnergyOf(*modes[i]);
    }
}

void limitModalShare(std::span<RankedMode> ranked, std::span<const BandDecay> bands)
{
    const auto lowerEdgeHz = [](size_t b) { return (bandCentreHz(b - 1) + bandCentreHz(b)) / 2; };
    std::vector<double> energies(bands.size());
    for (size_t b = 1; b < bands.size(); ++b)
        if (bandCentreHz(b) > denseModesHz)
            energies[b] = DecayCurve(bands[b]).remaining(modalShareStartSeconds) *
                          (lowerEdgeHz(b + 1) - lowerEdgeHz(b));

    for (size_t b = 2; b < bands.size(); ++b)
    {
        std::vector<Mode*> limited;
        for (auto& [mode, salience] : ranked)
            if (mode.hz >= lowerEdgeHz(b) && mode.hz < lowerEdgeHz(b + 1) &&
                salience < plainSalience)
                limited.push_back(&mode);

        // A band that is much weaker than the two below it adds little to the waveform.
        if (energies[b] > 0)
            limitEnergy(
                std::move(limited),
                mostModalShare *
                    std::max(energies[b], (energies[b - 2] + energies[b - 1] + energies[b]) / 3));
    }
}
} // namespace

std::vector<Mode> fitModes(std::span<const TailBand> bank, const Spectrum& channel,
                           std::span<const BandDecay> bands, double usableSeconds)
{
    std::vector<RankedMode> ranked;
    Subband subband;
    for (const auto& band : bank)
    {
        band.filter.analyse(channel, subband);
        auto span = findTailSpan(band, subband, usableSeconds, modeDepthDb, modeNoiseMarginDb);

        // By itself a band cannot tell faded rumble from a decay, and the joint fit can.
        if (const auto seconds = secondsAboveNoise(band, bands, usableSeconds);
            span && seconds < span->endSeconds)
            span = findTailSpan(band, subband, seconds, modeDepthDb, modeNoiseMarginDb);
        if (span)
            for (const auto& mode : pursueModes(band, subband, *span))
                ranked.push_back(mode);
    }

    std::stable_sort(ranked.begin(), ranked.end(),
                     [](const auto& a, const auto& b) { return a.salience > b.salience; });
    ranked.resize(std::min(ranked.size(), mostModes));
    limitModalShare(ranked, bands);

    std::vector<Mode> modes(ranked.size());
    std::transform(ranked.begin(), ranked.end(), modes.begin(),
                   [](const auto& r) { return r.mode; });
    std::sort(modes.begin(), modes.end(), [](const Mode& a, const Mode& b) { return a.hz < b.hz; });
    return modes;
}
} // namespace tailfit
