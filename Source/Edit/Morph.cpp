#include "Edit/Morph.h"

#include "Dsp/Maths.h"
#include "Edit/MorphBands.h"
#include "Edit/MoveArrivals.h"
#include "Model/DecayCurve.h"
#include "Space/Channels.h"
#include "Space/Spatialise.h"

namespace tailfit
{
namespace
{
/** The levels of two rooms are compared in every third band of this range. */
constexpr size_t firstLevelBand = 8;
constexpr size_t endLevelBand = 18;

/** Interpolates each part of two rooms that have the same channels. */
class Morpher
{
public:
    Morpher(const RoomModel& from, const RoomModel& to, double amountToUse) : amount(amountToUse)
    {
        const auto side = [&](const RoomModel& own, const RoomModel& other, double weight)
        {
            const auto factor = [&](double ownValue, double otherValue) {
                return ownValue > 0 && otherValue > 0 ? std::pow(otherValue / ownValue, 1 - weight)
                                                      : 1;
            };
            return MorphSide{weight, factor(decaySecondsAt(own, 1000), decaySecondsAt(other, 1000)),
                             factor(own.early.mixingSeconds, other.early.mixingSeconds),
                             factor(energyOf(own), energyOf(other))};
        };
        sides = {side(from, to, 1 - amount), side(to, from, amount)};
    }

    EarlyModel early(const EarlyModel& from, const EarlyModel& to) const
    {
        return {geometricLerp(from.imageRate, to.imageRate, amount),
                geometricLerp(from.flightSeconds, to.flightSeconds, amount),
                geometricLerp(from.mixingSeconds, to.mixingSeconds, amount),
                geometricLerp(from.riseStartSeconds, to.riseStartSeconds, amount),
                geometricLerp(from.riseEndSeconds, to.riseEndSeconds, amount)};
    }

    ChannelModel channel(ChannelModel from, ChannelModel to, size_t numBands) const
    {
        separateDirect(from);
        separateDirect(to);
        from.bands.resize(numBands);
        to.bands.resize(numBands);

        ChannelModel result;
        for (size_t b = 0; b < numBands; ++b)
            result.bands.push_back(morphBand(from, to, b, sides));

        result.colour = interpolate(from.colour, to.colour, amount);
        result.directEndSeconds = std::max(from.directEndSeconds * sides[0].earlyFactor,
                                           to.directEndSeconds * sides[1].earlyFactor);
        addArrivals(result, from, sides[0]);
        addArrivals(result, to, sides[1]);
        std::ranges::stable_sort(result.reflections, {}, &Reflection::seconds);
        if (const auto first = direct(from, to))
        {
            for (auto& reflection : result.reflections)
                reflection.seconds = std::max(reflection.seconds, first->seconds);
            result.reflections.insert(result.reflections.begin(), *first);
        }
        return result;
    }

    /** Interpolates linearly, because a weighted mean of coherence matrices is itself a valid
        coherence matrix. */
    std::vector<CoherenceSpan> coherence(const std::array<std::span<const CoherenceSpan>, 2>& rooms,
                                         size_t numChannels) const
    {
        // The nearer room sets the spans' start times, unless it has only one span.
        const size_t nearer = rooms[0].empty() || (amount > 0.5 && !rooms[1].empty()) ? 1 : 0;
        const auto leader =
            rooms[nearer].size() > 1 || rooms[1 - nearer].empty() ? nearer : 1 - nearer;

        std::vector<CoherenceSpan> result;
        for (size_t s = 0; s < rooms[leader].size(); ++s)
        {
            const auto start = rooms[leader][s].startSeconds * sides[leader].decayFactor;
            const auto middle =
                s + 1 < rooms[leader].size()
                    ? (start + rooms[leader][s + 1].startSeconds * sides[leader].decayFactor) / 2
                    : 1.5 * start;
            CoherenceSpan span{start, std::vector<std::complex<float>>(pairIndex(numChannels, 0))};
            for (size_t r = 0; r < rooms.size(); ++r)
            {
                const CoherenceSpan* current = nullptr;
                for (const auto& candidate : rooms[r])
                    if (current == nullptr ||
                        candidate.startSeconds * sides[r].decayFactor <= middle)
                        current = &candidate;
                for (size_t p = 0; current != nullptr && p < span.pairs.size(); ++p)
                    span.pairs[p] += static_cast<float>(sides[r].weight) * current->pairs.at(p);
            }
            result.push_back(std::move(span));
        }
        return result;
    }

private:
    /** Returns the reverberant energy in a few mid-frequency bands, which every room has. */
    static double energyOf(const RoomModel& room)
    {
        double energy = 0;
        for (const auto& channel : room.channels)
            for (size_t b = firstLevelBand;
                 b < std::min<size_t>(channel.bands.size(), endLevelBand); b += 3)
                energy += DecayCurve(channel.bands[b]).remaining(0);
        return energy;
    }

    std::optional<Reflection> direct(const ChannelModel& from, const ChannelModel& to) const
    {
        if (from.reflections.empty() && to.reflections.empty())
            return std::nullopt;

        if (from.reflections.empty() || to.reflections.empty())
        {
            const auto& side = sides[from.reflections.empty() ? 1 : 0];
            auto lone = (from.reflections.empty() ? to : from).reflections.front();
            scaleGain(lone, std::sqrt(side.powerFactor) * side.weight);
            return lone;
        }

        // Interpolate amplitudes and not decibels, so that a direct sound in a microphone's null
        // does not silence the other room's.
        const auto &first = from.reflections.front(), &second = to.reflections.front();
        auto result = amount < 0.5 ? first : second;
        result.seconds = std::lerp(first.seconds, second.seconds, amount);
        for (size_t octave = 0; octave < numOctaves; ++octave)
            result.gainsDb[octave] = static_cast<float>(gainToDb(std::lerp(
                dbToGain(first.gainsDb[octave]) * std::sqrt(sides[0].powerFactor),
                dbToGain(second.gainsDb[octave]) * std::sqrt(sides[1].powerFactor), amount)));
        return result;
    }

    /** Adds one room's reflections, echoes and modes, scaled in time to the intermediate room and
       faded by their room's weight. */
    static void addArrivals(ChannelModel& result, const ChannelModel& own, const MorphSide& side)
    {
        auto reflections = own.reflections;
        moveReflections(reflections, tailCurves(own), tailCurves(result),
                        {side.earlyFactor, side.weight,
                         side.powerFactor * std::min(side.earlyFactor / side.decayFactor, 1.0)});
        if (!reflections.empty())
            result.reflections.insert(result.reflections.end(), reflections.begin() + 1,
                                      reflections.end());

        auto echoes = own.echoes;
        moveEchoes(echoes, side.earlyFactor, side.weight);
        result.echoes.insert(result.echoes.end(), echoes.begin(), echoes.end());

        const auto gain = std::sqrt(side.weight * side.powerFactor / side.decayFactor);
        for (auto mode : own.modes)
        {
            mode.t60Seconds *= side.decayFactor;
            mode.amplitude *= gain * side.weight;
            result.modes.push_back(mode);
        }
    }

    double amount;
    std::array<MorphSide, 2> sides{};
};

/** Converts a room to the layout of the one with more channels. If that layout has no known
    geometry, the room's channels are repeated in turn and their coherence is dropped. */
RoomModel inLayoutOf(const RoomModel& wider, const Modelled& modelled)
{
    const auto& room = modelled.model;
    auto result = spatialise(modelled, {wider.layout}).model;
    if (result.channels.size() != wider.channels.size())
    {
        result.coherence.clear();
        for (auto c = result.channels.size(); c < wider.channels.size(); ++c)
            result.channels.push_back(room.channels[c % room.channels.size()]);
    }
    return result;
}
} // namespace

Modelled morph(const Modelled& from, const Modelled& to, double amount)
{
    if (!(amount > 0))
        return from;
    if (amount >= 1)
        return to;

    const auto& wider =
        to.model.channels.size() > from.model.channels.size() ? to.model : from.model;
    const auto first = inLayoutOf(wider, from), second = inLayoutOf(wider, to);
    const Morpher morpher(first, second, amount);

    RoomModel result{std::max(from.model.sampleRate, to.model.sampleRate),
                     wider.layout,
                     {},
                     morpher.early(from.model.early, to.model.early)};
    const auto numBands = numBandsAt(result.sampleRate), numChannels = wider.channels.size();
    for (size_t c = 0; c < numChannels; ++c)
        result.channels.push_back(morpher.channel(first.channels[c], second.channels[c], numBands));

    const auto spansOf = [](const RoomModel& room, size_t band) -> std::span<const CoherenceSpan>
    {
        if (room.coherence.empty())
            return {};
        return room.coherence[std::min(band, room.coherence.size() - 1)];
    };
    for (size_t b = 0; b < numBands && numChannels > 1; ++b)
        result.coherence.push_back(
            morpher.coherence({spansOf(first, b), spansOf(second, b)}, numChannels));
    return {std::move(result),
            {},
            std::lerp(from.preDelaySeconds, to.preDelaySeconds, amount),
            (amount < 0.5 ? from : to).kind};
}
} // namespace tailfit
