#include "Files/Preset/PresetSearch.h"

#include "Files/Text.h"

#include <algorithm>

namespace tailfit
{
namespace
{
/** What a word of the search earns for where it is found. */
constexpr int nameScore = 16, tagScore = 10, soundScore = 10, categoryScore = 8,
              insideNameScore = 4, descriptionScore = 2, creditScore = 1;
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
    for (const auto letter : foldCase(text) + " ")
        if (static_cast<unsigned char>(letter) >= 128 || (letter >= 'a' && letter <= 'z') ||
            (letter >= '0' && letter <= '9'))
            words += letter;
        else if (letter != '\'' && words.back() != ' ')
            words += ' ';
    return words;
}

/** Returns a word, and what it would be if it were a plural or a comparative. */
std::vector<std::string> formsOf(const std::string& word)
{
    std::vector<std::string> forms{word, word + "s", word + "es"};
    for (const std::string_view ending : {"s", "es", "er"})
        if (word.size() > ending.size() + 2 && word.ends_with(ending))
            forms.push_back(word.substr(0, word.size() - ending.size()));
    return forms;
}

int wordScore(const std::string& word, const SearchedLabels& labels)
{
    const auto forms = formsOf(word);
    const auto scoreIn = [&](std::string_view label, int score)
    {
        const auto words = spacedWords(label);
        const auto has = [&](const std::string& part)
        { return words.find(" " + part) != std::string::npos; };
        if (std::ranges::any_of(forms, [&](const std::string& form) { return has(form + " "); }))
            return score + wholeWordBonus;
        return has(word) ? score : 0;
    };

    // The category adds to the rest, so that the pads come before all that could serve as one.
    const auto isInsideName = spacedWords(labels.name).find(word) != std::string::npos;
    return scoreIn(labels.category, categoryScore) +
           std::max({scoreIn(labels.name, nameScore), scoreIn(labels.tags, tagScore),
                     scoreIn(labels.sound, soundScore), isInsideName ? insideNameScore : 0,
                     scoreIn(labels.description, descriptionScore),
                     scoreIn(labels.credit, creditScore)});
}
} // namespace

std::string foldCase(std::string_view text)
{
    // The capitals of Latin-1, Latin Extended-A, Greek and Cyrillic, which all take two bytes.
    const auto small = [](unsigned c)
    {
        const auto isIn = [c](unsigned first, unsigned last) { return c >= first && c <= last; };
        if ((isIn(0xc0, 0xde) && c != 0xd7) || isIn(0x391, 0x3ab) || isIn(0x410, 0x42f))
            return c + 0x20;
        if (isIn(0x100, 0x137) || isIn(0x14a, 0x177))
            return c | 1;
        if (isIn(0x139, 0x148) || isIn(0x179, 0x17e))
            return c + c % 2;
        return isIn(0x400, 0x40f) ? c + 0x50 : c;
    };

    auto folded = toLowerCase(text);
    for (size_t i = 0; i + 1 < folded.size(); ++i)
        if ((folded[i] & 0xe0) == 0xc0 && (folded[i + 1] & 0xc0) == 0x80)
        {
            const auto c =
                small(static_cast<unsigned>((folded[i] & 0x1f) << 6 | (folded[i + 1] & 0x3f)));
            folded[i] = static_cast<char>(0xc0 | c >> 6);
            folded[i + 1] = static_cast<char>(0x80 | (c & 0x3f));
        }
    return folded;
}

std::string naturalSortKey(std::string_view text)
{
    constexpr size_t numberWidth = 10;
    const auto folded = foldCase(text);
    std::string key;
    for (size_t i = 0; i < folded.size();)
    {
        const auto numDigits =
            std::min(folded.find_first_not_of("0123456789", i), folded.size()) - i;
        if (numDigits > 0 && numDigits < numberWidth)
            key.append(numberWidth - numDigits, '0');
        key.append(folded, i, std::max<size_t>(numDigits, 1));
        i += std::max<size_t>(numDigits, 1);
    }
    return key;
}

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
        if (score == 0 && word != "reverb" && word != "reverbs")
            return 0;
        total += std::max(score, 1);
    }
    return total;
}
} // namespace tailfit
