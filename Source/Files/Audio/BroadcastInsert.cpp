#include "Files/Audio/BroadcastInsert.h"

#include "Dsp/Error.h"
#include "Files/Audio/Chunks.h"
#include "Files/Audio/FlacBlocks.h"

#include <algorithm>

namespace tailfit
{
namespace
{
using namespace std::string_view_literals;

/** These follow a chunk's four letters in Wave64, and the format tag in an extensible WAV. */
constexpr auto wave64GuidEnd = "\xf3\xac\xd3\x11\x8c\xd1\x00\xc0\x4f\x8e\xdb\x8a"sv;
constexpr auto wave64ListGuidEnd = "\x2f\x91\xcf\x11\xa5\xd6\x28\xdb\x04\xc1\x00\x00"sv;
constexpr auto subFormatGuidEnd = "\x00\x00\x00\x00\x10\x00\x80\x00\x00\xaa\x00\x38\x9b\x71"sv;

/** Padding counts as contents, since readers disagree about what follows a chunk of odd size. */
std::string paddedChunk(std::string id, std::string contents, char padding, FileFormat format)
{
    const auto isWave64 = format == FileFormat::wave64;
    const auto& style = isWave64 ? wave64Chunks : riffChunks;
    contents.append((style.alignment - contents.size() % style.alignment) % style.alignment,
                    padding);
    return id.append(isWave64 ? wave64GuidEnd : "")
        .append(pack(contents.size() + (isWave64 ? style.headerBytes() : 0), style.sizeBytes))
        .append(contents);
}

std::string wholeFlacBlock(unsigned flags, const std::string& contents)
{
    return pack(flags, 1) + pack(contents.size(), 3, ByteOrder::big) + contents;
}

void addToNumber(std::string& bytes, size_t offset, size_t size, uint64_t amount)
{
    bytes.replace(offset, size, pack(unpack(bytes.substr(offset, size)) + amount, size));
}

std::string pcmFormatChunk(const BroadcastInsert::Samples& samples)
{
    constexpr uint64_t pcmTag = 1, extensibleTag = 0xfffe, extensionBytes = 22;
    const auto isExtensible = samples.numChannels > 2 || samples.bytesEach > 2;
    const auto frameBytes = samples.numChannels * samples.bytesEach, bits = 8 * samples.bytesEach;
    auto contents = pack(isExtensible ? extensibleTag : pcmTag, 2) + pack(samples.numChannels, 2) +
                    pack(samples.rate, 4) + pack(samples.rate * frameBytes, 4) +
                    pack(frameBytes, 2) + pack(bits, 2);
    if (isExtensible)
        contents += pack(extensionBytes, 2) + pack(bits, 2) + pack(samples.channelMask, 4) +
                    pack(pcmTag, 2).append(subFormatGuidEnd);
    return paddedChunk("fmt ", contents, '\0', FileFormat::wave);
}
} // namespace

bool holdsBroadcastChunks(FileFormat format)
{
    return format == FileFormat::wave || format == FileFormat::wave64 || format == FileFormat::flac;
}

BroadcastInsert::BroadcastInsert(BroadcastChunks chunksToInsert, std::string nameOfSoftware,
                                 FileFormat formatOfFile, Samples samplesOfFile,
                                 std::string commentToInsert)
    : chunks(holdsBroadcastChunks(formatOfFile) ? std::move(chunksToInsert) : BroadcastChunks()),
      software(std::move(nameOfSoftware)), format(formatOfFile), samples(samplesOfFile),
      wave64Comment(std::move(commentToInsert))
{
    if (format == FileFormat::flac &&
        std::max(chunks.bext.size(), chunks.ixml.size()) > largestFlacChunkBytes)
        throw Error("the production metadata is too large for FLAC");
}

size_t BroadcastInsert::numBytes() const
{
    if (format == FileFormat::flac && !chunks.empty())
        return flacComment().size() + flacForeignBlocks(0).size();

    size_t total = 0;
    for (const auto& chunk : wholeChunks())
        total += chunk.size();
    return total;
}

void BroadcastInsert::finish(OpenFile& file, uint64_t numAudioBytes) const
{
    if (numBytes() == 0)
        return;
    const auto header =
        format == FileFormat::flac ? flacHeader(file, numAudioBytes) : waveHeader(file);
    file.write(0, header.data(), header.size());
}

std::vector<std::string> BroadcastInsert::wholeChunks() const
{
    std::vector<std::string> whole;
    if (format == FileFormat::wave64 && !software.empty())
        whole.push_back(paddedChunk("junk", software, '\0', format));
    if (!chunks.bext.empty())
        whole.push_back(paddedChunk("bext", chunks.bext, '\0', format));
    if (!chunks.ixml.empty())
        whole.push_back(paddedChunk("iXML", chunks.ixml, ' ', format));
    if (format == FileFormat::wave64 && !wave64Comment.empty())
    {
        auto text = wave64Comment;
        text.resize((text.size() + 2) / 2 * 2);
        whole.push_back(paddedChunk("list", "INFOICMT" + pack(text.size(), 4) + text, '\0', format)
                            .replace(4, wave64ListGuidEnd.size(), wave64ListGuidEnd));
    }
    return whole;
}

std::string BroadcastInsert::waveHeader(OpenFile& file) const
{
    const auto start = numBytes();
    auto style = format == FileFormat::wave64 ? wave64Chunks : riffChunks;
    style.firstChunk += start;
    const auto list = listChunks(file, style);
    const auto* audio = list.find(style.audioId);
    if (audio == nullptr)
        throw Error("libsndfile wrote no audio chunk");

    auto header = file.read(start, audio->start - style.headerBytes() - start);
    if (const auto* sizes = list.find("ds64"))
        addToNumber(header, sizes->start - start, 8, start);
    else
        addToNumber(header, style.idBytes, style.sizeBytes, start);
    for (const auto& chunk : wholeChunks())
        header += chunk;
    return header;
}

/** FFmpeg reads this tag, and turns it back into `bext`. */
std::string BroadcastInsert::flacComment() const
{
    if (chunks.bext.empty())
        return {};
    const auto comment =
        "TIME_REFERENCE=" + std::to_string(unpack(chunks.bext.substr(bext::timeReference, 8)));
    return pack(comment.size(), 4) + comment;
}

/** These hold a WAV without its samples, from which `flac -d --keep-foreign-metadata` restores
    one. They are the file's last blocks. */
std::string BroadcastInsert::flacForeignBlocks(uint64_t numAudioBytes) const
{
    auto parts = wholeChunks();
    parts.insert(parts.begin(), pcmFormatChunk(samples));
    parts.push_back("data" + pack(std::min<uint64_t>(numAudioBytes, UINT32_MAX), 4));

    auto size = 4 + numAudioBytes + numAudioBytes % 2;
    for (const auto& part : parts)
        size += part.size();
    parts.insert(parts.begin(), "RIFF" + pack(std::min<uint64_t>(size, UINT32_MAX), 4) + "WAVE");

    std::string blocks;
    for (const auto& part : parts)
        blocks += wholeFlacBlock(FlacBlock::application +
                                     (&part == &parts.back() ? FlacBlock::lastFlag : 0),
                                 "riff" + part);
    return blocks;
}

std::string BroadcastInsert::flacHeader(OpenFile& file, uint64_t numAudioBytes) const
{
    // libFLAC always writes one block of comments.
    std::string header = "fLaC";
    for (const auto& block : listFlacBlocks(file, numBytes()))
    {
        auto contents = file.read(block.start, block.size);
        if (block.type == FlacBlock::vorbisComment && !chunks.bext.empty())
        {
            const auto countOffset = 4 + unpack(contents.substr(0, 4));
            addToNumber(contents, countOffset, 4, 1);
            contents += flacComment();
        }
        header += wholeFlacBlock(block.type, contents);
    }
    return header + flacForeignBlocks(numAudioBytes);
}
} // namespace tailfit
