// The layouts that have names. Panning, WAV channel masks, detection in files and host buses all
// follow from a row.

#include "Model/Layout.h"

#include <algorithm>
#include <cctype>

namespace tailfit
{
namespace
{
constexpr auto makeLayoutTable()
{
    using enum SpeakerRole;

    // clang-format off
    return std::to_array<NamedLayout>({
        {"mono", "Mono", Layout(Mono{})},

        // Any pair of microphones: spaced, coincident or binaural.
        {"stereo", "Stereo", Layout(Speakers{{{left, 30}, {right, -30}}, 1.5}), {"binaural"}},

        {"true-stereo", "True stereo", Layout(TrueStereo{}), {"truestereo", "true_stereo"},
         "true stereo (LL, LR, RL, RR)"},

        {"quad", "Quad",
         Layout(Speakers{{{left, 45}, {right, -45}, {rearLeft, 135}, {rearRight, -135}}, 4}),
         {"4.0"}},

        {"5.1", "5.1",
         Layout(Speakers{{{left, 30}, {right, -30}, {centre}, {lfe},
                          {rearLeft, 110}, {rearRight, -110}}})},

        {"7.1", "7.1",
         Layout(Speakers{{{left, 30}, {right, -30}, {centre}, {lfe},
                          {rearLeft, 150}, {rearRight, -150}, {sideLeft, 90}, {sideRight, -90}}})},

        {"7.1.4", "7.1.4",
         Layout(Speakers{{{left, 30}, {right, -30}, {centre}, {lfe},
                          {rearLeft, 150}, {rearRight, -150}, {sideLeft, 90}, {sideRight, -90},
                          {topFrontLeft, 45, 45}, {topFrontRight, -45, 45},
                          {topRearLeft, 135, 45}, {topRearRight, -135, 45}}})},

        {"ambix1", "B-format (AmbiX)", Layout(Ambisonics(1)), {"ambix", "bformat-ambix", "ambi1"},
         "B-format in AmbiX order (W, Y, Z, X)"},

        {"ambix2", "Second-order AmbiX", Layout(Ambisonics(2)), {"ambi2"}, "second-order AmbiX"},

        {"ambix3", "Third-order AmbiX", Layout(Ambisonics(3)), {"ambi3"}, "third-order AmbiX"},

        {"fuma", "B-format (FuMa)", Layout(Ambisonics(1, AmbisonicNorm::fuma)),
         {"bformat-fuma", "bformat", "b-format"}, "B-format in FuMa order (W, X, Y, Z)"},

        {"discrete", "Separate channels", Layout(Discrete{}), {"array"}, "discrete channels"}});
    // clang-format on
}

constexpr auto namedLayouts = makeLayoutTable();

constexpr Layout layoutCalled(std::string_view name)
{
    return std::ranges::find(namedLayouts, name, &NamedLayout::name)->layout;
}

const NamedLayout* rowOf(const Layout& layout)
{
    const auto found = std::ranges::find(namedLayouts, layout, &NamedLayout::layout);
    return found == namedLayouts.end() ? nullptr : &*found;
}

std::string describeUnnamed(const Layout& layout)
{
    const auto count = std::to_string(numChannelsOf(layout));
    if (const auto* field = layout.as<Ambisonics>())
        return (field->norm == AmbisonicNorm::n3d ? "N3D" : "AmbiX") + std::string(" of order ") +
               std::to_string(field->order);
    return count + (layout.as<Speakers>() ? "-speaker layout" : "-microphone array");
}
} // namespace

constinit const Layout Layout::mono = layoutCalled("mono");
constinit const Layout Layout::stereo = layoutCalled("stereo");
constinit const Layout Layout::trueStereo = layoutCalled("true-stereo");
constinit const Layout Layout::quad = layoutCalled("quad");
constinit const Layout Layout::surround51 = layoutCalled("5.1");
constinit const Layout Layout::surround71 = layoutCalled("7.1");
constinit const Layout Layout::surround714 = layoutCalled("7.1.4");
constinit const Layout Layout::ambix1 = layoutCalled("ambix1");
constinit const Layout Layout::ambix2 = layoutCalled("ambix2");
constinit const Layout Layout::ambix3 = layoutCalled("ambix3");
constinit const Layout Layout::fuma = layoutCalled("fuma");
constinit const Layout Layout::discrete = layoutCalled("discrete");

std::span<const NamedLayout> layoutTable()
{
    return namedLayouts;
}

std::string_view layoutName(const Layout& layout)
{
    const auto* row = rowOf(layout);
    return row ? row->name : "discrete";
}

std::string layoutLabel(const Layout& layout)
{
    const auto* row = rowOf(layout);
    return row ? std::string(row->label) : describeUnnamed(layout);
}

std::string describeLayout(const Layout& layout)
{
    const auto* row = rowOf(layout);
    return row ? std::string(row->description.empty() ? row->name : row->description)
               : describeUnnamed(layout);
}

std::optional<Layout> parseLayout(std::string_view name)
{
    std::string lower(name);
    for (auto& letter : lower)
        letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));

    for (const auto& row : namedLayouts)
        if (row.name == lower || (!lower.empty() && std::ranges::count(row.aliases, lower) > 0))
            return row.layout;
    return std::nullopt;
}

std::string layoutNames()
{
    std::string names;
    for (const auto& row : namedLayouts)
        names.append(names.empty() ? "" : ", ").append(row.name);
    return names;
}
} // namespace tailfit
