#include "Fit/FadeFit.h"

#include "Dsp/Maths.h"
#include "Fit/FadedDecay.h"

#include <array>

namespace tailfit
{
namespace
{
/** Each shape, with the cost that it starts with. An exponential fade is a mere bend in the level,
    which a room can have too. Its cost keeps the fades of five other shapes, on the rooms of
    docs/reference/accuracy.md, from being taken for it. */
struct FadeCandidate
{
    FadeShape shape;
    double cost = 0;
};
constexpr std::array<FadeCandidate, 7> fadeCandidates{{{FadeShape::squareRoot},
                                                       {FadeShape::linear},
                                                       {FadeShape::squared},
                                                       {FadeShape::cubed},
                                                       {FadeShape::equalPower},
                                                       {FadeShape::raisedCosine},
                                                       {FadeShape::exponential, 5}}};

/** Each is tried from a short and a long fade, as shares of the file. */
constexpr std::array firstFadeShares{0.12, 0.45};

/** A fade must raise the log-posterior by this much. Of the rooms of docs/reference/accuracy.md,
    those with no fade gain up to 30, and those with one mostly over 200. */
constexpr double leastFadeEvidence = 40;

/** A level that bends down before it has fallen this far is the sound's own shape, as in a plate or
    a gate. */
constexpr double leastFallBeforeFadeDb = 12;

/** A fade over more than this share of the file leaves too little by which to know the room. With
    0.75, the bends of a plate and of a garage passed for fades. */
constexpr double mostFadeShare = 0.6;

/** Without the fade, the level must have fallen this far at the given share of the fade's length.
    Otherwise the end of a gated or a short digital reverb passes for loud noise under a fade.
    Set on the 60 effects of the same page. */
constexpr double leastUnfadedFallDb = 32, judgedFadeShare = 0.7;

/** A fade is undone down to this gain, and while that raises no octave's dither by more than this.
    Going further shows more of the decay, but magnifies an error in the fade's shape. Set
    for the best score on the same rooms, faded over rumble. */
constexpr double deepestFadeDb = -22, mostFloorExcessDb = 1;

/** Returns how far the mean level of the octaves has fallen by the given time. */
double fallDbBefore(const OctaveLevels& levels, double seconds)
{
    size_t cell = 0;
    while (cell + 1 < levels.numCells() && levels.edges[cell + 1] < seconds)
        ++cell;

    double sum = 0;
    for (const auto& octave : levels.octaves)
    {
        const auto falling = octave.fallingLevels();
        sum += falling.front() - falling[std::min(cell, falling.size() - 1)];
    }
    return powerToDb(std::exp(sum / static_cast<double>(levels.octaves.size())));
}
} // namespace

FadeSearch fitFade(const Signal& response, size_t onset)
{
    const auto levels = octaveLevelsOf(response, onset);
    if (levels.octaves.empty())
        return {};

    const auto onsetSeconds = static_cast<double>(onset) / response.sampleRate;
    const FadedDecay model(levels, response.seconds() - onsetSeconds);
    auto best = model.fit(std::nullopt, 1);
    best.cost -= leastFadeEvidence;
    for (const auto& candidate : fadeCandidates)
        for (const auto share : firstFadeShares)
        {
            auto estimate = model.fit(candidate.shape, share);
            estimate.cost += candidate.cost;
            if (estimate.cost < best.cost)
                best = std::move(estimate);
        }

    // A plate bends just as an exponential fade does. That is left to findFadeOutSeconds().
    if (!best.shape || best.shape == FadeShape::exponential)
        return {};

    auto fade = model.fadeOf(best);
    if (std::exp(best.extent[0]) > mostFadeShare ||
        fallDbBefore(levels, fade.startSeconds) < leastFallBeforeFadeDb)
        return {.isSuspected = true};

    const auto late = std::lerp(fade.startSeconds, fade.endSeconds, judgedFadeShare);
    if (fallDbBefore(levels, late) + gainToDb(fade.gainAt(late)) < leastUnfadedFallDb)
        return {.isSuspected = true};

    size_t cell = 0;
    while (cell < levels.numCells() &&
           gainToDb(fade.gainAt(levels.edges[cell + 1])) > deepestFadeDb &&
           powerToDb(model.floorExcess(best, cell)) < mostFloorExcessDb)
        ++cell;
    fade.usableSeconds = onsetSeconds + levels.edges[cell];
    fade.startSeconds += onsetSeconds;
    fade.endSeconds += onsetSeconds;
    return {fade};
}
} // namespace tailfit
