#include "Augment/RoomPrototype.h"

#include "Analysis/RoomAcoustics.h"
#include "Dsp/Error.h"
#include "Model/DecayCurve.h"
#include "Playback/ResponseMaker.h"
#include "Space/Channels.h"
#include "Space/Spatialise.h"

#include <numeric>
#include <utility>

namespace tailfit
{
namespace
{
/** Outside this range a measurement holds more of its own noise than of the room, so the nearest
    band inside stands in. */
constexpr double lowestTrustedHz = 100, highestTrustedHz = 12000;

/** A band is taken to be faulty if its T30 is further than this factor from the room's middle. */
constexpr double mostT30Spread = 3;

/** An octave's direct ratio stays this near to the room's middle. More is mostly a source that had
    a notch towards the microphone. */
constexpr double mostRatioSpreadDb = 12;

/** A room with no direct sound, such as a chamber, gets the lower of these. */
constexpr double lowestOwnRatioDb = -18, highestOwnRatioDb = 22;

/** So much of a draw holds nearly all of any room's energy. */
constexpr double longestMeasuredSeconds = 3;

/** A band's onset becomes a slope whose T60 is this many times its length. Its energy then comes
    as early on average. */
constexpr double onsetT60Factor = 7, shortestOnsetT60Seconds = 0.03;

/** Later ones are left to the random image sources. Each one more slows the draw of an array. */
constexpr size_t mostPrototypeReflections = 12;

/** No reflection takes more of an octave's reverberant energy than this. */
constexpr double mostReflectionShareDb = -6;

double bandWidthHz(size_t band)
{
    return bandCentreHz(band + 1) - bandCentreHz(band);
}

BandDecay plainBand(double t60Seconds)
{
    return {{{sixtyDecibels / t60Seconds, t60Seconds}}};
}

double medianOfMiddleOctaves(const OctaveLevelsDb& levelsDb)
{
    std::array middle{levelsDb[3], levelsDb[4], levelsDb[5], levelsDb[6], levelsDb[7]};
    std::ranges::sort(middle);
    return middle[2];
}

/** Returns for each band of the new rooms the nearest of the channel's that can be trusted. */
std::vector<size_t> sourceBands(const RoomModel& model, size_t count)
{
    std::vector<size_t> trusted;
    const auto& bands = model.channels.front().bands;
    for (size_t b = 0; b < bands.size(); ++b)
        if (const auto hz = bandCentreHz(b);
            hz >= lowestTrustedHz && hz <= std::min(highestTrustedHz, 0.45 * model.sampleRate) &&
            DecayCurve(bands[b]).t30Seconds() > 0)
            trusted.push_back(b);

    std::vector<size_t> sources;
    for (size_t b = 0; b < count && !trusted.empty(); ++b)
        sources.push_back(std::ranges::min(
            trusted, {}, [b](size_t other) { return std::max(b, other) - std::min(b, other); }));
    return sources;
}

/** The mean energy of an octave's bands. */
OctaveLevelsDb reverberantLevels(const ChannelModel& channel, std::span<const size_t> sources)
{
    OctaveLevelsDb sums{}, counts{}, levelsDb{};
    for (size_t b = 0; b < sources.size(); ++b)
    {
        sums[octaveOfBand(b)] += DecayCurve(channel.bands[sources[b]]).totalEnergy();
        counts[octaveOfBand(b)] += 1;
    }
    for (size_t octave = 0; octave < numOctaves; ++octave)
        levelsDb[octave] = counts[octave] > 0 ? powerToDb(sums[octave] / counts[octave])
                                              : levelsDb[std::max<size_t>(octave, 1) - 1];
    return levelsDb;
}

/** A draw shows the direct sound alike however a room stores it. */
ChannelAcoustics measuredDraw(const Room& room, double sampleRate)
{
    // The octave at the output's Nyquist frequency needs twice its rate.
    const ResponseTarget target{.layout = Layout::mono,
                                .sampleRate = std::min(room.model().sampleRate, 2 * sampleRate),
                                .longestSeconds = longestMeasuredSeconds};
    const auto drawn = makeResponse(room, Controls::asMeasured(), target);
    return analyseResponse(drawn.signal, {false, false, false}).channels.front();
}

OctaveLevelsDb levelsOverDirect(const ChannelAcoustics& measured)
{
    auto known = measured.octaves;
    std::erase_if(known,
                  [](const BandAcoustics& band) {
                      return !band.directToReverberantDb || band.hz < lowestTrustedHz ||
                             band.hz > highestTrustedHz;
                  });

    OctaveLevelsDb ratiosDb{};
    for (size_t octave = 0; octave < numOctaves && !known.empty(); ++octave)
    {
        const auto distance = [&](const BandAcoustics& band)
        { return std::abs(std::log(band.hz / octaveCentreHz(octave))); };
        ratiosDb[octave] = -*std::ranges::min_element(known, {}, distance)->directToReverberantDb;
    }

    const auto middle = medianOfMiddleOctaves(ratiosDb);
    for (auto& ratio : ratiosDb)
        ratio = std::clamp(ratio, middle - mostRatioSpreadDb, middle + mostRatioSpreadDb);
    return ratiosDb;
}

std::vector<Reflection> strongestReflections(const ChannelModel& channel,
                                             const OctaveLevelsDb& reverberantDb)
{
    std::vector<Reflection> kept;
    for (auto reflection : channel.reflections)
    {
        reflection.seconds -= channel.reflections.front().seconds;
        if (reflection.seconds <= directSeconds)
            continue;
        for (size_t octave = 0; octave < numOctaves; ++octave)
            reflection.gainsDb[octave] = static_cast<float>(std::min(
                reflection.gainsDb[octave] - reverberantDb[octave], mostReflectionShareDb));
        reflection.pulses.clear();
        kept.push_back(std::move(reflection));
    }

    const auto strength = [](const Reflection& reflection)
    { return std::accumulate(&reflection.gainsDb[4], &reflection.gainsDb[8], 0.0); };
    std::ranges::stable_sort(kept, std::greater(), strength);
    kept.resize(std::min(kept.size(), mostPrototypeReflections));
    return kept;
}

/** Returns the band from time zero, with what its onset holds beside the direct sound as a slope.
 */
BandDecay withoutOnset(BandDecay band)
{
    const auto energy = std::exchange(band.onsetEnergy, 0);
    const auto t60 =
        std::max(onsetT60Factor * std::exchange(band.startSeconds, 0), shortestOnsetT60Seconds);
    if (energy > 0)
        band.slopes.push_back(
            {energy / DecayCurve({{{1, t60}}, band.envelopes}).totalEnergy(), t60});
    return band;
}

void addBands(RoomPrototype& prototype, const RoomModel& model, std::span<const size_t> sources)
{
    std::vector<double> times;
    for (const auto source : sources)
    {
        auto& band =
            prototype.bands.emplace_back(withoutOnset(model.channels.front().bands[source]));
        const DecayCurve curve(band);
        scalePower(band, 1 / curve.totalEnergy());
        times.push_back(curve.t30Seconds());
    }

    auto sorted = times;
    std::ranges::sort(sorted);
    const auto middle = sorted[sorted.size() / 2];
    for (size_t b = 0; b < times.size(); ++b)
    {
        const auto seconds = std::clamp(times[b], middle / mostT30Spread, middle * mostT30Spread);
        if (seconds != times[b])
            prototype.bands[b] = plainBand(seconds);
        prototype.bandT30Seconds.push_back(seconds);
    }
}
} // namespace

RoomPrototype withPlainDecay(RoomPrototype prototype, double spreadShare)
{
    for (auto& seconds : prototype.bandT30Seconds)
        seconds = prototype.t30Seconds * std::pow(seconds / prototype.t30Seconds, spreadShare);
    std::ranges::transform(prototype.bandT30Seconds, prototype.bands.begin(), plainBand);
    for (auto& level : prototype.reverberantDb)
        level = std::lerp(-prototype.directRatioDb, level, spreadShare);
    prototype.reflections.clear();
    prototype.early.riseStartSeconds = prototype.early.riseEndSeconds = 0;
    return prototype;
}

double levelAt(const OctaveLevelsDb& levelsDb, double hz)
{
    const auto place =
        std::clamp(std::log2(std::max(hz, 1.0) / octaveCentreHz(0)), 0.0, numOctaves - 1.0);
    const auto below = std::min(static_cast<size_t>(place), numOctaves - 2);
    return std::lerp(levelsDb[below], levelsDb[below + 1], place - static_cast<double>(below));
}

double broadbandT30Seconds(std::span<const double> bandT30Seconds, const OctaveLevelsDb& levelsDb,
                           double directRatioDb)
{
    BandDecay whole;
    for (size_t b = 0; b < bandT30Seconds.size(); ++b)
    {
        const auto energy = bandWidthHz(b) * dbToPower(levelAt(levelsDb, bandCentreHz(b)));
        whole.slopes.push_back({energy * sixtyDecibels / bandT30Seconds[b], bandT30Seconds[b]});
        whole.onsetEnergy += energy * dbToPower(directRatioDb);
    }
    return DecayCurve(whole).t30Seconds();
}

RoomPrototype prototypeOf(const Room& room, double sampleRate)
{
    if (!isSpace(room.sound))
        throw Error("'" + room.info.name + "' is an effect or a filter, and not a room");

    auto model = spatialise({room.model()}, {Layout::mono}).model;
    auto& channel = model.channels.front();
    separateDirect(channel);
    const auto sources = sourceBands(model, numBandsAt(sampleRate));
    if (sources.empty())
        throw Error("'" + room.info.name + "' has no reverberation");

    RoomPrototype prototype{.early = model.early};
    addBands(prototype, model, sources);
    prototype.reflections = strongestReflections(channel, reverberantLevels(channel, sources));
    prototype.reverberantDb = levelsOverDirect(measuredDraw(room, sampleRate));

    double energy = 0, widthHz = 0;
    for (size_t b = 0; bandCentreHz(b) < sampleRate / 2; ++b)
    {
        energy += bandWidthHz(b) * dbToPower(levelAt(prototype.reverberantDb, bandCentreHz(b)));
        widthHz += bandWidthHz(b);
    }
    const auto ratioDb = -powerToDb(energy / widthHz);
    prototype.directRatioDb = std::clamp(ratioDb, lowestOwnRatioDb, highestOwnRatioDb);
    for (auto& level : prototype.reverberantDb)
        level += ratioDb - prototype.directRatioDb;
    prototype.t30Seconds = broadbandT30Seconds(prototype.bandT30Seconds, prototype.reverberantDb,
                                               prototype.directRatioDb);
    return prototype;
}
} // namespace tailfit
