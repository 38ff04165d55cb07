#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace tailfit
{
inline constexpr size_t maxTags = 32;

/** Converts Latin, Greek and Cyrillic capitals to small letters. */
std::string foldCase(std::string_view text);

/** Returns a text by which "hall 9" sorts before "Hall 10". */
std::string naturalSortKey(std::string_view text);

/** Splits a list such as "Vocal, drums" into tags in lower case, without repeats, and keeps the
    first maxTags. */
std::vector<std::string> parseTags(std::string_view list);

/** Joins tags with commas. */
std::string tagsText(std::span<const std::string> tags);

/** The texts in which a search looks. */
struct SearchedLabels
{
    std::string_view name, tags, category, credit;

    /** Words such as "long dark", and a sentence. */
    std::string_view sound = {}, description = {};
};

/** Returns how well a preset answers a search, or 0 unless every word of the search is found. The
    name counts most, then tags and sound, category, description and credit, and the start of a word
   counts for more than its middle. Case, punctuation and the endings s, es and er are ignored. An
   empty search finds everything. */
int searchScore(std::string_view search, const SearchedLabels& labels);
} // namespace tailfit
