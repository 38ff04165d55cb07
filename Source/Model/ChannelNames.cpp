#include "Model/ChannelNames.h"

#include "Model/SpeakerTable.h"

#include <cctype>

namespace tailfit
{
namespace
{
using Names = std::vector<std::string>;
using Roles = std::vector<SpeakerRole>;

/** The layouts whose channels are no speakers, and so have their names only as a whole set. */
const auto& namesOfWholeLayouts()
{
    static const std::vector<std::pair<Names, Layout>> sets{
        {{"M", "S"}, Layout::midSide},
        {{"Mid", "Side"}, Layout::midSide},
        {{"LL", "LR", "RL", "RR"}, Layout::trueStereo},
        {{"W", "Y", "Z", "X"}, Layout::ambix1},
        {{"W", "X", "Y", "Z"}, Layout::fuma},
        {{"FLU", "FRD", "BLD", "BRU"}, Layout::aFormat},
        {{"LFU", "RFD", "LBD", "RBU"}, Layout::aFormat}};
    return sets;
}

bool isLetterOrDigit(char letter)
{
    return std::isalnum(static_cast<unsigned char>(letter)) != 0;
}

std::string plainName(std::string_view name)
{
    std::string plain;
    for (const auto letter : name)
        if (isLetterOrDigit(letter))
            plain += static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
    return plain;
}

Names plainNames(std::span<const std::string> names)
{
    std::string_view shared = names.front();
    for (const auto& name : names)
        while (!shared.empty() && (!name.starts_with(shared) || isLetterOrDigit(shared.back())))
            shared.remove_suffix(1);

    Names plain;
    for (const auto& name : names)
        plain.push_back(plainName(std::string_view(name).substr(shared.size())));
    return plain;
}

SpeakerRole roleCalled(const std::string& name)
{
    for (const auto& row : speakerTable)
        if (name == plainName(row.name) || row.aliases.find(" " + name + " ") != std::string::npos)
            return row.speaker.role;
    return SpeakerRole::other;
}

bool hasRole(const Roles& roles, SpeakerRole role)
{
    return std::ranges::count(roles, role) > 0;
}

Roles rolesOf(const Layout& layout)
{
    Roles roles;
    for (const auto& speaker : speakersOf(layout))
        roles.push_back(speaker.role);
    return roles;
}

Roles rolesCalled(const Names& names)
{
    using enum SpeakerRole;
    Roles roles(names.size());
    std::ranges::transform(names, roles.begin(), roleCalled);

    // "Surround" is whichever pair has no name of its own. Pro Tools calls the LFE "Lf".
    const auto hasSides = hasRole(roles, sideLeft);
    for (size_t c = 0; c < names.size(); ++c)
        if (names[c] == "ls" || names[c] == "leftsurround" || names[c] == "surroundleft")
            roles[c] = hasSides ? rearLeft : sideLeft;
        else if (names[c] == "rs" || names[c] == "rightsurround" || names[c] == "surroundright")
            roles[c] = hasSides ? rearRight : sideRight;
        else if (names[c] == "lf")
            roles[c] = std::ranges::count(names, "rf") > 0 ? left : lfe;
    return roles;
}

void unifyRoles(Roles& roles)
{
    using enum SpeakerRole;
    const auto rename = [&](std::array<SpeakerRole, 2> from, std::array<SpeakerRole, 2> to)
    {
        for (size_t side = 0; side < 2; ++side)
            std::ranges::replace(roles, from[side], to[side]);
    };
    if (!hasRole(roles, rearLeft))
        rename({sideLeft, sideRight}, {rearLeft, rearRight});
    if (!hasRole(roles, topRearLeft) && !hasRole(roles, topSideLeft))
        rename({topFrontLeft, topFrontRight}, {topSideLeft, topSideRight});
    if (hasRole(roles, sideLeft) && !hasRole(roles, wideLeft))
        rename({leftOfCentre, rightOfCentre}, {wideLeft, wideRight});
}
} // namespace

std::optional<Layout> layoutOfSpeakers(std::vector<SpeakerRole> roles)
{
    unifyRoles(roles);
    for (const auto role : roles)
        if (role == SpeakerRole::other || std::ranges::count(roles, role) > 1)
            return std::nullopt;
    if (!hasRole(roles, SpeakerRole::left))
        return std::nullopt;

    for (const auto& row : layoutTable())
        if (std::ranges::is_permutation(rolesOf(row.layout), roles))
        {
            std::vector<Speaker> speakers;
            speakers.reserve(roles.size());
            for (const auto role : roles)
                speakers.push_back(speakersOf(row.layout)[*channelWith(role, row.layout)]);
            return Layout(Speakers{{speakers}, row.layout.as<Speakers>()->panSharpness});
        }

    const auto layout = usualSpeakers(roles);
    for (const auto side : {SpeakerSide::left, SpeakerSide::right})
        if (std::ranges::count(speakersOf(layout), side, &Speaker::side) !=
            std::ssize(mirroredPairsOf(layout)))
            return std::nullopt;
    return layout;
}

std::optional<Layout> layoutOfChannelNames(std::span<const std::string> names)
{
    if (names.size() < 2)
        return std::nullopt;

    const auto plain = plainNames(names);
    for (const auto& [set, layout] : namesOfWholeLayouts())
        if (plainNames(set) == plain)
            return layout;
    return layoutOfSpeakers(rolesCalled(plain));
}

std::vector<std::string> channelNamesOf(const Layout& layout)
{
    using enum SpeakerRole;
    for (const auto& [set, described] : namesOfWholeLayouts())
        if (described == layout)
            return set;

    const auto roles = rolesOf(layout);
    if (layoutOfSpeakers(roles) != layout)
        return {};

    Names names;
    for (const auto role : roles)
        if ((role == rearLeft || role == rearRight) && !hasRole(roles, sideLeft))
            names.emplace_back(role == rearLeft ? "Ls" : "Rs");
        else
            names.emplace_back(speakerTable.at(static_cast<size_t>(role)).name);
    return names;
}
} // namespace tailfit
