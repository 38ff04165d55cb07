#include "Playback/Balance.h"

#include "Dsp/BandPowers.h"
#include "Dsp/Maths.h"
#include "Dsp/VectorLoops.h"
#include "Playback/BandGainFilter.h"
#include "Playback/EvenBass.h"
#include "Playback/Levelling.h"

#include <array>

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
    BandGainFilter(gainsDb, amount, rate).apply(spectra, 1 / fft.seconds());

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
    BandGainFilter(gainsDb, amount, rate).apply(parts.direct);
}
} // namespace tailfit
