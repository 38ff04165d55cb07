#include "Files/Audio/PartnerFiles.h"

#include "Dsp/Error.h"
#include "Files/Audio/AudioReader.h"
#include "Files/FileSystem.h"
#include "Files/Text.h"

#include <algorithm>
#include <span>

namespace tailfit
{
namespace
{
/** The labels that distinguish the files of one response, in channel order. */
struct ChannelLabelSet
{
    std::vector<std::string> labels;
    std::optional<Layout> layout = {};

    /** Four files that differ only by these labels are no accident, wherever the labels stand. */
    bool mayBeInsideWord = false;
};

/** The sets as they are usually written, then in small letters and in capitals. Larger sets come
    first, because they contain smaller ones. */
std::vector<ChannelLabelSet> makeChannelLabelSets()
{
    std::vector<ChannelLabelSet> usual{
        {{"L", "R", "C", "LFE", "Lsr", "Rsr", "Lss", "Rss"}, Layout::surround71},
        {{"L", "R", "C", "LFE", "Lrs", "Rrs", "Lss", "Rss"}, Layout::surround71},
        {{"L", "R", "C", "Lsr", "Rsr", "Lss", "Rss"}, Layout::surround71},
        {{"L", "R", "C", "LFE", "Ls", "Rs"}, Layout::surround51},
        {{"L", "R", "C", "Lf", "Ls", "Rs"}, Layout::surround51},
        {{"L", "R", "C", "Ls", "Rs"}, Layout::surround51},
        {{"L", "R", "Ls", "Rs"}, Layout::quad},
        {{"W", "X", "Y", "Z"}, Layout::fuma, true}};
    for (const std::string link : {"", "-", ".", "_", " ", "2", "to", " to "})
        usual.push_back({{"L" + link + "L", "L" + link + "R", "R" + link + "L", "R" + link + "R"},
                         Layout::trueStereo,
                         link.empty()});
    usual.push_back({{"L", "R"}});
    usual.push_back({{"Left", "Right"}});

    std::vector<ChannelLabelSet> sets;
    for (const auto& set : usual)
    {
        auto small = set, capital = set;
        for (auto& label : small.labels)
            label = toLowerCase(label);
        for (auto& label : capital.labels)
            for (auto& letter : label)
                letter =
                    letter >= 'a' && letter <= 'z' ? static_cast<char>(letter - 'a' + 'A') : letter;
        sets.insert(sets.end(), {set, small});
        if (capital.labels != set.labels)
            sets.push_back(capital);
    }
    return sets;
}

bool isCapital(char letter)
{
    return letter >= 'A' && letter <= 'Z';
}

bool isLetter(char letter)
{
    return isCapital(letter) || (letter >= 'a' && letter <= 'z');
}

/** Returns true if the label is a separate word, as in "Hall L", "hall_l_2", "Hall.L" and
    "HallL", but not in "hall" or "HALL". */
bool isSeparateWord(std::string_view before, std::string_view label, std::string_view after)
{
    const auto starts = before.empty() || !isLetter(before.back()) ||
                        (isCapital(label.front()) && !isCapital(before.back()));
    return starts && (after.empty() || !isLetter(after.front()));
}

std::string nameWithoutLabel(std::string before, std::string after)
{
    constexpr std::string_view separators = " _-.";
    after.erase(std::min(after.rfind('.'), after.size()));
    if ((before.ends_with('(') && after.starts_with(')')) ||
        (before.ends_with('[') && after.starts_with(']')))
    {
        before.pop_back();
        after.erase(0, 1);
    }

    before.erase(before.find_last_not_of(separators) + 1);
    if (before.empty())
        after.erase(0, after.find_first_not_of(separators));
    return before + after;
}

std::optional<FileGroup> groupAround(const std::filesystem::path& path, const std::string& before,
                                     const ChannelLabelSet& set, const std::string& after)
{
    FileGroup group{{}, nameWithoutLabel(before, after), set.layout};
    group.lacksLfe = set.layout && numChannelsOf(*set.layout) > set.labels.size();
    for (const auto& label : set.labels)
    {
        group.files.push_back(path.parent_path() /
                              pathFromUtf8(std::string(before).append(label).append(after)));
        if (statusOf(group.files.back()).kind != FileKind::regular)
            return std::nullopt;
    }

    if (group.name.empty())
        group.name = toUtf8(absolutePath(path).parent_path().filename());
    return group;
}

/** Returns true if W to Z are only the end of a series that is lettered from A. */
bool continuesAlphabet(const std::filesystem::path& path, const std::string& before,
                       const ChannelLabelSet& set, const std::string& after)
{
    return set.layout == Layout::fuma &&
           groupAround(path, before, {{set.labels[0] == "W" ? "V" : "v"}}, after);
}

/** Looks for any of the sets, from the end of the name to its start. */
std::optional<FileGroup> findLabelledGroup(const std::filesystem::path& path,
                                           std::span<const ChannelLabelSet> sets)
{
    const auto name = toUtf8(path.filename());
    for (auto at = name.size(); at-- > 0;)
        for (const auto& set : sets)
            for (const auto& label : set.labels)
            {
                if (name.compare(at, label.size(), label) != 0)
                    continue;

                const auto before = name.substr(0, at), after = name.substr(at + label.size());
                if (!set.mayBeInsideWord && !isSeparateWord(before, label, after))
                    continue;
                if (auto group = groupAround(path, before, set, after);
                    group && !continuesAlphabet(path, before, set, after))
                    return group;
            }
    return std::nullopt;
}
} // namespace

std::optional<FileGroup> findPartnerFiles(const std::filesystem::path& path, size_t maxFiles)
{
    static const auto sets = makeChannelLabelSets();
    const auto firstWithAtMost = [](size_t count) {
        return std::ranges::find_if(sets,
                                    [=](const auto& set) { return set.labels.size() <= count; });
    };
    const auto pairs = firstWithAtMost(2);

    auto larger = findLabelledGroup(path, {std::min(firstWithAtMost(maxFiles), pairs), pairs});
    if (larger && whyNotPartners(larger->files).empty())
        return larger;
    auto pair = findLabelledGroup(path, {pairs, sets.end()});
    return pair ? pair : larger;
}

std::string whyNotPartners(const std::vector<std::filesystem::path>& files)
{
    try
    {
        const auto first = AudioReader(files.front()).info();
        if (first.numChannels > (files.size() == 2 ? 2 : 1))
            return inQuotes(files.front().filename()) + " has " +
                   counted(first.numChannels, "channel") + " by itself";

        for (const auto& file : files)
        {
            const auto other = AudioReader(file).info();
            if (other.sampleRate != first.sampleRate)
                return "their sample rates differ (" + withDigits(first.sampleRate) + " and " +
                       withDigits(other.sampleRate) + " Hz)";
            if (other.numChannels != first.numChannels)
                return "their numbers of channels differ";
        }
        return {};
    }
    catch (const Error& error)
    {
        // The reason is stored in the preset, which must not show where its files were.
        return withPathsFrom(files.front().parent_path(), error.what());
    }
}
} // namespace tailfit
