#include "Files/Audio/AudioReader.h"
#include "Files/Audio/ReadMeasurement.h"
#include "Files/Bytes.h"
#include "Files/FileVariants.h"
#include "Files/Text.h"
#include "Files/WholeFile.h"
#include "Support/Catch.h"
#include "Support/Fixtures.h"

#include <FLAC/stream_encoder.h>

#include <cmath>
#include <sndfile.h>

namespace tailfit::test
{
namespace
{
Signal steadyNoise(double sampleRate, size_t numChannels, double seconds, uint64_t seed)
{
    auto noise = whiteNoise(sampleRate, numChannels, seconds, seed);
    for (auto& channel : noise.channels)
        for (auto& sample : channel)
            sample *= 0.1f;
    return noise;
}

std::string bytesInFormat(const Signal& signal, int format)
{
    const TemporaryFolder folder;
    REQUIRE(writeWithLibrary(folder / "sound", signal, format));
    return contentsOf(folder / "sound");
}

Measurement readBytes(const std::string& bytes)
{
    const TemporaryFolder folder;
    writeFile(folder / "sound", bytes);
    return readMeasurement(folder / "sound");
}
} // namespace

TEST_CASE("FLAC of any depth gives its samples back")
{
    const auto bits = GENERATE(8, 12, 16, 20, 24, 32);
    std::vector<FLAC__int32> steps;
    std::vector<float> expected;
    for (int n = -5000; n < 5000; ++n)
    {
        steps.push_back(static_cast<FLAC__int32>(std::floor(std::ldexp(n / 5000.0, bits - 1))));
        expected.push_back(static_cast<float>(std::ldexp(steps.back(), 1 - bits)));
    }

    const TemporaryFolder folder;
    auto* encoder = FLAC__stream_encoder_new();
    FLAC__stream_encoder_set_channels(encoder, 1);
    FLAC__stream_encoder_set_bits_per_sample(encoder, static_cast<uint32_t>(bits));
    const auto status =
        FLAC__stream_encoder_init_file(encoder, toUtf8(folder / "a").c_str(), nullptr, nullptr);
    if (status == FLAC__STREAM_ENCODER_INIT_STATUS_OK)
        FLAC__stream_encoder_process_interleaved(encoder, steps.data(), 10000);
    FLAC__stream_encoder_finish(encoder);
    FLAC__stream_encoder_delete(encoder);

    // libFLAC has had 32 bits since version 1.4.
    if (bits == 32 && status == FLAC__STREAM_ENCODER_INIT_STATUS_INVALID_BITS_PER_SAMPLE)
        return;
    const auto read = readMeasurement(folder / "a");
    CHECK((read.response.signal.channels.at(0) == expected));
    CHECK(read.findings.empty());
}

TEST_CASE("A cut file gives what it holds, and says how much is missing")
{
    const auto noise = steadyNoise(48000, 2, 8, 1);
    const auto [format, statesLength] = GENERATE(table<int, bool>({
        {SF_FORMAT_WAV | SF_FORMAT_PCM_16, true},
        {SF_FORMAT_WAV | SF_FORMAT_PCM_16 | SF_ENDIAN_BIG, true},
        {SF_FORMAT_RF64 | SF_FORMAT_PCM_24, true},
        {SF_FORMAT_W64 | SF_FORMAT_FLOAT, true},
        {SF_FORMAT_AIFF | SF_FORMAT_PCM_16, true},
        {SF_FORMAT_CAF | SF_FORMAT_PCM_16, true},
        {SF_FORMAT_AU | SF_FORMAT_PCM_16, true},
        {SF_FORMAT_FLAC | SF_FORMAT_PCM_16, true},
        {SF_FORMAT_OGG | SF_FORMAT_VORBIS, false},
        {SF_FORMAT_OGG | SF_FORMAT_OPUS, false},
    }));
    CAPTURE(format);
    const auto bytes = bytesInFormat(noise, format);
    CHECK(readBytes(bytes).findings.empty());

    const auto read = readBytes(bytes.substr(0, bytes.size() / 2));
    const auto seconds = read.response.signal.seconds();
    CHECK(seconds == Approx(4).margin(statesLength ? 0.1 : 1.1));
    REQUIRE(read.findings.size() == 1);
    CHECK(read.findings[0].code == FindingCode::fileCut);
    CHECK(read.findings[0].numbers.at(0) == seconds);
    CHECK(read.findings[0].numbers.at(1) == Approx(statesLength ? 8 : 0).margin(0.001));
}

TEST_CASE("FLAC tells a tag at its end from a cut, and a cut from damage")
{
    const auto bytes =
        bytesInFormat(steadyNoise(48000, 1, 1, 1), SF_FORMAT_FLAC | SF_FORMAT_PCM_16);
    CHECK(readBytes(bytes + "TAG" + std::string(125, ' ')).findings.empty());
    CHECK(readBytes(std::string("ID3\3\0\0\0\0\0\2..", 12) + bytes).findings.empty());
    CHECK_THROWS_WITH(readBytes(std::string(bytes).replace(bytes.size() / 2, 8, "damaged!")),
                      ContainsSubstring("is damaged at 0."));

    const auto unstated = std::string(bytes).replace(22, 4, pack(0, 4));
    CHECK(readBytes(unstated).findings.empty());
    CHECK(readBytes(unstated.substr(0, bytes.size() / 2)).findings.at(0).code ==
          FindingCode::fileCut);
}

TEST_CASE("A chained Ogg is read to its end, or as far as its format stays the same")
{
    const auto first = bytesInFormat(steadyNoise(48000, 2, 3, 1), SF_FORMAT_OGG | SF_FORMAT_VORBIS);
    const auto second = bytesInFormat(steadyNoise(48000, 2, 1, 2), SF_FORMAT_OGG | SF_FORMAT_OPUS);
    const auto other = bytesInFormat(steadyNoise(32000, 1, 2, 3), SF_FORMAT_OGG | SF_FORMAT_VORBIS);

    std::vector<float> expected;
    for (const auto& link : {first, second, first})
    {
        const auto right = readBytes(link).response.signal.channels.at(1);
        expected.insert(expected.end(), right.begin(), right.end());
    }
    const auto chain = readBytes(first + second + first);
    CHECK((chain.response.signal.channels.at(1) == expected));
    CHECK(chain.findings.empty());

    CHECK(readBytes(first + second + other).findings ==
          Findings{{FindingCode::linksLeftOut, {4, 6}, {"sound"}}});

    const auto spliced = readBytes(first.substr(0, first.size() / 2) + second);
    CHECK(spliced.response.signal.seconds() == Approx(2.3).margin(0.4));
    CHECK(spliced.findings.at(0).code == FindingCode::fileCut);
    CHECK(readBytes(second + first.substr(0, 200)).findings.at(0).code == FindingCode::fileCut);
}
} // namespace tailfit::test
