#include "Model/Layout.h"

#include <algorithm>
#include <array>
#include <cctype>

namespace tailfit
{
namespace
{
struct LayoutRow
{
    std::string_view name;
    size_t numChannels;
    std::array<std::string_view, 3> otherNames;
};

constexpr std::array<LayoutRow, 12> layoutRows{{
    {"mono", 1, {}},
    {"stereo", 2, {"binaural"}},
    {"true-stereo", 4, {"truestereo", "true_stereo"}},
    {"quad", 4, {"4.0"}},
    {"5.1", 6, {}},
    {"7.1", 8, {}},
    {"7.1.4", 12, {}},
    {"ambix1", 4, {"ambix", "bformat-ambix", "ambi1"}},
    {"ambix2", 9, {"ambi2"}},
    {"ambix3", 16, {"ambi3"}},
    {"fuma", 4, {"bformat-fuma", "bformat", "b-format"}},
    {"discrete", 0, {"array"}},
}};
} // namespace

std::string_view layoutName(Layout layout)
{
    return layoutRows[static_cast<size_t>(layout)].name;
}

std::optional<Layout> parseLayout(std::string_view name)
{
    std::string lower(name);
    for (auto& letter : lower)
        letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));

    for (size_t i = 0; i < layoutRows.size() && !lower.empty(); ++i)
    {
        const auto& others = layoutRows[i].otherNames;
        if (layoutRows[i].name == lower || std::count(others.begin(), others.end(), lower) > 0)
            return static_cast<Layout>(i);
    }
    return std::nullopt;
}

std::string layoutNames()
{
    std::string names;
    for (const auto& row : layoutRows)
        names.append(names.empty() ? "" : ", ").append(row.name);
    return names;
}

size_t numChannelsOf(Layout layout)
{
    return layoutRows[static_cast<size_t>(layout)].numChannels;
}
} // namespace tailfit
