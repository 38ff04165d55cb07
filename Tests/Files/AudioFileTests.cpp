#include "Files/Audio/AudioReader.h"
#include "Files/Audio/AudioWriter.h"
#include "Files/Audio/ReadMeasurement.h"
#include "Files/Bytes.h"
#include "Files/FileVariants.h"
#include "Files/Text.h"
#include "Files/WholeFile.h"
#include "Support/Catch.h"
#include "Support/Fixtures.h"

#include <limits>
#include <sndfile.h>

namespace tailfit::test
{
TEST_CASE("Every lossless way to store a response gives its samples back")
{
    const TemporaryFolder folder;
    const auto room = smallRoom();
    for (const auto& variant : exactVariants())
    {
        INFO(variant.fileName);
        const auto path = folder / pathFromUtf8(variant.fileName);
        REQUIRE(variant.write(path, room));
        CHECK(looksLikeAudio(path));

        const auto read = readMeasurement(path);
        CHECK(read.response.signal.sampleRate == room.sampleRate);
        CHECK((read.response.signal.channels == room.channels));
        CHECK(read.findings.size() == (variant.hasWrongLength ? 1 : 0));
    }
}

TEST_CASE("24 bits at the bottom of 32 keep their level")
{
    const TemporaryFolder folder;
    auto room = smallRoom();
    room.channels[0][200] = 0x1p-23f;
    writeFile(folder / "low.wav", HandMadeWave(room, 4, 24).extend(3, 24).bytes());
    CHECK((readAudio(folder / "low.wav").channels == room.channels));
}

TEST_CASE("A file that stops in mid-sample gives the samples before that")
{
    const TemporaryFolder folder;
    const auto room = smallRoom();
    const auto bytes = HandMadeWave(room).bytes();
    writeFile(folder / "cut.wav", bytes.substr(0, bytes.size() - 401));
    CHECK(readAudio(folder / "cut.wav").numSamples() == room.numSamples() - 101);
}

TEST_CASE("A file that cannot be used is refused by name and cause")
{
    const TemporaryFolder folder;
    const auto path = folder / "bad.wav";
    const auto refuses = [&](const std::string& bytes, const std::string& cause)
    {
        writeFile(path, bytes);
        CHECK_THROWS_WITH(readMeasurement(path),
                          ContainsSubstring(cause) && ContainsSubstring("bad.wav"));
    };
    const auto waveOf = [](double rate, size_t numChannels, size_t numSamples)
    { return HandMadeWave(Signal::silence(rate, numChannels, numSamples)).bytes(); };
    const auto withSample = [&](float value)
    {
        auto room = smallRoom();
        room.channels[1][8000] = value;
        writeWithLibrary(path, room, SF_FORMAT_WAV | SF_FORMAT_FLOAT);
        return contentsOf(path);
    };

    CHECK_THROWS_WITH(readMeasurement(path), ContainsSubstring("no such file"));
    CHECK_THROWS_WITH(readMeasurement(folder.path()), ContainsSubstring("is a folder"));
    refuses("", "is empty");
    refuses("Dear reader, this is a letter.", "not an audio file");
    refuses("<!DOCTYPE html><title>404</title>", "web page");
    refuses("....ftypM4A ", "damaged");
    refuses("wvIR", "convert it");
    refuses(waveOf(48000, 1, 100).substr(0, 30), "damaged");
    refuses(waveOf(48000, 2, 0), "no samples");
    refuses(waveOf(48000, 2, 1000), "silent");
    refuses(HandMadeWave({48000, {std::vector(1000, 0.25f)}}).bytes(), "silent");
    refuses(waveOf(48000, 65, 10), "65 channels, and the limit is 64");
    refuses(waveOf(48000, 2000, 10), "2000 channels, and the limit is 64");
    refuses(waveOf(768000, 1, 10), "768000 Hz");
    refuses(waveOf(4000, 1, 484000), "limit of 120 s");
    refuses(withSample(std::numeric_limits<float>::quiet_NaN()),
            "NaN (not a number) samples, the first in channel 2 at 0.25 s");
    refuses(withSample(std::numeric_limits<float>::infinity()), "infinite");
    refuses(withSample(1e30f), "+600 dBFS");
}

TEST_CASE("A header's claim of length is refused before anything is decoded")
{
    const TemporaryFolder folder;
    const auto path = folder / "claim.flac";
    writeAudio(path, smallRoom());
    writeFile(path, contentsOf(path).replace(22, 4, pack(UINT32_MAX, 4)));
    CHECK_THROWS_WITH(readAudio(path), ContainsSubstring("limit of 120 s"));
}

TEST_CASE("Audio streams out and in again in pieces of any size")
{
    const TemporaryFolder folder;
    const auto room = smallRoom();
    const auto samples = GENERATE(SampleFormat::float32, SampleFormat::int24, SampleFormat::int16);
    for (const auto* name : {"a.wav", "a.AIFF", "a.caf", "a.flac", "a.w64"})
    {
        INFO(name);
        AudioWriter writer(folder / name, {room.sampleRate, 2, Layout::stereo, samples});
        writer.write(room, room.numSamples());
        writer.write(room, 7);
        CHECK_FALSE(std::filesystem::exists(folder / name));
        writer.finish();

        AudioReader reader(folder / name);
        CHECK(reader.info().numSamples == room.numSamples() + 7);
        std::vector<float> right;
        Signal block;
        for (size_t size = 1; reader.read(block, size) > 0; size *= 3)
            right.insert(right.end(), block.channels[1].begin(), block.channels[1].end());
        right.resize(room.numSamples());
        CHECK((right == room.channels[1]));
    }
}

TEST_CASE("A WAV that may pass 4 GB is written as RF64")
{
    const TemporaryFolder folder;
    const auto room = smallRoom();
    AudioWriter writer(folder / "long.wav",
                       {room.sampleRate, 2, Layout::stereo, SampleFormat::float32, 1 << 30});
    writer.write(room, room.numSamples());
    writer.finish();
    CHECK(peekFile(folder / "long.wav", 4) == "RF64");

    // A PEAK chunk holds the time of writing, so two renders would differ.
    CHECK(peekFile(folder / "long.wav", 256).find("PEAK") == std::string::npos);
    CHECK((readAudio(folder / "long.wav").channels == room.channels));
}

TEST_CASE("Integers are rounded to the nearest step")
{
    const TemporaryFolder folder;
    const auto [samples, step] = GENERATE(table<SampleFormat, float>(
        {{SampleFormat::int16, 0x1p-15f}, {SampleFormat::int24, 0x1p-23f}}));
    for (const auto* name : {"a.wav", "a.aiff", "a.caf", "a.flac", "a.w64"})
    {
        INFO(name);
        AudioWriter writer(folder / name, {48000, 1, Layout::mono, samples});
        writer.write(
            {48000, {{-0.4f * step, 0.4f * step, 0.6f * step, -1.4f * step, -1.6f * step}}}, 5);
        writer.finish();
        CHECK((readAudio(folder / name).channels[0] ==
               std::vector<float>{0, 0, step, -step, -2 * step}));
    }
}

TEST_CASE("A write that is not finished leaves the earlier file, and nothing else")
{
    const TemporaryFolder folder;
    writeAudio(folder / "a.wav", smallRoom());
    const auto earlier = contentsOf(folder / "a.wav");
    CHECK_THROWS_WITH(
        writeAudio(folder / "a.wav", Signal{48000, {{0, std::numeric_limits<float>::quiet_NaN()}}}),
        ContainsSubstring("NaN"));
    CHECK((contentsOf(folder / "a.wav") == earlier));
    CHECK(namesIn(folder.path()) == std::vector<std::string>{"a.wav"});
}

TEST_CASE("A write that cannot start names the cause")
{
    const TemporaryFolder folder;
    CHECK_THROWS_WITH(writeFile(folder / "no" / "a", ""), ContainsSubstring("does not exist"));
    CHECK_THROWS_WITH(writeFile(folder.path(), ""), ContainsSubstring("is a folder"));
    CHECK_THROWS_WITH(writeAudio(folder / "a.flac", Signal::silence(48000, 12, 1)),
                      ContainsSubstring("cannot hold 12 channels"));

    writeFile(folder / "kept", "earlier");
    std::filesystem::permissions(folder / "kept", std::filesystem::perms::owner_read);
    CHECK_THROWS_WITH(writeFile(folder / "kept", ""), ContainsSubstring("read-only"));
}

#ifndef _WIN32
TEST_CASE("Writing keeps links and permissions, and takes the longest name")
{
    using std::filesystem::perms;
    const TemporaryFolder folder;
    const auto target = folder / std::string(255, 'n');
    writeFile(target, "earlier");
    std::filesystem::permissions(target, perms::owner_read | perms::owner_write);
    std::filesystem::create_symlink(target.filename(), folder / "link");

    writeFile(folder / "link", "later");
    CHECK(std::filesystem::is_symlink(folder / "link"));
    CHECK(contentsOf(target) == "later");
    CHECK(std::filesystem::status(target).permissions() ==
          (perms::owner_read | perms::owner_write));
}
#endif
} // namespace tailfit::test
