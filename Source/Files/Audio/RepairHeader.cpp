#include "Files/Audio/RepairHeader.h"

#include "Files/Audio/Chunks.h"

#include <algorithm>
#include <array>

namespace tailfit
{
namespace
{
constexpr size_t largestFormatChunk = 1 << 20, longestTextChunk = 1 << 14;

std::string chunkHeader(std::string_view id, uint64_t size, const ChunkFormat& style)
{
    return std::string(id) + pack(size, style.sizeBytes, style.order);
}

std::string wholeChunk(std::string_view id, const std::string& contents, const ChunkFormat& style)
{
    return chunkHeader(id, contents.size(), style) + contents +
           std::string(contents.size() % style.alignment, '\0');
}

/** Extracts from a chunked file the parts that its new header needs. */
struct ChunkedFile
{
    OpenFile& file;
    const ChunkFormat& style;
    ChunkList list = listChunks(file, style);

    std::string contentsOf(std::string_view id) const
    {
        const auto* chunk = list.find(id);
        return chunk == nullptr
                   ? ""
                   : file.read(chunk->start, std::min<uint64_t>(chunk->size, largestFormatChunk));
    }

    std::string copyOf(std::initializer_list<std::string_view> ids) const
    {
        std::string copy;
        for (const auto id : ids)
            if (list.find(id) != nullptr)
                copy += wholeChunk(id, contentsOf(id), style);
        return copy;
    }

    /** Returns the printable text of the chunks that hold titles and comments. */
    std::string description() const
    {
        constexpr std::array ids{"LIST", "list", "bext", "iXML", "NAME", "ANNO", "COMT", "info"};
        std::string text;
        for (const auto& chunk : list.chunks)
            if (std::count(ids.begin(), ids.end(), chunk.id) > 0 && text.size() < longestTextChunk)
                text +=
                    file.read(chunk.start, std::min<uint64_t>(chunk.size, longestTextChunk)) + ' ';

        std::replace_if(
            text.begin(), text.end(), [](char c) { return c < ' ' || c > '~'; }, ' ');
        return text;
    }

    /** Returns a text chunk of AIFF, or else an item of a WAV's INFO list. */
    std::string tag(std::string_view aiffId, std::string_view infoId) const
    {
        auto text = contentsOf(aiffId);
        for (const auto& chunk : list.chunks)
        {
            if (chunk.id != "LIST" || file.read(chunk.start, 4) != "INFO")
                continue;
            const auto items =
                file.read(chunk.start, std::min<uint64_t>(chunk.size, longestTextChunk));
            for (uint64_t at = 4; at + 8 <= items.size();)
            {
                const auto size = unpack(items.substr(at + 4, 4));
                if (items.compare(at, 4, infoId) == 0)
                    text = items.substr(at + 8, size);
                at += 8 + size + size % 2;
            }
        }
        return text.substr(0, text.find('\0'));
    }
};

void noteMissingBytes(RepairedFile& repaired, uint64_t numMissing, uint64_t numPresent)
{
    if (numMissing == 0)
        return;
    repaired.info.extent = AudioExtent::cutShort;
    repaired.statedSizeRatio =
        1 + static_cast<double>(numMissing) / std::max(static_cast<double>(numPresent), 1.0);
}

/** Detects 24-bit samples in the low bytes of 32-bit words. The standard puts them in the high
    bytes, but some recorders do not. */
bool fillsLowBytes(const std::string& samples)
{
    auto lowByteIsUsed = false;
    for (size_t at = 0; at + 4 <= samples.size(); at += 4)
    {
        if (samples[at + 3] != ((samples[at + 2] & 0x80) != 0 ? '\xff' : '\0'))
            return false;
        lowByteIsUsed = lowByteIsUsed || samples[at] != 0;
    }
    return lowByteIsUsed;
}

/** Reads the extensible part of a WAV format chunk, and corrects a bit depth that disagrees with
    the block size. */
void repairWaveFormat(std::string& format, OpenFile& file, RepairedFile& repaired)
{
    constexpr uint64_t pcmTag = 1, extensibleTag = 0xfffe, bFormatGuidPart = 0x0721;
    const auto valueAt = [&](size_t offset, size_t size)
    { return unpack(format.substr(std::min(offset, format.size()), size)); };

    constexpr uint64_t mp2Tag = 0x50, mp3Tag = 0x55;
    repaired.holdsMpeg = valueAt(0, 2) == mp2Tag || valueAt(0, 2) == mp3Tag;

    repaired.info.numChannels = valueAt(2, 2);

    const auto isExtensible = valueAt(0, 2) == extensibleTag;
    if (isExtensible)
    {
        repaired.info.channelMask = static_cast<uint32_t>(valueAt(20, 4));
        repaired.info.markedFuma = valueAt(28, 2) == bFormatGuidPart;
    }

    const auto isPcm = valueAt(isExtensible ? 24 : 0, 2) == pcmTag;
    const auto has24Bits = valueAt(14, 2) == 24 || (isExtensible && valueAt(18, 2) == 24);
    if (isPcm && has24Bits && valueAt(12, 2) == 4 * valueAt(2, 2))
    {
        format.replace(14, 2, pack(32, 2));
        if (fillsLowBytes(
                file.read(repaired.view.start, std::min<uint64_t>(repaired.view.length, 1 << 22))))
            repaired.gain = 256;
    }
}

std::string waveHeader(const ChunkedFile& source, RepairedFile& repaired)
{
    auto format = source.contentsOf("fmt ");
    repairWaveFormat(format, source.file, repaired);

    const auto size = repaired.view.length;
    const auto chunks = wholeChunk("fmt ", format, riffChunks) +
                        chunkHeader("data", std::min<uint64_t>(size, UINT32_MAX), riffChunks);
    const auto total = 4 + chunks.size() + size;
    if (total < UINT32_MAX)
        return chunkHeader("RIFF", total, riffChunks) + "WAVE" + chunks;

    const auto sizes = pack(total + 36, 8) + pack(size, 8) + std::string(12, '\0');
    return chunkHeader("RF64", UINT32_MAX, riffChunks) + "WAVE" +
           wholeChunk("ds64", sizes, riffChunks) + chunks;
}

std::string aiffHeader(const ChunkedFile& source, RepairedFile& repaired)
{
    // FFmpeg does not sign an AIFF, but it puts the layout before the format, unlike Core Audio.
    const auto *layout = source.list.find("CHAN"), *format = source.list.find("COMM");
    if (layout != nullptr && format != nullptr)
        repaired.labels =
            labelsOfCoreAudio(source.contentsOf("CHAN"), layout->start < format->start);

    repaired.info.numChannels = unpack(source.contentsOf("COMM").substr(0, 2), ByteOrder::big);

    const auto chunks = source.file.read(8, 4) + source.copyOf({"FVER", "COMM"}) +
                        chunkHeader("SSND", repaired.view.length, aiffChunks);
    return chunkHeader("FORM", chunks.size() + repaired.view.length, aiffChunks) + chunks;
}

std::string cafHeader(const ChunkedFile& source, RepairedFile& repaired)
{
    repaired.labels = labelsOfCoreAudio(
        source.contentsOf("chan"), source.contentsOf("info").find("Lavf") != std::string::npos);
    return source.file.read(0, 8) + source.copyOf({"desc", "kuki", "pakt"}) +
           chunkHeader("data", repaired.view.length, cafChunks);
}

RepairedFile repairChunks(const ChunkedFile& source,
                          std::string (*makeHeader)(const ChunkedFile&, RepairedFile&))
{
    const auto* audio = source.list.find(source.style.audioId);
    if (audio == nullptr)
        return {};

    RepairedFile repaired{{"", audio->start, audio->size}, {}};
    repaired.view.header = makeHeader(source, repaired);
    if (source.list.lengthRepaired)
        repaired.info.extent = AudioExtent::lengthRepaired;
    noteMissingBytes(repaired, source.list.missingBytes, audio->size);
    repaired.info.description = source.description();
    repaired.info.attribution = {source.tag("AUTH", "IART"), source.tag("(c) ", "ICOP")};
    return repaired;
}

/** libsndfile reads these as they are, but does not say when they were cut. */
RepairedFile inspectRifx(OpenFile& file)
{
    RepairedFile inspected;
    const auto list = listChunks(file, rifxChunks);
    if (const auto* audio = list.find(rifxChunks.audioId))
        noteMissingBytes(inspected, list.missingBytes, audio->size);
    return inspected;
}

RepairedFile inspectAu(OpenFile& file)
{
    RepairedFile inspected;
    const auto start = unpack(file.read(4, 4), ByteOrder::big);
    const auto size = unpack(file.read(8, 4), ByteOrder::big);
    if (start < file.size() && start + size > file.size() && !isPlaceholderSize(size))
        noteMissingBytes(inspected, start + size - file.size(), file.size() - start);
    return inspected;
}
} // namespace

RepairedFile repairHeader(OpenFile& file)
{
    const auto magic = file.read(0, 4), form = file.read(8, 4);
    if (form == "WAVE" && (magic == "RIFF" || magic == "RF64" || magic == "BW64"))
        return repairChunks({file, riffChunks}, waveHeader);
    if (magic == "riff")
        return repairChunks({file, wave64Chunks}, waveHeader);
    if (magic == "FORM" && (form == "AIFF" || form == "AIFC"))
        return repairChunks({file, aiffChunks}, aiffHeader);
    if (magic == "caff")
        return repairChunks({file, cafChunks}, cafHeader);
    if (magic == "RIFX")
        return inspectRifx(file);
    return magic == ".snd" ? inspectAu(file) : RepairedFile();
}
} // namespace tailfit
