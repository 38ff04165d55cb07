// The layouts that have names. Panning, WAV channel masks, detection in files and host buses all
// follow from a row.

#include "Model/ChannelNames.h"
#include "Model/SpeakerTable.h"

#include <algorithm>
#include <cctype>

namespace tailfit
{
namespace
{
constexpr Layout speakersAt(std::initializer_list<SpeakerRole> roles)
{
    return usualSpeakers({roles.begin(), roles.size()});
}

constexpr auto makeLayoutTable()
{
    using enum SpeakerRole;
    constexpr auto n3d = AmbisonicNorm::n3d;

    // clang-format off
    return std::to_array<NamedLayout>({
        {"mono", "Mono", Layout(Mono{})},

        // Any pair of microphones, spaced or coincident.
        {"stereo", "Stereo", Layout(Speakers{{{left, 30}, {right, -30}}, 1.5})},

        {"binaural", "Binaural (dummy head)", Layout(Binaural{})},

        {"mid-side", "Mid and side", Layout(MidSide{}), {"ms", "midside", "m/s"}, "mid and side"},

        {"true-stereo", "True stereo", Layout(TrueStereo{}), {"truestereo", "true_stereo"},
         "true stereo (LL, LR, RL, RR)"},

        {"quad", "Quad",
         Layout(Speakers{{{left, 45}, {right, -45}, {rearLeft, 135}, {rearRight, -135}}, 4}),
         {"4.0"}},

        {"lcr", "LCR", speakersAt({left, right, centre}), {"3.0"}, "LCR (L, R, C)"},
        {"lcrs", "LCRS", speakersAt({left, right, centre, rearCentre}), {}, "LCRS (L, R, C, S)"},
        {"5.0", "5.0", speakersAt({left, right, centre, rearLeft, rearRight})},
        {"5.1", "5.1", speakersAt({left, right, centre, lfe, rearLeft, rearRight})},
        {"6.0", "6.0", speakersAt({left, right, centre, rearLeft, rearRight, rearCentre})},
        {"6.1", "6.1", speakersAt({left, right, centre, lfe, rearLeft, rearRight, rearCentre})},
        {"7.0", "7.0", speakersAt({left, right, centre, rearLeft, rearRight, sideLeft, sideRight})},
        {"7.1", "7.1",
         speakersAt({left, right, centre, lfe, rearLeft, rearRight, sideLeft, sideRight})},
        {"5.1.2", "5.1.2",
         speakersAt({left, right, centre, lfe, rearLeft, rearRight, topSideLeft, topSideRight})},
        {"7.0.2", "7.0.2",
         speakersAt({left, right, centre, rearLeft, rearRight, sideLeft, sideRight, topSideLeft,
                     topSideRight})},
        {"7.1.2", "7.1.2",
         speakersAt({left, right, centre, lfe, rearLeft, rearRight, sideLeft, sideRight,
                     topSideLeft, topSideRight})},
        {"5.1.4", "5.1.4",
         speakersAt({left, right, centre, lfe, rearLeft, rearRight, topFrontLeft, topFrontRight,
                     topRearLeft, topRearRight})},
        {"7.0.4", "7.0.4",
         speakersAt({left, right, centre, rearLeft, rearRight, sideLeft, sideRight, topFrontLeft,
                     topFrontRight, topRearLeft, topRearRight})},
        {"7.1.4", "7.1.4",
         speakersAt({left, right, centre, lfe, rearLeft, rearRight, sideLeft, sideRight,
                     topFrontLeft, topFrontRight, topRearLeft, topRearRight})},
        {"9.1.6", "9.1.6",
         speakersAt({left, right, centre, lfe, rearLeft, rearRight, wideLeft, wideRight, sideLeft,
                     sideRight, topFrontLeft, topFrontRight, topRearLeft, topRearRight, topSideLeft,
                     topSideRight})},

        {"5.1-film", "5.1 in film order",
         speakersAt({left, centre, right, rearLeft, rearRight, lfe}), {},
         "5.1 in film order (L, C, R, Ls, Rs, LFE)"},

        {"7.1-film", "7.1 in film order",
         speakersAt({left, centre, right, sideLeft, sideRight, rearLeft, rearRight, lfe}), {},
         "7.1 in film order (L, C, R, Lss, Rss, Lrs, Rrs, LFE)"},

        {"ambix1", "B-format (AmbiX)", Layout(Ambisonics(1)), {"ambix", "bformat-ambix", "ambi1"},
         "B-format in AmbiX order (W, Y, Z, X)"},

        {"ambix2", "Second-order AmbiX", Layout(Ambisonics(2)), {"ambi2"}, "second-order AmbiX"},
        {"ambix3", "Third-order AmbiX", Layout(Ambisonics(3)), {"ambi3"}, "third-order AmbiX"},
        {"ambix4", "Fourth-order AmbiX", Layout(Ambisonics(4)), {"ambi4"}, "fourth-order AmbiX"},
        {"ambix5", "Fifth-order AmbiX", Layout(Ambisonics(5)), {"ambi5"}, "fifth-order AmbiX"},
        {"ambix6", "Sixth-order AmbiX", Layout(Ambisonics(6)), {"ambi6"}, "sixth-order AmbiX"},
        {"ambix7", "Seventh-order AmbiX", Layout(Ambisonics(7)), {"ambi7"}, "seventh-order AmbiX"},

        {"n3d1", "First-order N3D", Layout(Ambisonics(1, n3d)), {"n3d"}, "first-order N3D"},
        {"n3d2", "Second-order N3D", Layout(Ambisonics(2, n3d)), {}, "second-order N3D"},
        {"n3d3", "Third-order N3D", Layout(Ambisonics(3, n3d)), {}, "third-order N3D"},
        {"n3d4", "Fourth-order N3D", Layout(Ambisonics(4, n3d)), {}, "fourth-order N3D"},
        {"n3d5", "Fifth-order N3D", Layout(Ambisonics(5, n3d)), {}, "fifth-order N3D"},
        {"n3d6", "Sixth-order N3D", Layout(Ambisonics(6, n3d)), {}, "sixth-order N3D"},
        {"n3d7", "Seventh-order N3D", Layout(Ambisonics(7, n3d)), {}, "seventh-order N3D"},

        {"fuma", "B-format (FuMa)", Layout(Ambisonics(1, AmbisonicNorm::fuma)),
         {"bformat-fuma", "bformat", "b-format"}, "B-format in FuMa order (W, X, Y, Z)"},

        {"a-format", "A-format", Layout(AFormat{}), {"aformat"}, "A-format (FLU, FRD, BLD, BRU)"},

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

std::string listOfChannels(const Layout& layout, std::string_view separator)
{
    std::string list;
    for (const auto& name : channelNamesOf(layout))
        list.append(list.empty() ? "" : separator).append(name);
    return list;
}

std::string describeUnnamed(const Layout& layout)
{
    if (auto list = listOfChannels(layout, ", "); !list.empty())
        return list;
    return std::to_string(numChannelsOf(layout)) +
           (layout.as<Speakers>() ? "-speaker layout" : "-microphone array");
}
} // namespace

constinit const Layout Layout::mono = layoutCalled("mono");
constinit const Layout Layout::stereo = layoutCalled("stereo");
constinit const Layout Layout::trueStereo = layoutCalled("true-stereo");
constinit const Layout Layout::midSide = layoutCalled("mid-side");
constinit const Layout Layout::lcr = layoutCalled("lcr");
constinit const Layout Layout::lcrs = layoutCalled("lcrs");
constinit const Layout Layout::quad = layoutCalled("quad");
constinit const Layout Layout::surround50 = layoutCalled("5.0");
constinit const Layout Layout::surround51 = layoutCalled("5.1");
constinit const Layout Layout::surround71 = layoutCalled("7.1");
constinit const Layout Layout::surround714 = layoutCalled("7.1.4");
constinit const Layout Layout::ambix1 = layoutCalled("ambix1");
constinit const Layout Layout::ambix2 = layoutCalled("ambix2");
constinit const Layout Layout::ambix3 = layoutCalled("ambix3");
constinit const Layout Layout::fuma = layoutCalled("fuma");
constinit const Layout Layout::aFormat = layoutCalled("a-format");
constinit const Layout Layout::binaural = layoutCalled("binaural");
constinit const Layout Layout::discrete = layoutCalled("discrete");

std::span<const NamedLayout> layoutTable()
{
    return namedLayouts;
}

std::string layoutName(const Layout& layout)
{
    if (const auto* row = rowOf(layout))
        return std::string(row->name);
    const auto list = listOfChannels(layout, ",");
    return list.empty() ? "discrete" : list;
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

    std::vector<std::string> channels(1);
    for (const auto letter : name)
        if (letter == ',')
            channels.emplace_back();
        else
            channels.back() += letter;
    return layoutOfChannelNames(channels);
}

std::string layoutNames()
{
    std::string names;
    for (const auto& row : namedLayouts)
        names.append(names.empty() ? "" : ", ").append(row.name);
    return names;
}
} // namespace tailfit
