#include "Files/Preset/PresetSearch.h"

#include "Files/Text.h"

#include <algorithm>

namespace tailfit
{
namespace
{
/** What a word of the search earns for where it is found.  */
constexpr int nameScore = 16, tagScore = 10, categoryScore = 8, insideNameScore = 4,
              creditScore = 1;
constexpr int wholeWordBonus = 2, leadingWordsBonus = 8;

std::vector<std::string> splitAt(std::string_view text, char separator)
{
    std::vector<std::string> parts;
    for (size_t start = 0; start < text.size();)
    {
        const auto end = std::min(text.find(separator, start), text.size());
        const auto part = text.substr(start, end - start);
        if (const auto first = part.find_first_not_of(' '); first != std::string_view::npos)
            parts.emplace_back(part.substr(first, part.find_last_not_of(' ') + 1 - first));
        start = end + 1;
    }
    return parts;
}

/** Returns the words in lower case, each with one space before it, and one space after the last. */
std::string spacedWords(std::string_view text)
{
    std::string words = " ";
    for (const auto letter : toLowerCase(text) + " ")
        if (static_cast<unsigned char>(letter) >= 128 || (letter >= 'a' && letter <= 'z') ||
            (letter >= '0' && letter <= '9'))
            words += letter;
        else if (letter != '\'' && words.back() != ' ')
            words += ' ';
    return words;
}

int wordScore(const std::string& word, const SearchedLabels& labels)
{
    const auto scoreIn = [&](std::string_view label, int score)
    {
        const auto words = spacedWords(label);
        const auto has = [&](const std::string& part)
        { return words.find(" " + part) != std::string::npos; };
        const auto isPlural = word.size() > 3 && word.ends_with('s');
        if (has(word + " ") || (isPlural && has(word.substr(0, word.size() - 1) + " ")))
            return score + wholeWordBonus;
        return has(word) ? score : 0;
    };
    const auto isInsideName = spacedWords(labels.name).find(word) != std::string::npos;
    return std::max({scoreIn(labels.name, nameScore), scoreIn(labels.tags, tagScore),
                     scoreIn(labels.category, categoryScore), isInsideName ? insideNameScore : 0,
                     scoreIn(labels.credit, creditScore)});
}
} // namespace

std::vector<std::string> parseTags(std::string_view list)
{
    std::vector<std::string> tags;
    for (auto& tag : splitAt(toLowerCase(oneLine(list)), ','))
        if (tags.size() < maxTags && std::ranges::find(tags, tag) == tags.end())
            tags.push_back(std::move(tag));
    return tags;
}

std::string tagsText(std::span<const std::string> tags)
{
    std::string text;
    for (const auto& tag : tags)
        text.append(text.empty() ? "" : ", ").append(tag);
    return text;
}

int searchScore(std::string_view search, const SearchedLabels& labels)
{
    auto words = spacedWords(search);
    words.pop_back();
    auto total = spacedWords(labels.name).starts_with(words) ? leadingWordsBonus : 0;
    for (const auto& word : splitAt(words, ' '))
    {
        const auto score = wordScore(word, labels);
        if (score == 0)
            return 0;
        total += score;
    }
    return total;
}
} // namespace tailfit
