#include "Catalogue/Filter.h"

#include "Catalogue/Facts.h"
#include "Files/Preset/PresetSearch.h"
#include "Files/Text.h"

#include <algorithm>

namespace tailfit
{
namespace
{
int scoreOfEntry(const std::string& search, const Entry& entry)
{
    if (search.empty())
        return 1;

    const auto& info = entry.info;
    return searchScore(
        search,
        {entry.name(), tagsText(info.tags), info.category, info.credit,
         entry.facts ? soundWords(*entry.facts) : "",
         info.description + " " + std::string(entryKindNames.at(static_cast<size_t>(entry.kind)))});
}

/** Returns a number, and a text for entries that have the same one. */
std::pair<double, std::string> rankOfEntry(SortBy sortBy, const Entry& entry, int score)
{
    switch (sortBy)
    {
    case SortBy::name:
        return {0, naturalSortKey(entry.name())};
    case SortBy::kind:
        return {static_cast<int>(entry.kind), ""};
    case SortBy::decay:
        return {entry.facts ? entry.facts->time.seconds : 0, ""};
    case SortBy::category:
        break;
    }
    return {-score, ""};
}
} // namespace

bool Group::holds(const Entry& entry) const
{
    if (!entry.isListed())
        return false;

    switch (kind)
    {
    case Kind::mine:
        return entry.factory == nullptr && entry.folder.empty();
    case Kind::favourites:
        return entry.isFavourite;
    case Kind::category:
        return entry.folder.empty() && entry.info.category == name;
    case Kind::folder:
        return entry.factory == nullptr && entry.key().starts_with(toUtf8(pathFromUtf8(name) / ""));
    case Kind::all:
        break;
    }
    return true;
}

std::vector<Entry> Filter::apply(std::span<const Entry> entries) const
{
    using Ranked = std::pair<std::pair<double, std::string>, const Entry*>;
    std::vector<Ranked> ranked;
    for (const auto& entry : entries)
        if (group.holds(entry) && (tag.empty() || std::ranges::count(entry.info.tags, tag) > 0))
            if (const auto score = scoreOfEntry(search, entry); score > 0)
                ranked.emplace_back(rankOfEntry(sortBy, entry, score), &entry);

    std::ranges::stable_sort(ranked, {}, &Ranked::first);
    if (isDescending)
        std::ranges::reverse(ranked);
    if (sortBy == SortBy::decay)
        std::ranges::stable_partition(ranked,
                                      [](const Ranked& row) { return row.first.first > 0; });

    std::vector<Entry> listed;
    listed.reserve(ranked.size());
    for (const auto& row : ranked)
        listed.push_back(*row.second);
    return listed;
}
} // namespace tailfit
