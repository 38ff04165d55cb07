#include "Playback/OnLocation.h"

#include "Dsp/BandPowers.h"
#include "Dsp/Statistics.h"
#include "Playback/BandGainFilter.h"
#include "Playback/Levelling.h"
#include "Playback/PartsMixing.h"
#include "Space/Channels.h"
#include "Space/Spatialise.h"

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

struct HeardRoom
{
    const Room* room;
    double share;
};

std::vector<HeardRoom> heardRooms(const ResponseRequest& request)
{
    const auto amount = request.morphAmount();
    std::vector<HeardRoom> rooms{{request.room.get(), 1 - amount}, {request.partner.get(), amount}};
    std::erase_if(rooms, [](const HeardRoom& heard) { return heard.share <= 0; });
    return rooms;
}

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

Response wholeOf(ResponseParts parts)
{
    mergeDirectSound(parts);
    return std::move(parts.reverberant);
}

/** The loudness of a model's direct sound over that of its reverberation, for pink noise. */
double directRatioOf(const RoomModel& room)
{
    const auto riseSeconds = (room.early.riseStartSeconds + room.early.riseEndSeconds) / 2;
    const auto numHeard = loudnessChannels(room.layout, room.channels.size()).first;
    double direct = 1e-100, reverberant = 1e-100;
    for (const auto& channel : std::span(room.channels).first(numHeard))
        for (size_t b = 0; b < channel.bands.size(); ++b)
        {
            const auto& band = channel.bands[b];
            const auto weight = pinkWeight(bandCentreHz(b)) * bandWidthHz(b);
            direct += weight * band.onsetEnergy;
            if (hasAddedDirect(channel))
                direct += weight * dbToPower(channel.reflections.front().gainsDb[octaveOfBand(b)]);
            reverberant +=
                weight * DecayCurve(band).remaining(std::max(riseSeconds, band.startSeconds));
        }
    return direct / reverberant;
}

bool hasFlatDirect(const HeardRoom& heard)
{
    const auto& channel = heard.room->model().channels.front();
    return heard.room->estimate() != nullptr && hasAddedDirect(channel) &&
           channel.reflections.front().gainsDb == Reflection().gainsDb;
}

/** Returns the direct sound in the centre speaker, or else in the front pair. */
Signal centredDirect(const ResponseParts& parts, std::span<const HeardRoom> rooms)
{
    const auto& layout = parts.reverberant.layout;
    const auto rate = parts.reverberant.signal.sampleRate;
    auto pulse = *std::ranges::max_element(
        parts.direct.channels, {}, [](const auto& samples) { return sumOfSquares(samples); });

    // A drawn pulse has the model's bandwidth, and may lie between two samples.
    if (std::ranges::all_of(rooms, hasFlatDirect))
    {
        pulse.assign(toSamples(parts.onsetSeconds, rate) + 1, 0);
        pulse.back() = 1;
    }

    auto direct = Signal::silence(rate, parts.direct.numChannels(), pulse.size());
    const auto centre = channelWith(SpeakerRole::centre, layout);
    const auto front = frontPairOf(layout);
    direct.channels[centre.value_or(front.left)] = pulse;
    direct.channels[centre.value_or(front.right)] = pulse;
    return direct;
}

void placeDirectSound(ResponseParts& parts, const ResponseRequest& request)
{
    const auto rooms = heardRooms(request);
    const auto& layout = parts.reverberant.layout;
    double share = 0, ratio = 1;
    for (const auto& [room, part] : rooms)
    {
        const auto isAsMeasured = room->estimate() == nullptr && room->model().layout == layout;
        if (!std::holds_alternative<Modelled>(room->sound) || isFilter(room->sound))
            return;
        share += room->location && !isAsMeasured ? part : 0;
        ratio *= std::pow(directRatioOf(room->model()), part);
    }

    // Microphones and Ambisonics hear the source where it is.
    if (share == 0 || !pickupFor(layout, request.controls).isPlain() ||
        !(isPlayable(layout) || layout == Layout::trueStereo) || isAmbisonic(layout))
        return;

    const auto centred = centredDirect(parts, rooms);
    const auto gain = std::sqrt(ratio * pinkLoudness(parts.reverberant.signal, layout) /
                                (pinkLoudness(centred, layout) + 1e-100));
    for (auto& channel : parts.direct.channels)
        scaleGain(channel, 1 - share);
    addScaled(parts.direct, centred, share * gain);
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

bool hasLocation(const ResponseRequest& request)
{
    return request.room->location || (request.partner && request.partner->location);
}

void putOnLocation(ResponseParts& parts, const ResponseRequest& request)
{
    if (!hasLocation(request))
        return;

    placeDirectSound(parts, request);
    applyMatchedTone(parts, request);
    shiftParts(parts, -std::min(parts.onsetSeconds, leadSeconds), request.room->model().sampleRate);
}

double locationGain(const ResponseParts& parts, const ResponseRequest& request, double usualGain)
{
    if (!hasLocation(request))
        return usualGain;

    const auto gains = PowerGains(wholeOf(parts)).meansAfter({});
    double power = 0, weight = 0;
    for (size_t b = 0; bandCentreHz(b) < highestLevelledHz; ++b)
    {
        power += pinkWeight(bandCentreHz(b)) * bandWidthHz(b) * gains[b];
        weight += pinkWeight(bandCentreHz(b)) * bandWidthHz(b);
    }

    const auto wholeGain = levellingGain(power / weight, 0);
    double gain = 1;
    for (const auto& [room, share] : heardRooms(request))
        if (!room->location)
            gain *= std::pow(usualGain, share);
        else if (!room->location->toneDb)
            gain *= std::pow(wholeGain * dbToGain(room->location->gainDb), share);
    return gain;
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

std::optional<Background> playedBackground(const ResponseRequest& request)
{
    // Two backgrounds are unrelated, so their powers add.
    std::optional<Background> sum;
    LocationBands correlated{};
    auto isStereo = false;
    for (const auto& [room, share] : heardRooms(request))
    {
        if (!room->location || !room->location->background)
            continue;

        const auto& own = *room->location->background;
        auto& played = sum ? *sum : sum.emplace();
        isStereo |= own.coherence.has_value();
        for (size_t b = 0; b < numLocationBands; ++b)
        {
            played.powers[b] += share * own.powers[b];
            correlated[b] += share * own.powers[b] * (own.coherence ? own.coherence->at(b) : 1);
        }
        for (const auto& line : own.hum)
            played.hum.push_back({line.hz, share * line.power});
    }

    if (sum && isStereo)
    {
        for (size_t b = 0; b < numLocationBands; ++b)
            correlated[b] /= sum->powers[b] + 1e-300;
        sum->coherence = correlated;
    }
    return sum;
}
} // namespace tailfit
