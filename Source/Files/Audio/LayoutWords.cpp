#include "Files/Audio/LayoutWords.h"

#include "Files/Text.h"

#include <algorithm>

namespace tailfit
{
LayoutWords::LayoutWords(std::string_view text)
    : hasMsAsTitle(text.find("Ms") != std::string_view::npos &&
                   text.find("MS") == std::string_view::npos)
{
    const auto isSmall = [](char letter) { return letter >= 'a' && letter <= 'z'; };
    const auto lower = toLowerCase(text);
    for (size_t i = 0; i < text.size(); ++i)
    {
        const auto isWord = isSmall(lower[i]) || (text[i] >= '0' && text[i] <= '9');
        const auto startsWord = i > 0 && text[i] != lower[i] && isSmall(text[i - 1]);
        if ((!isWord || startsWord) && !spaced.ends_with(' '))
            spaced += ' ';
        if (isWord)
            spaced += lower[i];
    }
    if (!spaced.ends_with(' '))
        spaced += ' ';
}

LayoutWords LayoutWords::ofName(std::string_view fileName)
{
    // Only the ending means FuMa. As a word, "AMB" mostly stands for ambience.
    LayoutWords words(fileName);
    words.isName = true;
    words.isAmbFile = toLowerCase(fileName).ends_with(".amb");
    return words;
}

LayoutWords LayoutWords::ofDescription(std::string_view description)
{
    return LayoutWords(description);
}

bool LayoutWords::hasAny(std::initializer_list<std::string_view> phrases) const
{
    return std::ranges::any_of(
        phrases, [&](std::string_view phrase)
        { return spaced.find(std::string(" ").append(phrase).append(" ")) != std::string::npos; });
}

bool LayoutWords::saysAmbisonic() const
{
    return hasAny({"bformat", "b format", "ambisonic", "ambisonics", "acn", "foa", "hoa", "1oa",
                   "2oa", "3oa", "4oa", "5oa", "6oa", "7oa"});
}

bool LayoutWords::saysMs() const
{
    if (hasAny({"m s"}))
        return true;
    if (hasMsAsTitle)
        return false;

    // After a number, it is a time.
    const auto at = spaced.find(" ms ");
    return at != std::string::npos && (at == 0 || spaced[at - 1] < '0' || spaced[at - 1] > '9');
}

std::optional<Layout> LayoutWords::speakersFor(size_t numChannels) const
{
    if (numChannels == 4)
        return hasAny({"true stereo", "truestereo", "ts", "ll lr rl rr"})
                   ? std::optional(Layout::trueStereo)
                   : std::nullopt;

    // The later row wins, as "5.1 film" holds "5.1".
    std::optional<Layout> named;
    for (const auto& row : layoutTable())
        if (speakersOf(row.layout).size() == numChannels &&
            spaced.find(LayoutWords(row.name).spaced) != std::string::npos)
            named = row.layout;
    if (named || ambisonicsWith(numChannels) || !hasAny({"5 1", "7 1", "surround", "atmos"}))
        return named;
    return numChannels % 2 == 0 ? speakersWith(numChannels, true) : std::nullopt;
}

std::optional<Layout> LayoutWords::ambisonicsFor(size_t numChannels) const
{
    const auto saysN3d = hasAny({"n3d"});
    const auto saysAmbix = hasAny({"ambix", "ambi x", "sn3d", "wyzx"});
    const auto saysFuma = hasAny({"fuma", "fu ma", "furse malham", "wxyz"}) ||
                          (isAmbFile && !saysAmbix && !saysN3d && !saysAcn());

    // In a sentence, "a format" means something else. A name with both was converted.
    if (numChannels == 4 && !saysN3d && !saysAmbix && !saysFuma &&
        !hasAny({"b format", "bformat"}) &&
        (hasAny({"aformat"}) || (isName && hasAny({"a format"}))))
        return Layout::aFormat;

    // Higher orders of FuMa are read as discrete channels.
    if (saysFuma && !saysAmbix && !saysN3d)
        return numChannels == 4 ? Layout::fuma : Layout::discrete;
    if (saysN3d && !saysFuma && !hasAny({"sn3d"}))
        return ambisonicsWith(numChannels, AmbisonicNorm::n3d);
    return saysAmbix && !saysFuma && !saysN3d ? ambisonicsWith(numChannels) : std::nullopt;
}

std::optional<Layout> LayoutWords::layoutFor(size_t numChannels) const
{
    if (numChannels <= 2)
        return std::nullopt;
    const auto field = ambisonicsWith(numChannels) ? ambisonicsFor(numChannels) : std::nullopt;
    return field ? field : speakersFor(numChannels);
}

std::optional<Layout> ambisonicsWith(size_t numChannels, AmbisonicNorm norm)
{
    for (const auto& row : layoutTable())
        if (const auto* field = row.layout.as<Ambisonics>();
            field && field->norm == norm && numChannelsOf(row.layout) == numChannels)
            return row.layout;
    return std::nullopt;
}

std::optional<Layout> speakersWith(size_t numChannels, bool withLfe)
{
    for (const auto& row : layoutTable())
        if (speakersOf(row.layout).size() == numChannels && hasLfe(row.layout) == withLfe)
            return row.layout;
    return std::nullopt;
}
} // namespace tailfit
