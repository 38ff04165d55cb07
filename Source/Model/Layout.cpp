#include "Model/Layout.h"

#include <algorithm>
#include <cmath>

namespace tailfit
{
namespace
{
struct ChannelCounter
{
    size_t operator()(const Mono&) const { return 1; }
    size_t operator()(const Speakers& speakers) const { return speakers.channels.view().size(); }
    size_t operator()(const TrueStereo&) const { return 4; }
    size_t operator()(const MidSide&) const { return 2; }
    size_t operator()(const AFormat&) const { return 4; }
    size_t operator()(const Ambisonics& field) const
    {
        return (field.order + 1) * (field.order + 1);
    }
    size_t operator()(const Sensors& sensors) const { return sensors.channels.view().size(); }
    size_t operator()(const Binaural&) const { return 2; }
    size_t operator()(const Discrete&) const { return 0; }
};

size_t channelNearest(double azimuthDegrees, std::span<const Speaker> speakers)
{
    const auto distanceOf = [&](const Speaker& speaker)
    {
        return std::pair(speaker.role == SpeakerRole::lfe,
                         std::hypot(std::remainder(speaker.azimuthDegrees - azimuthDegrees, 360),
                                    speaker.elevationDegrees));
    };
    return static_cast<size_t>(std::ranges::min_element(speakers, {}, distanceOf) -
                               speakers.begin());
}

bool areLeftAndRight(const Speaker& left, const Speaker& right)
{
    return left.side() == SpeakerSide::left && right.side() == SpeakerSide::right &&
           left.azimuthDegrees == -right.azimuthDegrees &&
           left.elevationDegrees == right.elevationDegrees;
}
} // namespace

size_t numChannelsOf(const Layout& layout)
{
    return std::visit(ChannelCounter(), layout.description);
}

bool isPlayable(const Layout& layout)
{
    return layout.as<Mono>() || layout.as<Speakers>() || layout.as<Ambisonics>();
}

bool isAmbisonic(const Layout& layout)
{
    return layout.as<Ambisonics>() != nullptr;
}

HarmonicChannel harmonicChannel(const Layout& layout, size_t acn)
{
    constexpr std::array<size_t, 4> fumaChannels{0, 2, 3, 1};
    const auto* field = layout.as<Ambisonics>();
    switch (field ? field->norm : AmbisonicNorm::sn3d)
    {
    case AmbisonicNorm::fuma:
        return {fumaChannels.at(acn), acn == 0 ? std::sqrt(0.5) : 1};
    case AmbisonicNorm::n3d:
        return {acn, std::sqrt(static_cast<double>(2 * degreeOfHarmonic(acn) + 1))};
    case AmbisonicNorm::sn3d:
        break;
    }
    return {acn, 1};
}

size_t degreeOfHarmonic(size_t acn)
{
    return static_cast<size_t>(std::sqrt(static_cast<double>(acn)));
}

std::span<const Speaker> speakersOf(const Layout& layout)
{
    const auto* speakers = layout.as<Speakers>();
    return speakers ? speakers->channels.view() : std::span<const Speaker>();
}

std::span<const Sensor> sensorsOf(const Layout& layout)
{
    const auto* sensors = layout.as<Sensors>();
    return sensors ? sensors->channels.view() : std::span<const Sensor>();
}

std::optional<size_t> channelWith(SpeakerRole role, const Layout& layout)
{
    const auto speakers = speakersOf(layout);
    const auto found = std::ranges::find(speakers, role, &Speaker::role);
    if (found == speakers.end())
        return std::nullopt;
    return static_cast<size_t>(found - speakers.begin());
}

bool hasLfe(const Layout& layout)
{
    return channelWith(SpeakerRole::lfe, layout).has_value();
}

ChannelPair frontPairOf(const Layout& layout)
{
    if (layout.as<TrueStereo>())
        return {0, 3};

    const auto speakers = speakersOf(layout);
    return {channelWith(SpeakerRole::left, layout)
                .value_or(channelNearest(stereoAzimuthDegrees, speakers)),
            channelWith(SpeakerRole::right, layout)
                .value_or(channelNearest(-stereoAzimuthDegrees, speakers))};
}

std::vector<ChannelPair> mirroredPairsOf(const Layout& layout)
{
    if (layout.as<TrueStereo>())
        return {{0, 1}, {2, 3}};

    const auto speakers = speakersOf(layout);
    std::vector<ChannelPair> pairs;
    for (size_t left = 0; left < speakers.size(); ++left)
        for (size_t right = 0; right < speakers.size(); ++right)
            if (areLeftAndRight(speakers[left], speakers[right]))
                pairs.push_back({left, right});
    return pairs;
}
} // namespace tailfit
