#include "Files/FileVariants.h"

#include "Files/Audio/SoundFile.h"
#include "Files/Bytes.h"
#include "Files/Text.h"
#include "Support/Fixtures.h"

#include <algorithm>
#include <cmath>

namespace tailfit::test
{
namespace
{
using Path = std::filesystem::path;
using BytesOf = std::function<std::string(const Signal&)>;

FileVariant byLibrary(std::string name, int format)
{
    return {std::move(name), [format](const Path& path, const Signal& signal)
            { return writeWithLibrary(path, signal, format); }};
}

FileVariant byHand(std::string name, BytesOf bytesOf)
{
    return {std::move(name), [bytesOf = std::move(bytesOf)](const Path& path, const Signal& signal)
            {
                writeFile(path, bytesOf(signal));
                return true;
            }};
}

FileVariant withChunks(std::string name, const std::string& before, const std::string& after)
{
    return byHand(std::move(name),
                  [before, after](const Signal& signal)
                  {
                      HandMadeWave wave(signal);
                      wave.chunksBefore = before;
                      wave.chunksAfter = after;
                      return wave.bytes();
                  });
}

/** Overwrites the bytes that lie a distance after a chunk's id. */
FileVariant withWrongLength(std::string name, int container, std::string_view id, size_t distance,
                            const std::string& length)
{
    return {std::move(name),
            [=](const Path& path, const Signal& signal)
            {
                writeWithLibrary(path, signal, container | SF_FORMAT_PCM_16);
                auto bytes = contentsOf(path);
                writeFile(path, bytes.replace(bytes.find(id) + distance, length.size(), length));
                return true;
            },
            true};
}

std::vector<FileVariant> handMadeVariants()
{
    const auto chunk = HandMadeWave::chunk;
    const auto broadcast = chunk("bext", std::string(603, 'b'), true) + chunk("iXML", "<a/>", true);
    const auto with24In32 = [](const Signal& signal)
    {
        HandMadeWave wave(signal, 4);
        wave.format.replace(14, 2, pack(24, 2));
        return wave.bytes();
    };
    const auto withTag = [](const Signal& signal)
    { return HandMadeWave(signal).bytes() + "TAG" + std::string(125, ' '); };
    const auto formatLast = [](const Signal& signal)
    {
        const HandMadeWave wave(signal);
        const auto body = "WAVE" + HandMadeWave::chunk("data", wave.samples) +
                          HandMadeWave::chunk("fmt ", wave.format);
        return HandMadeWave::chunk("RIFF", body);
    };

    return {byHand("24 in 32 extensible.wav", [](const Signal& signal)
                   { return HandMadeWave(signal, 4).extend(3, 24).bytes(); }),
            byHand("24 in 32 plain.wav", with24In32),
            byHand("id3 tag.wav", withTag),
            byHand("format last.wav", formatLast),
            withChunks("broadcast.wav", broadcast, chunk("cue ", std::string(2001, 'c'), true)),
            withChunks("odd chunk unpadded.wav", chunk("JUNK", "odd", false), ""),
            withChunks("huge chunk.wav", chunk("FLLR", std::string(300000, '\0'), true), "")};
}
} // namespace

Signal smallRoom(uint64_t seed)
{
    auto room = decayingNoise(32000, 2, 0.5, 0.4, seed);
    for (auto& channel : room.channels)
    {
        channel[0] = 5;
        channel.insert(channel.begin(), 100, 0.0f);
        for (auto& sample : channel)
            sample = std::round(sample * 5000) / 32768 + 0.0f;
    }
    return room;
}

HandMadeWave::HandMadeWave(const Signal& signal, size_t bytesPerSample, int bitsUsed)
{
    const auto rate = static_cast<uint64_t>(signal.sampleRate);
    const auto block = bytesPerSample * signal.numChannels();
    format = pack(1, 2) + pack(signal.numChannels(), 2) + pack(rate, 4) + pack(rate * block, 4) +
             pack(block, 2) + pack(8 * bytesPerSample, 2);

    const auto bits = bitsUsed > 0 ? bitsUsed : static_cast<int>(8 * bytesPerSample);
    for (size_t n = 0; n < signal.numSamples(); ++n)
        for (const auto& channel : signal.channels)
            samples += pack(static_cast<uint64_t>(std::llround(std::ldexp(channel[n], bits - 1))),
                            bytesPerSample);
}

std::string HandMadeWave::chunk(std::string_view id, const std::string& contents, bool padded)
{
    return std::string(id) + pack(contents.size(), 4) + contents +
           std::string(padded ? contents.size() % 2 : 0, '\0');
}

HandMadeWave& HandMadeWave::extend(uint32_t channelMask, int validBits, bool bFormat)
{
    const auto guidEnd = bFormat ? pack(0x11d30721, 4) + pack(0xcac1c84486, 8)
                                 : pack(0x00100000, 4) + pack(0x719b3800aa000080, 8);
    format = pack(0xfffe, 2) + format.substr(2) + pack(22, 2) +
             pack(static_cast<uint64_t>(validBits), 2) + pack(channelMask, 4) + pack(1, 4) +
             guidEnd;
    return *this;
}

std::string HandMadeWave::bytes() const
{
    return chunk("RIFF", "WAVE" + chunksBefore + chunk("fmt ", format) + chunksBefore +
                             chunk("data", samples) + chunksAfter);
}

bool writeWithLibrary(const Path& path, const Signal& signal, int format)
{
    AtomicFile file(path);
    SF_INFO info{0, static_cast<int>(signal.sampleRate), static_cast<int>(signal.numChannels()),
                 format};
    SoundFile sound(file.contents(), {}, SFM_WRITE, info);
    if (!sound.isOpen())
        return false;

    // Scales by a power of two, as reading does.
    sf_command(sound.get(), SFC_SET_CLIPPING, nullptr, SF_TRUE);
    std::vector<float> interleaved;
    for (size_t n = 0; n < signal.numSamples(); ++n)
        for (const auto& channel : signal.channels)
            interleaved.push_back(channel[n]);

    // The Vorbis encoder copies its first block to the stack, which is small on Windows.
    const auto blockSize = 4096 * signal.numChannels();
    for (size_t start = 0; start < interleaved.size(); start += blockSize)
        sf_write_float(sound.get(), &interleaved[start],
                       static_cast<sf_count_t>(std::min(blockSize, interleaved.size() - start)));
    sound.close();
    file.commit();
    return true;
}

std::vector<FileVariant> exactVariants()
{
    auto variants = handMadeVariants();
    variants.insert(
        variants.end(),
        {byLibrary("16.wav", SF_FORMAT_WAV | SF_FORMAT_PCM_16),
         byLibrary("24.WAV", SF_FORMAT_WAV | SF_FORMAT_PCM_24),
         byLibrary("32.Wav", SF_FORMAT_WAV | SF_FORMAT_PCM_32),
         byLibrary("float.irs", SF_FORMAT_WAV | SF_FORMAT_FLOAT),
         byLibrary("double.wav", SF_FORMAT_WAV | SF_FORMAT_DOUBLE),
         byLibrary("big-endian.wav", SF_FORMAT_WAV | SF_FORMAT_PCM_16 | SF_ENDIAN_BIG),
         byLibrary("extensible.amb", SF_FORMAT_WAVEX | SF_FORMAT_FLOAT),
         byLibrary("rf64.wav", SF_FORMAT_RF64 | SF_FORMAT_PCM_24),
         byLibrary("wave64.w64", SF_FORMAT_W64 | SF_FORMAT_PCM_24),
         byLibrary("aiff.aif", SF_FORMAT_AIFF | SF_FORMAT_PCM_24),
         byLibrary("aifc.sdir", SF_FORMAT_AIFF | SF_FORMAT_FLOAT),
         byLibrary("sowt.aifc", SF_FORMAT_AIFF | SF_FORMAT_PCM_16 | SF_ENDIAN_LITTLE),
         byLibrary("caf.caf", SF_FORMAT_CAF | SF_FORMAT_FLOAT),
         byLibrary("alac.caf", SF_FORMAT_CAF | SF_FORMAT_ALAC_16),
         byLibrary("flac.flac", SF_FORMAT_FLAC | SF_FORMAT_PCM_24),
         byLibrary("really flac.wav", SF_FORMAT_FLAC | SF_FORMAT_PCM_16),
         byLibrary("really wav.mp3", SF_FORMAT_WAV | SF_FORMAT_PCM_16),
         byLibrary("no ending", SF_FORMAT_AIFF | SF_FORMAT_PCM_16),
         byLibrary("Église d'été 大聖堂 собор.wav", SF_FORMAT_WAV | SF_FORMAT_PCM_16),
         withWrongLength("length 0.wav", SF_FORMAT_WAV, "data", 4, pack(0, 4)),
         withWrongLength("length short.wav", SF_FORMAT_WAV, "data", 4, pack(4000, 4)),
         withWrongLength("length long.wav", SF_FORMAT_WAV, "data", 4, pack(1 << 30, 4)),
         withWrongLength("length unknown.wav", SF_FORMAT_WAV, "data", 4, pack(UINT32_MAX, 4)),
         withWrongLength("length 0.rf64", SF_FORMAT_RF64, "ds64", 8, std::string(24, '\0')),
         withWrongLength("length 0.w64", SF_FORMAT_W64, "data", 16, pack(0, 8)),
         withWrongLength("length 0.aiff", SF_FORMAT_AIFF, "SSND", 4, pack(0, 4)),
         withWrongLength("length unknown.caf", SF_FORMAT_CAF, "data", 4, pack(UINT64_MAX, 8))});
    return variants;
}

std::vector<FileVariant> lossyVariants()
{
    return {byLibrary("8.wav", SF_FORMAT_WAV | SF_FORMAT_PCM_U8),
            byLibrary("vorbis.ogg", SF_FORMAT_OGG | SF_FORMAT_VORBIS)};
}

std::string contentsOf(const Path& path)
{
    return readFile(path, size_t{1} << 30);
}

std::vector<std::string> namesIn(const Path& folder)
{
    std::vector<std::string> names;
    for (const auto& entry : std::filesystem::directory_iterator(folder))
        names.push_back(toUtf8(entry.path().filename()));
    std::sort(names.begin(), names.end());
    return names;
}
} // namespace tailfit::test
