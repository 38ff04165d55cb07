#include "Edit/Edits.h"

#include "Dsp/Maths.h"
#include "Edit/BuildUp.h"
#include "Edit/EnvelopeParts.h"
#include "Edit/MoveArrivals.h"
#include "Edit/ReshapeEarly.h"
#include "Model/DecayCurve.h"

#include <limits>

namespace tailfit
{
namespace
{
/** A typical room has this volume at a T60 of 1 s. The volume grows as a power of T60, within
    limits. */
constexpr double typicalCubicMetres = 1000;
constexpr double typicalVolumeExponent = 2.5;
constexpr double minTypicalCubicMetres = 30.0;
constexpr double maxTypicalCubicMetres = 50000.0;

/** The onset of a band lasts as long as its filter rings. One that is longer than this, below
    25 Hz, would outlast a short room, so it shortens with the decay. */
constexpr double longestFixedOnsetSeconds = 0.025;

/** A band whose T30 misses by less than this share is left alone, so that most stored edits keep
    their draw. From twice this on, the whole miss is corrected. One JND is 5 %. */
constexpr double allowedT30Miss = 0.03;

/** T30 jumps where its range passes an echo, so each round corrects by a limited share. */
constexpr int numStretchRounds = 3;
constexpr double mostStretchStep = 0.2;

/** Returns the band with its decay and its echoes stretched, and with the energy that it had. */
BandDecay stretchedBand(BandDecay band, const DecayCurve& before, double hz,
                        std::span<const Echo> echoes, const Stretch& stretch, double character)
{
    const auto decay = stretch.decay;
    const auto t30 = character < 1 ? before.t30Seconds() : 0;
    for (auto& slope : band.slopes)
    {
        const auto factor = decay * (t30 > 0 ? std::pow(t30 / slope.t60Seconds, 1 - character) : 1);
        slope.t60Seconds *= factor;
        slope.power /= factor;
    }

    band.envelopes = stretchedEnvelopes(band, hz, echoes, stretch);
    for (auto& envelope : band.envelopes)
        envelope.exponent *= character;

    if (band.startSeconds > longestFixedOnsetSeconds && decay < 1)
    {
        band.startSeconds *= decay;
        band.onsetEnergy *= decay;
    }

    if (const auto energy = DecayCurve(band).remaining(0); energy > 0)
        for (auto& slope : band.slopes)
            slope.power *= before.remaining(0) / energy;
    return band;
}

void editBand(BandDecay& band, double hz, std::span<const Echo> echoes, const Controls& controls,
              DecayAim aim)
{
    const auto decay = decayFactorAt(controls, hz);
    const double size = controls[Control::size];
    const double character = controls[Control::character];
    if (band.slopes.empty() || (decay == 1 && size == 1 && character == 1))
        return;

    const DecayCurve before(band);
    const auto stretchedBy = [&](double factor) {
        return stretchedBand(band, before, hz, echoes, {factor, size}, character);
    };
    auto edited = stretchedBy(decay);

    // Echoes keep their times. Where they are much of the decay, as in a small room, the rest must
    // stretch by another factor for the whole to take the wanted time.
    if (aim == DecayAim::t30 && decay != 1 && !band.envelopes.empty())
    {
        const auto wanted =
            decay *
            (size == 1 && character == 1 ? before : DecayCurve(stretchedBy(1))).t30Seconds();
        const auto missOf = [&](const BandDecay& tried)
        { return std::log((DecayCurve(tried).t30Seconds() + 1e-9) / (wanted + 1e-9)); };
        auto miss = missOf(edited);
        const auto allowed = std::copysign(
            std::clamp(2 * allowedT30Miss - std::abs(miss), 0.0, std::abs(miss)), miss);
        auto factor = decay;
        for (int round = 0; round < numStretchRounds && miss != allowed; ++round)
        {
            factor *= std::exp(std::clamp(allowed - miss, -mostStretchStep, mostStretchStep));
            edited = stretchedBy(factor);
            miss = missOf(edited);
        }
    }
    band = std::move(edited);
}

void editModes(ChannelModel& channel, const Controls& controls)
{
    const double character = controls[Control::character];
    for (auto& mode : channel.modes)
    {
        const auto decay = decayFactorAt(controls, mode.hz);
        mode.t60Seconds *= decay;
        mode.amplitude *= character / std::sqrt(decay);
    }
}

void editChannel(ChannelModel& channel, const Controls& controls, DecayAim aim, ImageLevel images)
{
    const auto before = tailCurves(channel);
    for (size_t b = 0; b < channel.bands.size(); ++b)
        editBand(channel.bands[b], bandCentreHz(b), channel.echoes, controls, aim);
    for (size_t octave = 0; octave < channel.octaves.size(); ++octave)
        editBand(channel.octaves[octave], octaveCentreHz(octave), channel.echoes, controls, aim);
    editModes(channel, controls);

    const double size = controls[Control::size], character = controls[Control::character];
    const auto maxAddedFactor =
        images == ImageLevel::neverRises ? 1 : std::numeric_limits<double>::max();
    moveReflections(channel.reflections, before, tailCurves(channel),
                    {size, square(character), maxAddedFactor});
    moveEchoes(channel.echoes, size, character);
    channel.directEndSeconds *= size;
    channel.colour = interpolate({}, channel.colour, character);
}

/** A room that was measured as dense from the start would stay dense at any setting. As the
    density falls, this therefore moves the early model towards that of a room with a typical
    volume for its decay time. */
void thinEarlyModel(EarlyModel& early, double t60Seconds, double density)
{
    const auto cubicMetres =
        std::clamp(typicalCubicMetres * std::pow(t60Seconds, typicalVolumeExponent),
                   minTypicalCubicMetres, maxTypicalCubicMetres);
    const auto usualRate = imageRateOf(cubicMetres);
    const auto usualMixingSeconds = std::sqrt(cubicMetres) / 1000;
    const auto amount = std::min(-std::log10(density), 1.0);
    early.sparseness = amount;
    if (early.imageRate > usualRate)
        early.imageRate *= std::pow(usualRate / early.imageRate, amount);
    early.mixingSeconds =
        std::lerp(early.mixingSeconds, std::max(early.mixingSeconds, usualMixingSeconds), amount);
}

bool changesBands(const Controls& controls)
{
    auto changes = controls[Control::decay] != 1 || controls[Control::character] != 1;
    for (size_t node = 0; node < numCurveNodes; ++node)
        changes = changes || controls[curveFactor(node)] != 1;
    return changes;
}
} // namespace

double decayFactorAt(const Controls& controls, double hz)
{
    std::array<std::pair<double, double>, numCurveNodes> nodes; // Log frequency and log factor.
    for (size_t i = 0; i < numCurveNodes; ++i)
        nodes[i] = {std::log(controls[curveFrequency(i)]), std::log(controls[curveFactor(i)])};
    std::sort(nodes.begin(), nodes.end());

    const auto x = std::log(std::max(hz, 1.0));
    auto y = x <= nodes.front().first ? nodes.front().second : nodes.back().second;
    for (size_t i = 1; i < numCurveNodes; ++i)
        if (x > nodes[i - 1].first && x <= nodes[i].first)
            y = std::lerp(nodes[i - 1].second, nodes[i].second,
                          square(sineRise(x, nodes[i - 1].first, nodes[i].first)));
    return controls[Control::decay] * std::exp(y);
}

RoomModel edit(const RoomModel& original, const Controls& controls, DecayAim aim, ImageLevel images)
{
    auto room = original;
    const double size = controls[Control::size], density = controls[Control::density];
    if (!changesBands(controls) && size == 1 && density == 1)
        return room;

    if (density < 1)
        thinEarlyModel(room.early, decaySecondsAt(room, 1000), density);

    for (auto& channel : room.channels)
        editChannel(channel, controls, aim, images);

    auto& early = room.early;
    early.imageRate *= density / (size * size * size);
    early.flightSeconds *= size;
    early.mixingSeconds *= size / std::sqrt(density);
    early.riseStartSeconds *= size;
    early.riseEndSeconds *= size;
    resizeBuildUp(room, original, size);
    return room;
}

Modelled edit(Modelled room, const Controls& controls, ImageLevel images)
{
    auto edited = edit(room.model, controls,
                       room.kind == ModelledKind::room ? DecayAim::t30 : DecayAim::stretch, images);
    if (controls[Control::size] != 1 || controls[Control::density] != 1)
        room.early.channels.clear();
    else if (changesBands(controls))
    {
        // The ratio is inexact in the bass of a short room. Synthesis can make it exact where the
        // model was fitted to these very samples, which is where it still has its octaves.
        room.early = reshapedEarly(room, edited);
        room.early.needsReshaping = room.early.needsReshaping ||
                                    std::ranges::any_of(edited.channels, [](const auto& channel)
                                                        { return !channel.octaves.empty(); });
    }
    room.model = std::move(edited);
    return room;
}
} // namespace tailfit
