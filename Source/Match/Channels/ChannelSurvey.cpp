#include "Match/Channels/ChannelSurvey.h"

#include "Dsp/Maths.h"
#include "Dsp/Resample.h"
#include "Dsp/Statistics.h"
#include "Match/Blind/SegmentEstimate.h"
#include "Match/Channels/Mixes.h"
#include "Match/Channels/TrackName.h"

namespace tailfit
{
namespace
{
/** A channel is live in an excerpt if it sounds for this long, and for this share of the time that
    the busiest does. Lower limits let in crosstalk and switched tone, and higher ones lose a boom
    in a noisy place. */
constexpr double minLiveSeconds = 0.5, minLiveShare = 0.2;

/** The regressor's clarity and direct ratio mean little for a sound with no room at all, so a
    channel that is surely dry counts as this much closer. */
constexpr double drynessBonusDb = 10;

/** If the levels of two microphones correlate by the first of these, one that reaches the second
    with no other hears something else, such as a radio link or playback. */
constexpr double sameSceneCorrelation = 0.5, otherSceneCorrelation = 0.25;

/** The sides of a stereo pair are equally close, and hear the reverberation equally loud. The two
    differences may add up to this. With speech in 58 measured stereo rooms, 57 pairs are under it,
    and every boom with a simulated lavalier is over it. Among more microphones, two are more often
    alike by chance. */
constexpr double maxPairMismatchDb = 7.5, maxPairMismatchAmongManyDb = 4;

/** The balance of a stereo pair moves by less than this. A lower limit parts a pair with a talker
    on each side, and a higher one joins two people's lavaliers. */
constexpr double maxPairSpreadDb = 14;

/** Of two copies, as of a track and its safety track, this prefers the louder. */
constexpr double preferencePerDb = 1e-3;

/** The lavalier of someone who is silent is quieter than a close microphone by the first of these.
    If it is by the second, the boom may be fairly close itself, though less so than the closest by
    the third. Lower limits pass over a quiet boom, and higher ones keep an idle lavalier. */
constexpr double idleBelowCloseDb = 6, surelyIdleBelowCloseDb = 12, minBoomBeyondClosestDb = 3;

/** Two microphones hear all talkers alike if one's level explains this much of the other's. In 29
    simulated scenes, a boom explains 0.87 or more of an idle lavalier, and from 0.27 to 0.83 of
    the first actor's. */
constexpr double sameTalkersShare = 0.8;

/** In the choice of a dry take, each decibel of the recording that a microphone hears directly
    counts as this much closeness. The wearer who says most wins, but of one talker's microphones
    the closest. */
constexpr double closenessPerExplainedDb = 4;

/** Another actor reaches a lavalier at least this much weaker than its wearer. */
constexpr double leastBleedDb = 6;

/** The regressor needs this much of a talker. With less, it is given the whole excerpt. */
constexpr double minFavouredSeconds = 1;

constexpr double inaudibleChannelDb = -30;

/** Keeps the channels that pass a test, or all of them if none does. */
template <typename Test>
void narrowTo(std::vector<size_t>& candidates, const Test& passes)
{
    if (std::ranges::any_of(candidates, passes))
        std::erase_if(candidates, [&](size_t c) { return !passes(c); });
}

/** Joins the frames that are marked, unless they are too few. */
std::vector<float> favouredSound(const std::vector<float>& samples,
                                 const std::vector<bool>& isMarked)
{
    const auto length = toSamples(LevelTrack::frameSeconds, matchRate);
    std::vector<float> joined;
    for (size_t n = 0; n < std::min(samples.size(), isMarked.size() * length); ++n)
        if (isMarked[n / length])
            joined.push_back(samples[n]);
    if (joined.size() < toSamples(minFavouredSeconds, matchRate) || sumOfSquares(joined) <= 0)
        return samples;
    return joined;
}

double closenessDbOf(std::span<const float> samples)
{
    const auto estimate = estimateSegment(samples);
    const auto middleBands = std::span(estimate.bands).subspan(1, 5);
    double sum = 0;
    for (const auto& band : middleBands)
        sum += (band.values[1].mean + band.values[2].mean) / 2;
    return sum / static_cast<double>(middleBands.size()) +
           drynessBonusDb * std::max(std::tanh(estimate.dryness / 2), 0.0);
}

/** Returns the first difference where a frame is marked. It whitens the sound, without which the
    bass of any two microphones would be alike. */
std::vector<float> whitenedFrames(const std::vector<float>& samples,
                                  const std::vector<bool>& isMarked)
{
    const auto length = toSamples(LevelTrack::frameSeconds, matchRate);
    std::vector<float> whitened;
    for (size_t n = 1; n < isMarked.size() * length; ++n)
        if (isMarked[n / length])
            whitened.push_back(n < samples.size() ? samples[n] - samples[n - 1] : 0);
    return whitened;
}
} // namespace

Excerpt::Excerpt(std::vector<Signal> sounds) : channels(std::move(sounds))
{
    double seconds = 0;
    for (const auto& channel : channels)
        seconds = std::max(seconds, channel.seconds());

    // Every rate must give the same number of frames.
    const auto numFrames = std::floor(seconds / LevelTrack::frameSeconds);
    for (auto& channel : channels)
    {
        auto& samples = channel.channels.front();
        samples.resize(toSamples(numFrames * LevelTrack::frameSeconds, channel.sampleRate));
        levels.emplace_back(samples, channel.sampleRate);
    }
}

double Excerpt::soundingSeconds() const
{
    double most = 0;
    for (const auto& channel : levels)
        most = std::max(most, channel.soundingSeconds());
    return most;
}

void ChannelSurvey::add(const Excerpt& excerpt, const Progress& progress)
{
    const auto leastSeconds = std::max(minLiveSeconds, minLiveShare * excerpt.soundingSeconds());
    std::vector<size_t> live;
    std::vector<bool> anySounds(excerpt.levels.front().sounds.size());
    for (size_t c = 0; c < channels.size(); ++c)
    {
        const auto& levels = excerpt.levels[c];
        channels[c].levels.append(levels);
        channels[c].sampleRate = excerpt.channels[c].sampleRate;
        if (levels.soundingSeconds() < leastSeconds || excerpt.channels[c].seconds() < 1)
            continue;
        live.push_back(c);
        for (size_t t = 0; t < anySounds.size(); ++t)
            anySounds[t] = anySounds[t] || levels.sounds[t];
    }

    std::vector<std::vector<float>> sounds, whitened;
    for (const auto c : live)
    {
        progress.report(0, "Choosing a channel");
        sounds.push_back(std::move(resample(excerpt.channels[c], matchRate).channels.front()));
        whitened.push_back(whitenedFrames(sounds.back(), anySounds));
    }

    const auto isMix = findMixes(whitened);
    std::vector<LevelTrack> unmixed;
    for (size_t i = 0; i < live.size(); ++i)
        if (!isMix[i])
            unmixed.push_back(excerpt.levels[live[i]]);

    for (size_t i = 0; i < live.size(); ++i)
    {
        progress.report(static_cast<double>(i) / static_cast<double>(live.size()),
                        "Choosing a channel");
        auto& channel = channels[live[i]];
        if (isMix[i])
            ++channel.numAsMix;
        else if (sumOfSquares(sounds[i]) > 0)
        {
            const auto weight = excerpt.levels[live[i]].meanPower();
            const auto place =
                std::count(isMix.begin(), isMix.begin() + static_cast<ptrdiff_t>(i), false);
            const auto isFavoured = favouredFrames(unmixed, static_cast<size_t>(place));
            channel.weightedCloseness +=
                weight * closenessDbOf(favouredSound(sounds[i], isFavoured));
            channel.weights += weight;
            ++channel.numAsMicrophone;
        }
    }
}

std::vector<size_t> ChannelSurvey::microphones() const
{
    std::vector<size_t> found;
    for (size_t c = 0; c < channels.size(); ++c)
        if (channels[c].numAsMicrophone > channels[c].numAsMix)
            found.push_back(c);

    std::vector<double> bestCorrelations(channels.size());
    for (const auto a : found)
        for (const auto b : found)
            if (a != b)
                bestCorrelations[a] =
                    std::max(bestCorrelations[a],
                             LevelRelation(channels[a].levels, channels[b].levels).correlation);
    if (std::ranges::max(bestCorrelations) > sameSceneCorrelation)
        std::erase_if(found, [&](size_t c) { return bestCorrelations[c] < otherSceneCorrelation; });
    return found;
}

/** A microphone is close if it is more like the closest than like the most distant. */
double ChannelSurvey::closeFromDb(const std::vector<size_t>& all) const
{
    const auto [distant, closest] =
        std::ranges::minmax(all, {}, [&](size_t c) { return channels[c].closenessDb(); });
    return (channels[distant].closenessDb() + channels[closest].closenessDb()) / 2;
}

/** It is set for a voice at the chest, so it hears faintly what the boom hears well. */
bool ChannelSurvey::isIdleLavalier(size_t channel, const std::vector<size_t>& all) const
{
    const auto& levels = channels[channel].levels;
    const auto louderDb = [&](size_t c)
    { return powerToDb(channels[c].levels.meanPower()) - powerToDb(levels.meanPower()); };

    auto limitDb = closeFromDb(all), closestDb = limitDb;
    double belowCloseDb = 0;
    for (const auto c : all)
        if (channels[c].closenessDb() >= limitDb)
        {
            closestDb = std::max(closestDb, channels[c].closenessDb());
            belowCloseDb = std::max(belowCloseDb, louderDb(c));
        }
    if (belowCloseDb > surelyIdleBelowCloseDb)
        limitDb = std::max(limitDb, closestDb - minBoomBeyondClosestDb);

    const auto mayBeBoom = [&](size_t c)
    {
        return louderDb(c) > 0 && channels[c].closenessDb() < limitDb &&
               channels[c].numAsMix == 0 &&
               LevelRelation(channels[c].levels, levels).explainedShare > sameTalkersShare;
    };
    return belowCloseDb > idleBelowCloseDb && std::ranges::any_of(all, mayBeBoom);
}

size_t ChannelSurvey::roomMicrophone(std::vector<size_t> candidates,
                                     const std::vector<size_t>& all) const
{
    narrowTo(candidates, [&](size_t c) { return TrackName(channels[c].name).isBoom(); });
    narrowTo(candidates, [&](size_t c) { return !isIdleLavalier(c, all); });
    const auto merit = [&](size_t c) {
        return preferencePerDb * powerToDb(channels[c].levels.meanPower()) -
               channels[c].closenessDb();
    };
    return std::ranges::max(candidates, {}, merit);
}

size_t ChannelSurvey::closestMicrophone(std::vector<size_t> candidates,
                                        const std::vector<size_t>& taken) const
{
    const auto limitDb = closeFromDb(microphones());
    narrowTo(candidates, [&](size_t c) { return channels[c].closenessDb() >= limitDb; });

    // A microphone has the frames in which it is nearly as loud, for its gain, as any other is.
    std::vector<double> peaksDb(channels.size());
    for (const auto c : candidates)
        peaksDb[c] = quantile(channels[c].levels.levelsDb, 0.95);
    const auto shareHeardBy = [&](size_t own)
    {
        const auto& sounds = channels[taken.front()].levels.sounds;
        double heard = 1;
        for (size_t t = 0; t < sounds.size(); ++t)
        {
            const auto levelDb = [&](size_t c)
            { return channels[c].levels.levelsDb[t] - peaksDb[c]; };
            const auto loudest = std::ranges::max(candidates, {}, levelDb);
            heard += sounds[t] && levelDb(own) > levelDb(loudest) - leastBleedDb ? 1 : 0;
        }
        return heard / static_cast<double>(sounds.size());
    };
    const auto merit = [&](size_t c)
    {
        const auto& levels = channels[c].levels;
        const auto share = taken.empty() ? 1 : shareHeardBy(c);
        return channels[c].closenessDb() + closenessPerExplainedDb * powerToDb(share) +
               preferencePerDb * powerToDb(levels.meanPower());
    };
    return std::ranges::max(candidates, {}, merit);
}

bool ChannelSurvey::isStereoPair(size_t left, size_t right, size_t numMicrophones) const
{
    const auto &a = channels[left], &b = channels[right];
    const LevelRelation relation(a.levels, b.levels);
    const auto mismatchDb =
        std::abs(a.closenessDb() - b.closenessDb()) + std::abs(relation.tailDifferenceDb);
    return a.sampleRate == b.sampleRate && TrackName(a.name).mayPairWith(TrackName(b.name)) &&
           relation.spreadDb < maxPairSpreadDb &&
           mismatchDb < (numMicrophones > 2 ? maxPairMismatchAmongManyDb : maxPairMismatchDb);
}

std::vector<size_t> ChannelSurvey::choose(Microphone wanted, const std::vector<size_t>& taken) const
{
    const auto all = microphones();
    auto candidates = all;
    std::erase_if(candidates, [&](size_t c) { return std::ranges::count(taken, c) > 0; });
    if (candidates.empty())
        return {};

    const auto best = wanted == Microphone::room ? roomMicrophone(candidates, all)
                                                 : closestMicrophone(candidates, taken);

    // A pair lies side by side, and most often starts on an odd track.
    for (const auto other : {best ^ 1U, best % 2 == 0 ? best - 1 : best + 1})
        if (std::ranges::count(candidates, other) > 0 && isStereoPair(best, other, all.size()))
            return {std::min(best, other), std::max(best, other)};
    return {best};
}

std::vector<size_t> ChannelSurvey::audibleChannels() const
{
    double loudest = 0;
    for (const auto& channel : channels)
        loudest = std::max(loudest, channel.levels.meanPower());

    std::vector<size_t> audible;
    for (size_t c = 0; c < channels.size(); ++c)
        if (channels[c].levels.meanPower() >= loudest * dbToPower(inaudibleChannelDb))
            audible.push_back(c);
    return audible;
}
} // namespace tailfit
