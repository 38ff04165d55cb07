#include "Playback/OnLocation.h"

#include "Dsp/BandPowers.h"
#include "Dsp/Statistics.h"
#include "Playback/BandGainFilter.h"
#include "Playback/Levelling.h"
#include "Playback/PartsMixing.h"
#include "Playback/PlacedDirect.h"

namespace tailfit
{
namespace
{
/** A tone lifts no band by more than this over the middle one. A higher limit would raise bands
    that a room from a pair of takes does not have. */
constexpr double mostToneLiftDb = 24;

/** Each round corrects what interpolation between the bands' centres left over, by no more than
    the limit in all. More would make a steep edge ring. */
constexpr int numToneRounds = 4;
constexpr double mostToneOvershootDb = 4;

/** The whole sound is levelled below this frequency, which every sample rate has. */
constexpr double highestLevelledHz = 3600;

/** The power gain in each bin, on the scale of pinkLoudness(). */
struct PowerGains
{
    explicit PowerGains(const Response& response)
    {
        const auto& signal = response.signal;
        const PaddedFft fft(signal.sampleRate, 0, signal.seconds());
        const auto [numChannels, unity] = loudnessChannels(response.layout, signal.numChannels());
        binHz = 1 / fft.seconds();
        bins.resize(fft.numBins());
        weights.assign(fft.numBins(), 1);
        for (size_t c = 0; c < numChannels; ++c)
        {
            const auto spectrum = fft.transform(signal.channels[c]);
            for (size_t k = 0; k < bins.size(); ++k)
                bins[k] += squaredMagnitude(spectrum[k]) / static_cast<float>(unity);
        }
    }

    /** The mean in each band after a filter. A band beyond the last bin repeats the one below. */
    LocationBands meansAfter(const LocationBands& filterDb) const
    {
        auto filtered = bins;
        const auto at = [&](size_t band) { return filterDb[std::min(band, numLocationBands - 1)]; };
        forEachBinInBands(bins.size(), binHz,
                          [&](size_t k, size_t band, double share)
                          {
                              filtered[k] *= weights[k] * static_cast<float>(dbToPower(std::lerp(
                                                              at(band), at(band + 1), share)));
                          });

        const auto sums = sumInBands(filtered, binHz, numLocationBands);
        const auto counts = sumInBands(weights, binHz, numLocationBands);
        LocationBands means{};
        for (size_t b = 0; b < numLocationBands; ++b)
            means[b] = counts[b] > 0 || b == 0 ? sums[b] / counts[b] : means[b - 1];
        return means;
    }

    double binHz = 1;
    std::vector<float> bins, weights;
};

double locationShare(const ResponseRequest& request)
{
    double sum = 0;
    for (const auto& [room, share] : heardRooms(request))
        sum += room->location ? share : 0;
    return sum;
}

/** The loudness for pink noise of gains in decibels. */
double levelOfBandsDb(const LocationBands& gainsDb)
{
    double power = 0, weight = 0;
    for (size_t b = 0; bandCentreHz(b) < highestLevelledHz; ++b)
    {
        power += pinkWeight(bandCentreHz(b)) * bandWidthHz(b) * dbToPower(gainsDb[b]);
        weight += pinkWeight(bandCentreHz(b)) * bandWidthHz(b);
    }
    return powerToDb(power / weight);
}

Response wholeOf(ResponseParts parts)
{
    mergeDirectSound(parts);
    return std::move(parts.reverberant);
}

/** What a pair of takes gives before a room's onset comes from their alignment, but an effect may
    start with a swell. Going on to the direct sound's peak would cut its rise, and change its
    level. */
double lateSeconds(const ResponseParts& parts, const ResponseRequest& request)
{
    const auto isRoom = [](const HeardRoom& heard) { return isSpace(heard.room->sound); };
    return std::ranges::all_of(heardRooms(request), isRoom)
               ? parts.onsetSeconds
               : std::min(parts.onsetSeconds, leadSeconds);
}

/** A recording cannot tell its room's colour from its source's, so a blind match is flat. */
std::optional<LocationBands> wantedToneDb(const Room& room)
{
    if (!room.location || room.location->toneDb || room.estimate() == nullptr)
        return room.location ? room.location->toneDb : std::nullopt;
    return LocationBands();
}

/** The draw itself is measured, so the tone is the same for every seed and layout. */
void applyMatchedTone(ResponseParts& parts, const ResponseRequest& request)
{
    auto rooms = heardRooms(request);
    std::erase_if(rooms, [](const HeardRoom& heard) { return !wantedToneDb(*heard.room); });
    if (rooms.empty())
        return;

    const PowerGains drawn(wholeOf(parts));
    const auto own = drawn.meansAfter({});
    LocationBands wantedDb{};
    for (const auto& [room, share] : rooms)
        for (size_t b = 0; b < numLocationBands; ++b)
            wantedDb[b] += share * (wantedToneDb(*room).value().at(b) - powerToDb(own[b] + 1e-30));
    const auto highestDb = median(wantedDb) + mostToneLiftDb;
    for (auto& db : wantedDb)
        db = std::min(db, highestDb);

    auto filterDb = wantedDb;
    for (int round = 0; round < numToneRounds; ++round)
    {
        const auto reached = drawn.meansAfter(filterDb);
        for (size_t b = 0; b < numLocationBands; ++b)
            filterDb[b] =
                std::clamp(filterDb[b] + wantedDb[b] - powerToDb(reached[b] / (own[b] + 1e-30)),
                           wantedDb[b] - mostToneOvershootDb, wantedDb[b] + mostToneOvershootDb);
    }

    const BandGainFilter filter(filterDb, 1, parts.reverberant.signal.sampleRate);
    filter.apply(parts.reverberant.signal);
    filter.apply(parts.direct);
}
} // namespace

void putOnLocation(ResponseParts& parts, const ResponseRequest& request)
{
    const auto share = locationShare(request);
    if (share == 0)
        return;

    placeDirectSound(parts, request);
    const auto delaySeconds = lateSeconds(parts, request);
    applyMatchedTone(parts, request);

    // An array keeps its lead, where the fractional delays of its nearest microphones ring.
    if (!parts.reverberant.layout.as<Sensors>())
        shiftParts(parts, -share * delaySeconds, request.room->model().sampleRate);
}

double locationGain(const ResponseParts& parts, const ResponseRequest& request, double usualGain)
{
    if (locationShare(request) == 0)
        return usualGain;

    auto gainsDb = PowerGains(wholeOf(parts)).meansAfter({});
    for (auto& db : gainsDb)
        db = powerToDb(db + 1e-24);
    const auto ownDb = levelOfBandsDb(gainsDb);

    double db = 0;
    for (const auto& [room, share] : heardRooms(request))
        if (const auto& location = room->location; !location)
            db += share * gainToDb(usualGain);
        else
            db +=
                share *
                ((location->toneDb ? levelOfBandsDb(*location->toneDb) : location->gainDb) - ownDb);
    return dbToGain(db);
}

LocationBands bandPowerGains(const Response& response, std::span<const float> spectrum,
                             double spectrumBinHz)
{
    PowerGains gains(response);
    for (size_t k = 0; k < gains.weights.size(); ++k)
        if (const auto bin = toSamples(static_cast<double>(k) * gains.binHz, 1 / spectrumBinHz);
            bin < spectrum.size())
            gains.weights[k] = spectrum[bin];
    return gains.meansAfter({});
}
} // namespace tailfit
