#include "Files/Audio/SeparatePositions.h"

#include "Dsp/Error.h"
#include "Files/Audio/AudioReader.h"
#include "Files/FileSystem.h"
#include "Files/Text.h"

#include <algorithm>
#include <cmath>

namespace tailfit
{
namespace
{
/** Sound travels 3.4 m in this time, which is more than a spaced pair spans and less than the
    distance from row L to row R. */
constexpr double longestPairDelaySeconds = 0.010;

/** A response that peaks this soon after its onset starts with a direct sound. The two sides of a
    hardware reverb may start 30 ms apart, but they build up slowly. */
constexpr double longestDirectSoundSeconds = 0.003;

/** Removes the last word from a text in small letters, and returns it. */
std::string takeLastWord(std::string& text)
{
    text.erase(text.find_last_not_of(" _-") + 1);
    const auto start = text.find_last_not_of("abcdefghijklmnopqrstuvwxyz") + 1;
    auto word = text.substr(start);
    text.erase(start);
    return word;
}

/** "Row" calls for a letter, but "Front Row" is complete, and so is "Row." before the suffix of a
    DAW's split file. */
bool callsForSeatLetter(std::string_view before)
{
    constexpr std::string_view places = " row seat reihe sitz platz rang rangee fila rij rad ";
    constexpr std::string_view qualifiers =
        " front back rear first second third last mid middle centre center top st nd rd th ";

    std::string text;
    for (const auto letter : before)
        text.append(letter >= 'A' && letter <= 'Z' && !text.empty() && text.back() >= 'a' ? " "
                                                                                          : "")
            .push_back(letter);
    text = toLowerCase(text);
    const auto place = " " + takeLastWord(text) + " ", qualifier = " " + takeLastWord(text) + " ";
    return places.find(place) != std::string_view::npos &&
           qualifiers.find(qualifier) == std::string_view::npos;
}

/** Looks for a neighbour whose letter stands for no channel, size or version. */
bool isInLetteredSeries(const std::filesystem::path& folder, std::string name, size_t position)
{
    const std::string_view letters = name[position] < 'a' ? "EGHIJKNOPQ" : "eghijknopq";
    return std::ranges::any_of(letters,
                               [&](char letter)
                               {
                                   name[position] = letter;
                                   return statusOf(folder / pathFromUtf8(name)).kind ==
                                          FileKind::regular;
                               });
}

/** Returns nothing if the response does not start with its direct sound. */
std::optional<double> directSoundSeconds(const Signal& signal)
{
    std::vector<float> envelope(signal.numSamples());
    for (const auto& channel : signal.channels)
        for (size_t n = 0; n < envelope.size(); ++n)
            envelope[n] = std::max(envelope[n], std::abs(channel[n]));

    const auto peak = std::max_element(envelope.begin(), envelope.end());
    if (peak == envelope.end() || *peak == 0)
        return std::nullopt;

    // The onset is the first sample within 20 dB of the peak (ISO 3382-1).
    const auto onset =
        std::find_if(envelope.begin(), peak, [&](float x) { return x >= *peak / 10; });
    if (static_cast<double>(peak - onset) > longestDirectSoundSeconds * signal.sampleRate)
        return std::nullopt;
    return static_cast<double>(onset - envelope.begin()) / signal.sampleRate;
}

/** Returns 0 if it cannot be told. A file that cannot be read is reported when it is used. */
double secondsBetweenDirectSounds(const FileGroup& pair)
{
    try
    {
        const auto left = directSoundSeconds(readAudio(pair.files.front()));
        const auto right = left ? directSoundSeconds(readAudio(pair.files.back())) : std::nullopt;
        return right ? std::abs(*right - *left) : 0;
    }
    catch (const Error&)
    {
        return 0;
    }
}
} // namespace

std::string whySeparatePositions(const FileGroup& group)
{
    const auto isPair = group.files.size() == 2;
    if (!isPair && group.layout != Layout::fuma)
        return {};

    const auto first = toUtf8(group.files.front().filename());
    const auto last = toUtf8(group.files.back().filename());
    const auto position =
        static_cast<size_t>(std::ranges::mismatch(first, last).in1 - first.begin());
    const auto differByOneLetter = first.size() == last.size();
    if (differByOneLetter && callsForSeatLetter(first.substr(0, position)))
        return "they are named as seats";
    if (differByOneLetter && isInLetteredSeries(group.files.front().parent_path(), first, position))
        return "they belong to a lettered series";

    const auto seconds = isPair ? secondsBetweenDirectSounds(group) : 0;
    return seconds > longestPairDelaySeconds
               ? "their direct sounds arrive " + withDecimals(1000 * seconds, 0) +
                     " ms apart, as at two positions"
               : "";
}
} // namespace tailfit
