#include "Synthesis/ColourCorrection.h"

#include "Dsp/Maths.h"
#include "Dsp/VectorLoops.h"
#include "Synthesis/ShortTimeFft.h"

#include <array>

namespace tailfit
{
namespace
{
/** An error is left alone up to one standard deviation of the energy of noise that lasts this long.
    Tuned on the rooms of docs/reference/accuracy.md. */
constexpr double earlyChanceSeconds = 0.06, lateChanceSeconds = 0.08;

/** The limits of one correction. The boost has the tighter one, because filling a chance notch of
    the draw would add a ringing tone. */
constexpr double deepestColourCutDb = -20, highestColourBoostDb = 8;

/** A crossover of the tail is measured in this many parts. */
constexpr size_t numCrossoverParts = 8;

/** Returns the gain, less 1, that takes away the excess of an error over chance. */
double colourChange(double errorDb, double freedoms)
{
    const auto chanceDb = 10 / std::numbers::ln10 / std::sqrt(freedoms);
    const auto excessDb = errorDb - std::clamp(errorDb, -chanceDb, chanceDb);
    return dbToGain(std::clamp(-excessDb, deepestColourCutDb, highestColourBoostDb)) - 1;
}
} // namespace

ColourCorrector::ColourCorrector(const PaddedFft& headFft, const PaddedFft* tailFft)
    : semitones(makeSemitoneBank(headFft)), subbands(semitones.size())
{
    if (tailFft == nullptr)
        return;

    tailBinHz = 1 / tailFft->seconds();
    for (size_t edge = 0; edge <= semitones.size(); ++edge)
        tailCrossovers.emplace_back(toSamples(semitoneSkirt(edge).fromHz, tailFft->seconds()),
                                    toSamples(semitoneSkirt(edge).toHz, tailFft->seconds()));
}

void ColourCorrector::addTailEnergies(std::span<double> energies, const Spectrum& tail) const
{
    const auto energyOf = [&](size_t first, size_t end)
    {
        return tailBinHz * vectorLoops().sumOfSquares(reinterpret_cast<const float*>(&tail[first]),
                                                      2 * (end - first));
    };

    double rising = 0;
    for (size_t edge = 0; edge <= energies.size(); ++edge)
    {
        const auto [from, to] = tailCrossovers[edge];
        double below = 0, above = 0;
        for (size_t part = 0; part < numCrossoverParts; ++part)
        {
            const auto energy = energyOf(from + (to - from) * part / numCrossoverParts,
                                         from + (to - from) * (part + 1) / numCrossoverParts);
            const auto share =
                crossoverShare((static_cast<float>(part) + 0.5f) / numCrossoverParts);
            below += (1 - share) * energy;
            above += share * energy;
        }
        if (edge > 0)
            energies[edge - 1] +=
                (rising + energyOf(tailCrossovers[edge - 1].second, from) + below) /
                semitones[edge - 1].bandwidthHz();
        rising = above;
    }
}

void ColourCorrector::scaleTail(Spectrum& tail, std::span<const double> changes) const
{
    auto lower = 1.0f;
    for (size_t edge = 0; edge <= changes.size(); ++edge)
    {
        const auto [from, to] = tailCrossovers[edge];
        const auto upper = static_cast<float>(edge < changes.size() ? 1 + changes[edge] : 1);
        const auto count = static_cast<int>(to - from);
        auto* bins = &tail[from];
        for (int k = 0; k < count && upper != lower; ++k)
            bins[k] *= lower + (upper - lower) * crossoverShare(static_cast<float>(k) *
                                                                (1 / static_cast<float>(count)));
        if (upper != 1)
            for (auto k = to, end = tailCrossovers[edge + 1].first; k < end; ++k)
                tail[k] *= upper;
        lower = upper;
    }
}

size_t ColourCorrector::correct(Spectrum& correction, const Spectrum& head, Spectrum* tail,
                                const Colour& wanted)
{
    constexpr std::array edges{-1e3, Colour::earlyEndSeconds, Colour::lateStartSeconds, 1e6};
    const auto count = std::min(semitones.size(), wanted.earlyDb.size());
    std::vector<double> earlyEnergies, lateEnergies, lateChanges;
    for (size_t s = 0; s < count; ++s)
    {
        semitones[s].analyse(head, subbands[s]);
        const auto energies = subbands[s].energies(edges);
        earlyEnergies.push_back(energies.front());
        lateEnergies.push_back(energies.back());
    }
    if (tail != nullptr)
        addTailEnergies(lateEnergies, *tail);
    const Colour got{levelsOverTrend(earlyEnergies), levelsOverTrend(lateEnergies)};

    size_t endBin = 0;
    for (size_t s = 0; s < count; ++s)
    {
        const auto& filter = semitones[s];
        const auto early = colourChange(got.earlyDb[s] - wanted.earlyDb[s],
                                        earlyChanceSeconds * filter.bandwidthHz());
        const auto late = lateChanges.emplace_back(colourChange(
            got.lateDb[s] - wanted.lateDb[s], lateChanceSeconds * filter.bandwidthHz()));
        if (early == 0 && late == 0)
            continue;

        subbands[s].scale(edges, std::array{early, (early + late) / 2, late});
        filter.addTo(correction, subbands[s]);
        endBin = filter.endBin();
    }
    if (tail != nullptr)
        scaleTail(*tail, lateChanges);
    return endBin;
}
} // namespace tailfit
