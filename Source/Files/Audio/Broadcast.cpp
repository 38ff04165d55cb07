#include "Files/Audio/Broadcast.h"

#include "Files/Audio/Chunks.h"
#include "Files/Audio/FlacBlocks.h"
#include "Files/Limits.h"
#include "Files/Text.h"
#include "Model/ParseDouble.h"

#include <pugixml.hpp>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace tailfit
{
namespace
{
/** Keeps the first chunk of each kind. */
void takeBroadcastChunk(OpenFile& file, const FileChunk& chunk, BroadcastChunks& chunks)
{
    const auto id = toLowerCase(chunk.id);
    const auto contents = [&]
    { return file.read(chunk.start, std::min<uint64_t>(chunk.size, limits::largestChunkBytes)); };

    if (id == "bext" && chunks.bext.empty() && chunk.size >= bext::version)
    {
        chunks.bext = contents();
        chunks.bext.resize(std::max(chunks.bext.size(), bext::codingHistory));
    }
    else if (id == "ixml" && chunks.ixml.empty())
    {
        chunks.ixml = contents();
        chunks.ixml.resize(std::min(chunks.ixml.find('\0'), chunks.ixml.size()));
    }
}

/** FFmpeg stores the time reference as a Vorbis comment, each of which follows its length. */
std::string bextOfComments(const std::string& block)
{
    constexpr std::string_view key = "time_reference=";
    const auto at = toLowerCase(block).find(key);
    if (at == std::string::npos || at < 4)
        return {};

    const auto comment = block.substr(at, unpack(block.substr(at - 4, 4)));
    uint64_t numSamples = 0;
    if (comment.size() <= key.size() ||
        std::from_chars(&comment[key.size()], comment.data() + comment.size(), numSamples).ec !=
            std::errc())
        return {};
    return std::string(bext::codingHistory, '\0')
        .replace(bext::timeReference, 8, pack(numSamples, 8));
}

/** `flac --keep-foreign-metadata` puts each chunk, with its header, into an application block. */
BroadcastChunks broadcastChunksOfFlac(OpenFile& file)
{
    BroadcastChunks chunks;
    std::string comments;
    for (const auto& block : listFlacBlocks(file, 0))
    {
        if (block.type == FlacBlock::vorbisComment && comments.empty())
            comments = file.read(block.start, block.size);

        const auto application = file.read(block.start, 4);
        const auto skipped = 4 + (application == "w64 " ? wave64Chunks : riffChunks).headerBytes();
        if (block.type == FlacBlock::application && block.size > skipped &&
            (application == "riff" || application == "w64 " || application == "aiff"))
            takeBroadcastChunk(
                file, {file.read(block.start + 4, 4), block.start + skipped, block.size - skipped},
                chunks);
    }
    if (chunks.bext.empty())
        chunks.bext = bextOfComments(comments);
    return chunks;
}

/** Text that is not well-formed still gives the elements before its fault. */
pugi::xml_node parseIxml(const BroadcastChunks& chunks, pugi::xml_document& document)
{
    document.load_buffer(chunks.ixml.data(), chunks.ixml.size(),
                         pugi::parse_default | pugi::parse_trim_pcdata, pugi::encoding_utf8);
    return document.child("BWFXML");
}

/** Reads "24000/1001" or "25". */
std::optional<double> parseFrameRate(std::string_view text)
{
    const auto slash = text.find('/');
    const auto frames = parseDouble(text.substr(0, slash));
    const auto seconds = slash == std::string_view::npos ? 1 : parseDouble(text.substr(slash + 1));
    if (!frames || !seconds || *seconds <= 0)
        return std::nullopt;

    const auto rate = *frames / *seconds;
    return rate >= 1 && rate <= 1000 ? std::optional(rate) : std::nullopt;
}

/** A line of the description in `bext`, such as "sTRK2=Boom". Its first letter is the maker's. */
struct RecorderLine
{
    std::string afterKey, value;
};

std::vector<RecorderLine> recorderLines(const BroadcastChunks& chunks, std::string_view key)
{
    const auto text =
        chunks.bext.substr(0, std::min(chunks.bext.find('\0'), bext::descriptionBytes));
    std::vector<RecorderLine> lines;
    for (size_t start = 0; start < text.size();)
    {
        const auto line = text.substr(start, text.find_first_of("\r\n", start) - start);
        start += line.size() + 1;
        const auto equals = line.find('='), keyEnd = 1 + key.size();
        if (equals != std::string::npos && equals >= keyEnd &&
            line.compare(1, key.size(), key) == 0)
            lines.push_back({line.substr(keyEnd, equals - keyEnd), line.substr(equals + 1)});
    }
    return lines;
}

/** Reads "025.000-ND", "029.970-DF" or "29.97D". */
TimeStamp recorderSpeedOf(const BroadcastChunks& chunks)
{
    const auto lines = recorderLines(chunks, "SPEED");
    const auto text = lines.empty() ? std::string() : toLowerCase(lines.front().value);
    const auto number = text.substr(0, text.find_first_not_of("0123456789."));
    auto rate = parseFrameRate(number);
    if (rate && std::abs(*rate * 1.001 - std::round(*rate)) < 0.01 && *rate != std::round(*rate))
        rate = std::round(*rate) * 1000 / 1001;
    const auto flag = text.find_first_not_of(" -", number.size());
    return {{}, rate, flag != std::string::npos && text[flag] == 'd'};
}

/** The lines have the numbers of the recorder's tracks, of which a file may hold any. So they count
    only if there is one for each channel, or if they are the first few. */
std::vector<std::string> recorderTrackNames(const BroadcastChunks& chunks, size_t numChannels)
{
    const auto lines = recorderLines(chunks, "TRK");
    std::vector<std::string> names(numChannels);
    for (size_t c = 0; c < lines.size() && lines.size() <= numChannels; ++c)
        if (lines.size() == numChannels || lines[c].afterKey == std::to_string(c + 1))
            names[c] = oneLine(validUtf8(lines[c].value));
    return names;
}
} // namespace

BroadcastChunks readBroadcastChunks(OpenFile& file)
{
    const auto magic = file.read(0, 4);
    if (magic == "fLaC")
        return broadcastChunksOfFlac(file);

    const auto isWave = magic == "RIFF" || magic == "RF64" || magic == "BW64";
    const auto* style = isWave            ? &riffChunks
                        : magic == "riff" ? &wave64Chunks
                        : magic == "FORM" ? &aiffChunks
                                          : nullptr;
    BroadcastChunks chunks;
    if (style != nullptr)
        for (const auto& chunk : listChunks(file, *style).chunks)
            takeBroadcastChunk(file, chunk, chunks);
    return chunks;
}

TimeStamp timeStampOf(const BroadcastChunks& chunks, double sampleRate)
{
    pugi::xml_document document;
    const auto speed = parseIxml(chunks, document).child("SPEED");
    TimeStamp stamp{{},
                    parseFrameRate(speed.child_value("TIMECODE_RATE")),
                    toLowerCase(speed.child_value("TIMECODE_FLAG")) == "df"};
    if (!stamp.framesPerSecond)
        stamp = recorderSpeedOf(chunks);

    if (!chunks.bext.empty())
        stamp.secondsSinceMidnight =
            static_cast<double>(unpack(chunks.bext.substr(bext::timeReference, 8))) / sampleRate;
    else if (const auto low = speed.child("TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_LO").text())
    {
        const auto high = speed.child("TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_HI").text();
        const auto rate = speed.child("TIMESTAMP_SAMPLE_RATE").text().as_uint();
        stamp.secondsSinceMidnight =
            (0x1p32 * high.as_uint() + low.as_uint()) / (rate > 0 ? rate : sampleRate);
    }
    return stamp;
}

std::vector<std::string> trackNamesOf(const BroadcastChunks& chunks, size_t numChannels)
{
    pugi::xml_document document;
    std::vector<std::string> names(numChannels);
    unsigned position = 0;
    for (const auto track : parseIxml(chunks, document).child("TRACK_LIST").children("TRACK"))
    {
        // CHANNEL_INDEX is the recorder's input, and this is the place in the file.
        const auto number = track.child("INTERLEAVE_INDEX").text().as_uint(++position);
        if (number >= 1 && number <= numChannels)
            names[number - 1] =
                oneLine(validUtf8(track.child_value("NAME"), limits::longestTextBytes));
    }
    return position > 0 ? names : recorderTrackNames(chunks, numChannels);
}
} // namespace tailfit
