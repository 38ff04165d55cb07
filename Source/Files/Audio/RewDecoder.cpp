#include "Files/Audio/Decoder.h"
#include "Files/Text.h"
#include "Model/ParseDouble.h"

#include <algorithm>
#include <cmath>

namespace tailfit
{
namespace
{
constexpr size_t longestRewLine = 4096, mostRewHeaderLines = 1000;

/** Parses text such as "-3.19E-4", with a point or a comma, whatever the locale. */
std::optional<double> parseRewNumber(std::string_view text)
{
    std::string withPoint(text);
    std::ranges::replace(withPoint, ',', '.');
    return parseDouble(withPoint);
}

std::string_view withoutSpaces(std::string_view text)
{
    text.remove_prefix(std::min(text.find_first_not_of(" \t\r"), text.size()));
    return text.substr(0, text.find_last_not_of(" \t\r") + 1);
}

/** The interval may be written with as few as four digits. Usual rates are multiples of 25 Hz. */
double sampleRateOfInterval(double seconds)
{
    const auto rate = 1 / seconds, usual = 25 * std::round(rate / 25);
    return std::abs(rate - usual) < 2e-4 * rate ? usual : std::round(rate);
}

/** The header has comments, and lines such as "131072 // Response length". Each later line is one
    sample. */
class RewDecoder : public Decoder
{
public:
    explicit RewDecoder(OpenFile& fileToRead) : file(fileToRead)
    {
        auto isNormalised = false;
        double peak = 1, intervalSeconds = 0;
        for (advance(); line && !parseRewNumber(*line); advance())
        {
            if (lineNumber > mostRewHeaderLines)
                throw DamagedAudio("its header does not end");

            const auto says = [&](std::string_view words)
            { return line->find(words) != std::string_view::npos; };
            const auto value = parseRewNumber(withoutSpaces(line->substr(0, line->find("//"))));
            isNormalised = isNormalised || says("IR is normalised");
            if (!value || *value <= 0)
                continue;

            if (says("Peak value before normalisation"))
                peak = *value;
            else if (says("Sample interval"))
                intervalSeconds = *value;
            else if (says("Response length"))
                info.numSamples = static_cast<uint64_t>(std::min(*value, 1e18));
        }

        if (intervalSeconds < 1e-12)
            throw UnusableAudio("states no sample interval: export it from REW with its header");
        info.sampleRate = sampleRateOfInterval(intervalSeconds);
        info.numChannels = 1;

        // Files that were normalised one by one would otherwise lose their balance.
        gain = isNormalised ? peak : 1;
    }

    size_t read(float* samples, size_t mostSamples) override
    {
        size_t count = 0;
        for (; line && count < mostSamples; advance())
        {
            if (const auto value = parseRewNumber(*line))
                samples[count++] = static_cast<float>(std::clamp(gain * *value, -1e30, 1e30));
            else if (count > 0)
                break;
            else if (!line->starts_with('*'))
                throw DamagedAudio("line " + std::to_string(lineNumber) + " is not a number");
        }

        numRead += count;
        if (!line)
            compareWithStatedLength(numRead);
        return count;
    }

private:
    /** Moves to the next line that is not blank. */
    void advance()
    {
        do
        {
            if (buffer.size() - start <= longestRewLine && position < file.size())
            {
                constexpr size_t pieceBytes = 1 << 16;
                buffer = buffer.substr(start) + file.read(position, pieceBytes);
                position += pieceBytes;
                start = 0;
            }
            if (start == buffer.size())
                return line.reset();

            const auto end = std::min(buffer.find('\n', start), buffer.size());
            ++lineNumber;
            if (end - start > longestRewLine)
                throw DamagedAudio("line " + std::to_string(lineNumber) + " is too long");
            line = withoutSpaces(std::string_view(buffer).substr(start, end - start));
            start = std::min(end + 1, buffer.size());
        } while (line->empty());
    }

    OpenFile& file;
    std::string buffer;
    size_t start = 0;
    uint64_t position = 0, lineNumber = 0, numRead = 0;

    /** Points into the buffer. Empty at the end of the file. */
    std::optional<std::string_view> line;
    double gain = 1;
};
} // namespace

std::unique_ptr<Decoder> openRewDecoder(OpenFile& file)
{
    return std::make_unique<RewDecoder>(file);
}
} // namespace tailfit
