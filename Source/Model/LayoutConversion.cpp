#include "Model/LayoutConversion.h"

#include <algorithm>
#include <numbers>

namespace tailfit
{
namespace
{
/** One entry of the matrix that makes the standard layout's channels. Its rows are orthogonal, so
    the inverse is the transpose, with each row divided by its energy. */
struct MatrixEntry
{
    size_t own, standard;
    double gain;
};

std::vector<MatrixEntry> matrixToStandard(const Layout& layout)
{
    if (layout == Layout::midSide)
    {
        constexpr auto gain = std::numbers::sqrt2 / 2;
        return {{0, 0, gain}, {1, 0, gain}, {0, 1, gain}, {1, 1, -gain}};
    }

    std::vector<MatrixEntry> entries;
    if (layout == Layout::aFormat)
    {
        // The signs of Y, Z and X on the axis of each cardioid (Gerzon 1975).
        constexpr std::array<std::array<double, 3>, 4> axes{
            {{1, 1, 1}, {-1, -1, 1}, {1, -1, -1}, {-1, 1, -1}}};
        for (size_t capsule = 0; capsule < axes.size(); ++capsule)
        {
            entries.push_back({capsule, 0, 0.5});
            for (size_t i = 0; i < 3; ++i)
                entries.push_back({capsule, 1 + i, axes[capsule][i] * std::numbers::sqrt3 / 2});
        }
        return entries;
    }

    const auto standard = standardLayout(layout);
    const auto speakers = speakersOf(standard);
    for (size_t c = 0; c < numChannelsOf(layout); ++c)
        if (speakers.empty())
        {
            const auto [channel, gain] = harmonicChannel(layout, c);
            entries.push_back({channel, c, 1 / gain});
        }
        else
        {
            const auto place = std::ranges::find(speakers, speakersOf(layout)[c]);
            entries.push_back({c, static_cast<size_t>(place - speakers.begin()), 1});
        }
    return entries;
}

void addScaled(std::vector<float>& sums, const std::vector<float>& samples, double gain)
{
    for (size_t n = 0; n < samples.size(); ++n)
        sums[n] += static_cast<float>(gain) * samples[n];
}

Signal silenceLike(const Signal& signal)
{
    return Signal::silence(signal.sampleRate, signal.numChannels(), signal.numSamples());
}

Signal toStandard(const Signal& signal, const Layout& from)
{
    auto result = silenceLike(signal);
    for (const auto [own, standard, gain] : matrixToStandard(from))
        addScaled(result.channels.at(standard), signal.channels.at(own), gain);
    return result;
}

Signal fromStandard(const Signal& signal, const Layout& to)
{
    const auto entries = matrixToStandard(to);
    std::vector<double> rowEnergies(signal.numChannels());
    for (const auto& entry : entries)
        rowEnergies.at(entry.standard) += entry.gain * entry.gain;

    auto result = silenceLike(signal);
    for (const auto [own, standard, gain] : entries)
        addScaled(result.channels.at(own), signal.channels[standard], gain / rowEnergies[standard]);
    return result;
}
} // namespace

Layout standardLayout(const Layout& layout)
{
    if (const auto* field = layout.as<Ambisonics>())
        return Layout(Ambisonics(field->order));
    if (const auto* speakers = layout.as<Speakers>())
    {
        std::vector sorted(speakersOf(layout).begin(), speakersOf(layout).end());
        std::ranges::stable_sort(sorted, {}, &Speaker::role);
        return Layout(Speakers{{sorted}, speakers->panSharpness});
    }
    return withoutMatrix(layout);
}

bool areEquivalent(const Layout& first, const Layout& second)
{
    return standardLayout(first) == standardLayout(second);
}

Layout withoutMatrix(const Layout& layout)
{
    return layout == Layout::midSide   ? Layout::stereo
           : layout == Layout::aFormat ? Layout::ambix1
                                       : layout;
}

Signal convertChannels(Signal signal, const Layout& from, const Layout& to)
{
    if (from == to)
        return signal;
    if (!areEquivalent(from, to))
        throw Error(describeLayout(from) + " cannot be converted to " + describeLayout(to));

    if (from != standardLayout(from))
        signal = toStandard(signal, from);
    if (to != standardLayout(to))
        signal = fromStandard(signal, to);
    return signal;
}
} // namespace tailfit
