#include "Analysis/Colour.h"

#include "Dsp/Maths.h"

#include <array>

namespace tailfit
{
namespace
{
/** Neighbours cross over within this many semitones on each side of their common edge. A narrower
    crossover separates them better, but rings for longer. */
constexpr double semitoneCrossover = 0.35;

/** The trend is a triangular mean that falls to 0 at this distance in semitones. The model's bands
    already hold what is smoother than that. */
constexpr ptrdiff_t colourTrendReach = 5;

/** Levels are held above this. A deeper notch sounds no different. */
constexpr double lowestColourDb = -30;

/** A tail that is visible for less than this has no colour of its own. */
constexpr double shortestColourTailSeconds = 0.03;
} // namespace

std::vector<float> levelsOverTrend(std::span<const double> energies)
{
    std::vector<float> levelsDb;
    for (ptrdiff_t s = 0; s < std::ssize(energies); ++s)
    {
        double sum = 0, weights = 0;
        for (auto other = std::max<ptrdiff_t>(s - colourTrendReach, 0);
             other < std::min(s + colourTrendReach, std::ssize(energies)); ++other)
        {
            const auto weight = static_cast<double>(colourTrendReach - std::abs(other - s));
            sum += weight * energies[static_cast<size_t>(other)];
            weights += weight;
        }
        const auto ratio = sum > 0 ? energies[static_cast<size_t>(s)] * weights / sum : 1;
        levelsDb.push_back(static_cast<float>(std::max(powerToDb(ratio), lowestColourDb)));
    }
    return levelsDb;
}

Skirt semitoneSkirt(size_t edge)
{
    const auto position = static_cast<double>(edge);
    return {colourEdgeHz(position - semitoneCrossover), colourEdgeHz(position + semitoneCrossover)};
}

FilterBank makeSemitoneBank(const PaddedFft& paddedFft, size_t count)
{
    FilterBank bank;
    const auto scratch = std::make_shared<BandScratch>();
    for (size_t s = 0; s < count && semitoneSkirt(s + 2).toHz < paddedFft.sampleRate() / 2; ++s)
        bank.push_back(
            makeFlatTopFilter(paddedFft, semitoneSkirt(s), semitoneSkirt(s + 1), scratch));
    return bank;
}

Colour measureColour(std::span<const BandFilter> semitones, const Spectrum& response,
                     std::span<const double> visibleSeconds)
{
    constexpr auto shortestEnd = Colour::lateStartSeconds + shortestColourTailSeconds;
    std::vector<double> early, late;
    Subband subband;
    for (size_t s = 0; s < semitones.size(); ++s)
    {
        semitones[s].analyse(response, subband);
        const auto end = visibleSeconds.empty() ? 1e6 : std::max(visibleSeconds[s], shortestEnd);
        const auto energies = subband.energies(
            std::array{-1e3, Colour::earlyEndSeconds, Colour::lateStartSeconds, end});
        early.push_back(energies.front());
        late.push_back(energies.back());
    }

    Colour colour{levelsOverTrend(early), levelsOverTrend(late)};
    for (size_t s = 0; s < visibleSeconds.size(); ++s)
        if (visibleSeconds[s] < shortestEnd)
            colour.lateDb[s] = colour.earlyDb[s];
    return colour;
}
} // namespace tailfit
