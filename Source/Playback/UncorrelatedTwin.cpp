#include "Playback/UncorrelatedTwin.h"

#include "Dsp/FilterBank.h"
#include "Dsp/Random.h"

#include <array>

namespace tailfit
{
namespace
{
/** Bands are at least this far apart, and a third of an octave above that. Narrower ones would
    need longer cells than a small room's decay allows. */
constexpr double leastTwinSpacingHz = 50, twinSpacingShare = 0.26;

/** Each round gives every cell the original's power, and may first take out what the two share.
    Bands overlap, so a round leaves an error for the next. Most of it is in the lows, where an
    octave has few cells. These values were chosen on nine rooms with a T60 from 0.25 to 1.2 s. */
struct TwinRound
{
    bool decorrelates;

    /** A cell's half-width times its band's width, and the shortest half-width. Decorrelating in
        smaller cells takes power from the middle of each band. */
    double timeBandwidth, shortestCellSeconds;
    double highestHz;
};

constexpr double allBandsHz = 1e6, refinedHz = 5800;
constexpr TwinRound shapingRound{false, 1.2, 0.006, allBandsHz};
constexpr TwinRound decorrelatingRound{true, 2, 0.015, refinedHz};
constexpr TwinRound levellingRound{false, 1.2, 0.006, refinedHz};
constexpr std::array twinRounds{shapingRound, decorrelatingRound, decorrelatingRound,
                                levellingRound, levellingRound};

/** The lows of a small room are a few resonances, which noise would spread over their band. There
    the twin starts as the original in quadrature, with a sign that alternates at about this rate.
 */
constexpr double highestAlternatedHz = 400, alternationHz = 18;
constexpr double alternationWanderHz = 3.7, alternationWanderRadians = 1.2;

/** Above that it starts as noise with the original's fine colour, read in steps of this size. */
constexpr double leastColourStepHz = 10, colourStepShare = 0.01;

/** Both ears hear the same below this range, and a rumble there must not spread upwards. */
constexpr double twinSilentHz = 50, twinFullHz = 100;

/** Power-complementary bands that cover all but the ends of the spectrum. */
FilterBank twinBank(const PaddedFft& fft)
{
    const auto nyquistHz = fft.sampleRate() / 2;
    const auto above = [&](double hz)
    { return std::min(hz + std::max(leastTwinSpacingHz, twinSpacingShare * hz), nyquistHz); };

    FilterBank bank;
    const auto scratch = std::make_shared<BandScratch>();
    for (double lowHz = 0, centreHz = leastTwinSpacingHz; centreHz < nyquistHz;)
    {
        const auto highHz = above(centreHz);
        const auto first = toSamples(lowHz, fft.seconds());
        const auto centre = toSamples(centreHz, fft.seconds());
        const auto end = std::min(toSamples(highHz, fft.seconds()), fft.numBins());
        std::vector<Complex> response(end - first);
        for (auto k = first; k < end; ++k)
        {
            const auto x = k < centre
                               ? static_cast<float>(k - first) / static_cast<float>(centre - first)
                               : static_cast<float>(end - k) / static_cast<float>(end - centre);
            response[k - first] = std::sqrt(x * x * x * (10 + x * (6 * x - 15)));
        }
        bank.emplace_back(fft, centreHz, first, std::move(response), scratch);
        lowHz = centreHz;
        centreHz = highHz;
    }
    return bank;
}

/** Works in triangular cells that overlap by half, so that the gains are continuous. */
void conditionTwinBand(Subband& twin, const Subband& original, double halfWidthSeconds,
                       bool decorrelates)
{
    struct Cell
    {
        std::complex<double> product;
        double originalPower = 1e-60, twinPower = 1e-60;
        Complex ofOriginal;
        float ofTwin = 0;
    };

    const auto size = twin.samples.size();
    const auto hop = std::max<size_t>(toSamples(halfWidthSeconds, twin.sampleRate), 2);
    const auto step = 1 / static_cast<float>(hop);
    std::vector<Cell> cells(size / hop + 2);
    for (size_t start = 0, i = 0; start < size; start += hop, ++i)
        for (size_t n = start; n < std::min(start + hop, size); ++n)
        {
            const double later = step * static_cast<float>(n - start);
            const std::complex<double> x = original.samples[n], y = twin.samples[n];
            const std::complex product(y.real() * x.real() + y.imag() * x.imag(),
                                       y.imag() * x.real() - y.real() * x.imag());
            for (const auto& [cell, weight] :
                 {std::pair(&cells[i], 1 - later), std::pair(&cells[i + 1], later)})
            {
                cell->product += weight * product;
                cell->originalPower += weight * (square(x.real()) + square(x.imag()));
                cell->twinPower += weight * (square(y.real()) + square(y.imag()));
            }
        }

    // Where the two are nearly alike, what is left of the twin is not raised in full.
    constexpr double leastRestShare = 0.1, mostGain = 1e6;
    for (auto& cell : cells)
    {
        const auto likeness = decorrelates ? cell.product / cell.originalPower : 0.0;
        const auto rest = std::max(cell.twinPower - std::norm(likeness) * cell.originalPower,
                                   leastRestShare * cell.twinPower);
        const auto gain = std::min(std::sqrt(cell.originalPower / rest), mostGain);
        cell.ofTwin = static_cast<float>(gain);
        cell.ofOriginal = Complex(-gain * likeness);
    }

    for (size_t start = 0, i = 0; start < size; start += hop, ++i)
        for (size_t n = start; n < std::min(start + hop, size); ++n)
        {
            const auto later = step * static_cast<float>(n - start);
            const auto &from = cells[i], &to = cells[i + 1];
            twin.samples[n] = (from.ofTwin + later * (to.ofTwin - from.ofTwin)) * twin.samples[n] +
                              multiply(from.ofOriginal + later * (to.ofOriginal - from.ofOriginal),
                                       original.samples[n]);
        }
}

Spectrum noiseColouredAs(const Spectrum& spectrum, double periodSeconds, Random& random)
{
    Spectrum noise(spectrum.size());
    const auto leastHop = toSamples(leastColourStepHz, periodSeconds) + 1;
    const auto hopAt = [&](size_t k)
    { return std::max(leastHop, toSamples(colourStepShare, static_cast<double>(k))); };
    const auto levelAt = [&](size_t k)
    {
        const auto first = k - std::min(k, hopAt(k)), end = std::min(k + hopAt(k), spectrum.size());
        double sum = 0;
        for (auto i = first; i < end; ++i)
            sum += square<double>(spectrum[i].real()) + square<double>(spectrum[i].imag());
        return std::sqrt(sum / static_cast<double>(end - first));
    };

    auto level = levelAt(0);
    for (size_t start = 0; start < noise.size(); start += hopAt(start))
    {
        const auto end = std::min(start + hopAt(start), noise.size());
        const auto step = (levelAt(end) - level) / static_cast<double>(end - start);
        for (auto k = start; k < end; ++k, level += step)
            noise[k] = {static_cast<float>(level * random.uniform(-1, 1)),
                        static_cast<float>(level * random.uniform(-1, 1))};
    }
    return noise;
}

void alternate(Subband& twin, const Subband& original, double phase)
{
    for (size_t n = 0; n < twin.samples.size(); ++n)
    {
        const auto radians = twoPi * static_cast<double>(n) / twin.sampleRate;
        const auto sign =
            std::cos(alternationHz * radians + phase +
                     alternationWanderRadians * std::sin(alternationWanderHz * radians));
        twin.samples[n] = multiply(original.samples[n], {0, static_cast<float>(sign)});
    }
}
} // namespace

std::vector<float> uncorrelatedTwin(std::span<const float> response, double sampleRate,
                                    uint64_t seed)
{
    const PaddedFft fft(sampleRate, 0, static_cast<double>(response.size()) / sampleRate);
    const auto bank = twinBank(fft);
    auto spectrum = fft.transform(response);
    for (size_t k = 0; k < toSamples(twinFullHz, fft.seconds()); ++k)
        spectrum[k] *= static_cast<float>(
            square(sineRise(static_cast<double>(k) / fft.seconds(), twinSilentHz, twinFullHz)));

    Random random(seed);
    const auto phase = random.uniform(0, twoPi);
    auto twin = noiseColouredAs(spectrum, fft.seconds(), random);

    Subband original, band;
    for (const auto& round : twinRounds)
    {
        // A round that leaves out the highs adds only its changes.
        const auto isPartial = round.highestHz < allBandsHz;
        auto next = isPartial ? twin : Spectrum(twin.size());
        for (const auto& filter : bank)
        {
            if (filter.centreHz() > round.highestHz)
                break;
            filter.analyse(spectrum, original);
            filter.analyse(twin, band);
            if (&round == &twinRounds.front() && filter.centreHz() < highestAlternatedHz)
                alternate(band, original, phase);

            const auto before = isPartial ? band.samples : AlignedVector<Complex>();
            conditionTwinBand(
                band, original,
                std::max(round.timeBandwidth / filter.bandwidthHz(), round.shortestCellSeconds),
                round.decorrelates);
            for (size_t n = 0; n < before.size(); ++n)
                band.samples[n] -= before[n];
            filter.addTo(next, band);
        }
        twin = std::move(next);
    }
    return fft.samples(std::move(twin), sampleRate, response.size());
}
} // namespace tailfit
