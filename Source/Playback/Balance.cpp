#include "Playback/Balance.h"

#include "Dsp/Bands.h"
#include "Dsp/Maths.h"
#include "Dsp/VectorLoops.h"
#include "Playback/EvenBass.h"
#include "Playback/Levelling.h"
#include "Synthesis/MinimumPhase.h"

#include <array>
#include <bit>

namespace tailfit
{
namespace
{
/** The bands from 50 Hz to 4 kHz are balanced, and those outside follow the nearest of them. The
    air takes the highest octaves from a large room, and it should keep that darkness. */
constexpr size_t firstBalancedBand = 2, lastBalancedBand = 20;

/** The median level of the factory rooms in those bands after levelling, smoothed. */
constexpr std::array<double, lastBalancedBand - firstBalancedBand + 1> typicalLevelsDb{
    -0.5, 1, 2, 2.5, 2.5, 2.5, 2.5, 2.5, 2.5, 2.3, 2.2, 2, 1.8, 1.6, 1.3, 0.7, 0, -1, -2};

/** How far a band may lie from the typical level. These are the widest corridors that held the
    factory rooms within 7 LU on 18 clips of speech and drums. The bass has a narrower one, because
    a kick drum has nearly all its loudness at one pitch. */
constexpr double corridorDb = 2.5, bassCorridorDb = 0.5;
constexpr size_t lastBassBand = 3;

/** A direct sound lacks far less bass than a cap gun's reverberation, and would boom with more. */
constexpr double maxDirectBalanceDb = 12;

/** Each round changes the room's loudness, and with it every band's relative level. */
constexpr int numBalanceRounds = 8;

/** The filter is designed on a transform at least this long, which resolves the 25 Hz bands. */
constexpr double balanceFilterSeconds = 0.16;

/** The direct sound is lengthened to this, so that the filter can ring out. */
constexpr double balancedDirectSeconds = 0.06;

/** Calls visit(bin, band, share) for each bin. The bin belongs to the next band by that share. */
template <typename Visit>
void forEachBinInBands(size_t numBins, double binHz, Visit visit)
{
    size_t bin = 0;
    for (size_t band = 0; bin < numBins; ++band)
    {
        const auto lowHz = bandCentreHz(band), highHz = bandCentreHz(band + 1);
        for (; bin < numBins && binHz * static_cast<double>(bin) < highHz; ++bin)
            visit(bin, band, (binHz * static_cast<double>(bin) - lowHz) / (highHz - lowHz));
    }
}

struct BandPower
{
    double mean = 0, loudness = 0;
};

std::vector<BandPower> bandPowersOf(std::span<const Spectrum> channels, double binHz)
{
    // Powers are summed in groups of bins first, because the weights are slow to evaluate.
    constexpr double groupHz = 3;
    const auto groupSize = std::max<size_t>(static_cast<size_t>(groupHz / binHz), 1);
    std::vector<float> groups(channels.front().size() / groupSize);
    for (const auto& spectrum : channels)
        for (size_t group = 0; group < groups.size(); ++group)
            groups[group] += static_cast<float>(
                vectorLoops().sumOfSquares(
                    reinterpret_cast<const float*>(&spectrum[group * groupSize]), 2 * groupSize) /
                static_cast<double>(groupSize));

    const auto stepHz = binHz * static_cast<double>(groupSize);
    std::vector<BandPower> powers(numBandsAt(2 * stepHz * static_cast<double>(groups.size())) + 2);
    std::vector<double> counts(powers.size(), 1e-9);
    forEachBinInBands(
        groups.size(), stepHz,
        [&](size_t group, size_t band, double share)
        {
            const auto weight = stepHz * pinkWeight(stepHz * static_cast<double>(group));
            for (const auto& [b, part] : {std::pair{band, 1 - share}, {band + 1, share}})
            {
                powers.at(b).mean += part * groups[group];
                powers[b].loudness += part * weight * groups[group];
                counts[b] += part;
            }
        });
    for (size_t b = 0; b < powers.size(); ++b)
        powers[b].mean /= counts[b];
    return powers;
}

std::vector<double> balancingGainsDb(std::span<const BandPower> powers, size_t lastBand,
                                     double maxBalanceDb)
{
    std::vector<double> gainsDb(powers.size()), departures(powers.size());
    for (int round = 0; round < numBalanceRounds; ++round)
    {
        double loudness = 1e-300;
        for (size_t b = 0; b < powers.size(); ++b)
            loudness += powers[b].loudness * dbToPower(gainsDb[b]);
        for (auto b = firstBalancedBand; b <= lastBand; ++b)
            departures[b] = powers[b].mean / loudness *
                            dbToPower(gainsDb[b] - typicalLevelsDb[b - firstBalancedBand]);

        // Above the bass, a single band may stand out: that is the room's character.
        for (auto b = firstBalancedBand; b <= lastBand; ++b)
        {
            const auto isBass = b <= lastBassBand;
            const auto neighbours = (departures[b - 1] + departures[std::min(b + 1, lastBand)]) / 2;
            const auto db = powerToDb(isBass ? departures[b] : (departures[b] + neighbours) / 2);
            const auto limitDb = isBass ? bassCorridorDb : corridorDb;
            gainsDb[b] = std::clamp(gainsDb[b] + std::clamp(db, -limitDb, limitDb) - db,
                                    -maxBalanceDb, maxBalanceDb);
        }
        for (size_t b = 0; b < gainsDb.size(); ++b)
            gainsDb[b] = gainsDb[std::clamp(b, firstBalancedBand, lastBand)];
    }
    return gainsDb;
}

/** A minimum-phase filter with the given gains at the bands' centres. */
class BalanceFilter
{
public:
    BalanceFilter(std::span<const double> gainsDb, double amount, double sampleRate)
    {
        const RealFft fft(std::bit_ceil(toSamples(balanceFilterSeconds, sampleRate)));
        stepHz = sampleRate / static_cast<double>(fft.size());
        gains.resize(fft.numBins());
        forEachBinInBands(gains.size(), stepHz,
                          [&](size_t k, size_t band, double share)
                          {
                              const auto at = [&](size_t b)
                              { return gainsDb[std::min(b, gainsDb.size() - 1)]; };
                              const auto db = amount * std::lerp(at(band), at(band + 1), share);
                              gains[k] = static_cast<float>(db * std::numbers::ln10 / 20);
                          });
        makeMinimumPhase(gains, fft);
        for (auto& gain : gains)
            gain = std::polar(std::exp(gain.real()), gain.imag());
    }

    void apply(std::span<Spectrum> spectra, double binHz) const
    {
        const auto numBins = spectra.front().size();
        const auto step = binHz / stepHz;
        constexpr size_t blockSize = 1024;
        std::array<Complex, blockSize> block;
        for (size_t first = 0; first < numBins; first += blockSize)
        {
            const auto count = static_cast<int>(std::min(blockSize, numBins - first));
            const auto start = static_cast<double>(first) * step;
            for (int k = 0; k < count;)
            {
                // The gain is linear up to the next of the filter's own bins.
                const auto position = start + k * step;
                const auto i = std::min(static_cast<ptrdiff_t>(position), std::ssize(gains) - 2);
                const auto along = position - static_cast<double>(i);
                const auto end =
                    std::clamp(k + static_cast<int>((1 - along) / step) + 1, k + 1, count);
                const auto rise = gains[i + 1] - gains[i], slope = static_cast<float>(step) * rise;
                for (auto gain = gains[i] + static_cast<float>(along) * rise; k < end;
                     ++k, gain += slope)
                    block[k] = gain;
            }
            for (auto& spectrum : spectra)
                vectorLoops().multiply(&spectrum[first], block.data(), 1, &spectrum[first], count);
        }
    }

private:
    double stepHz = 1;
    AlignedVector<Complex> gains;
};
} // namespace

void balance(ResponseParts& parts, double amount, double limitDb)
{
    if (!(amount > 0))
        return;

    auto& signal = parts.reverberant.signal;
    const auto rate = signal.sampleRate;
    const PaddedFft fft(rate, -leadSeconds, signal.seconds());
    std::vector<Spectrum> spectra;
    spectra.reserve(signal.numChannels());
    for (const auto& channel : signal.channels)
        spectra.push_back(fft.transform(channel));

    const auto numHeard = loudnessChannels(parts.reverberant.layout, spectra.size()).first;
    const auto powers = bandPowersOf(std::span(spectra).first(numHeard), 1 / fft.seconds());
    const auto lastBand = std::min(lastBalancedBand, numBandsAt(rate) - 2);
    auto gainsDb = balancingGainsDb(powers, lastBand, limitDb);
    BalanceFilter(gainsDb, amount, rate).apply(spectra, 1 / fft.seconds());

    // Ambisonic directions do not share the notches of W, and would boom with the gains that fill
    // them.
    for (const auto group :
         {std::span(spectra).first(numHeard), std::span(spectra).subspan(numHeard)})
        if (!group.empty())
            evenBass(group, fft, signal.seconds(), amount);
    for (size_t c = 0; c < spectra.size(); ++c)
        signal.channels[c] = fft.samples(std::move(spectra[c]), rate, signal.channels[c].size());

    for (auto& db : gainsDb)
        db = std::min(db, maxDirectBalanceDb);
    const BalanceFilter filter(gainsDb, amount, rate);
    const auto directLength =
        std::max(parts.direct.numSamples(), toSamples(balancedDirectSeconds, rate));
    const PaddedFft shortFft(rate, -leadSeconds, static_cast<double>(directLength) / rate);
    for (auto& channel : parts.direct.channels)
    {
        auto spectrum = shortFft.transform(channel);
        filter.apply({&spectrum, 1}, 1 / shortFft.seconds());
        channel = shortFft.samples(std::move(spectrum), rate, directLength);
    }
}
} // namespace tailfit
