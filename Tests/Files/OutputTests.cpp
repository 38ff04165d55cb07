#include "Design/Designer.h"
#include "Dsp/Maths.h"
#include "Files/Audio/AudioReader.h"
#include "Files/Audio/AudioWriter.h"
#include "Files/FileVariants.h"
#include "Files/OutputKind.h"
#include "Files/Preset/UserLists.h"
#include "Files/WholeFile.h"
#include "Support/Catch.h"
#include "Support/Fixtures.h"

#include <future>

namespace tailfit::test
{
TEST_CASE("Audio and presets replace only their own kind, whatever the name")
{
    const TemporaryFolder folder;
    const auto room = designRoom({.size = {4, 3, 3}, .t60Seconds = 0.2});
    const auto path = folder / "out";
    const auto preset = presetText(room), wave = HandMadeWave(smallRoom()).bytes();
    const auto replaces = [&](const std::string& bytes, const auto& write)
    {
        writeFile(path, bytes);
        try
        {
            write();
            return true;
        }
        catch (const Error& error)
        {
            CHECK_THAT(error.what(), ContainsSubstring("would replace"));
            CHECK((contentsOf(path) == bytes));
            return false;
        }
    };
    const auto asAudio = [&] { writeAudio(path, smallRoom(2)); };
    const auto asPreset = [&] { savePreset(path, room); };

    for (const std::string other : {"....ftypqt  ", "\x06\x0e\x2b\x34\x02\x05", "ID3\3", "fLaC",
                                    "RIFF....AVI ", "A letter.", R"({"name":"tailfit"})"})
    {
        INFO(other);
        CHECK_FALSE(replaces(other, asAudio));
        CHECK_FALSE(replaces(other, asPreset));
    }
    CHECK((replaces(wave, asAudio) && !replaces(wave, asPreset)));
    CHECK((replaces("", asAudio) && replaces("", asPreset)));
    for (const auto& text : {preset, preset.substr(0, 100), "// Mine\n" + preset})
        CHECK((replaces(text, asPreset) && !replaces(text, asAudio)));
}

TEST_CASE("An ending may be the format's own or unknown, but not another format's")
{
    using enum OutputKind;
    const TemporaryFolder folder;
    for (const auto kind : {audio, preset, report})
    {
        for (const auto* name : {"a", "a.", "Mr. Big", "take.2", "a.tmp", ".mov"})
            CHECK_NOTHROW(checkOutputKind(folder / name, kind));
        for (const auto* name : {"film.mov", "camera.MXF", "a.mp3", "a.opus", "a.csv", "a.png"})
            CHECK_THROWS_WITH(checkOutputKind(folder / name, kind),
                              ContainsSubstring("names another format"));
        for (const auto& [name, owner] :
             {std::pair("a.WAV", audio), {"a.tailfit", preset}, {"a.html", report}})
            if (kind == owner)
                CHECK_NOTHROW(checkOutputKind(folder / name, kind));
            else
                CHECK_THROWS_AS(checkOutputKind(folder / name, kind), Error);
    }
}

TEST_CASE("Integers are turned down as a whole, just enough not to clip")
{
    const TemporaryFolder folder;
    const auto [name, samples, step] = GENERATE(
        table<std::string, SampleFormat, double>({{"a.wav", SampleFormat::int16, 0x1p-15},
                                                  {"a.aiff", SampleFormat::int24, 0x1p-23},
                                                  {"a.flac", SampleFormat::float32, 0x1p-23}}));
    const auto peak = GENERATE(1.0f, 1.001f, -1.001f, 3.0f, -40000.0f);
    CAPTURE(name, peak);

    // The peak comes last, after the rest was handed over.
    auto room = smallRoom();
    AudioWriter writer(folder / name, {room.sampleRate, 2, Layout::stereo, samples});
    writer.write(room, room.numSamples());
    writer.write({room.sampleRate, {{0}, {peak}}}, 1);
    writer.finish();
    room.channels[1].push_back(peak);

    const auto written = readAudio(folder / name).channels.at(1);
    REQUIRE(written.size() == room.channels[1].size());
    double worst = 0;
    for (size_t n = 0; n < written.size(); ++n)
        worst =
            std::max(worst, std::abs(written[n] - dbToGain(writer.gainDb()) * room.channels[1][n]));
    CHECK(worst <= 0.501 * step);
    CHECK(std::abs(written.back()) < 1 - step);
    CHECK(gainToDb(std::abs(written.back())) > -0.011);
    CHECK(namesIn(folder.path()) == std::vector{name});
}

TEST_CASE("Floats, and integers that fit, keep their level")
{
    const TemporaryFolder folder;
    const Signal loud{48000, {{-3, 3}}}, full{48000, {{-1, 1 - 0x1p-23f}}};
    CHECK(writeAudio(folder / "a.wav", loud) == 0);
    CHECK(readAudio(folder / "a.wav").channels == loud.channels);
    CHECK(writeAudio(folder / "a.flac", full) == 0);
    CHECK(readAudio(folder / "a.flac").channels == full.channels);
}

TEST_CASE("A file carries its credit and licence, and the same samples")
{
    const TemporaryFolder folder;
    const Attribution tags{"J. Sch\xc3\xa4"
                           "fer",
                           "CC BY 4.0"};
    const auto room = smallRoom();
    for (const std::string name : {"a.wav", "a.aiff", "a.flac", "a.caf"})
    {
        INFO(name);
        writeAudio(folder / name, room, Layout::stereo, tags);
        CHECK_THAT(contentsOf(folder / name).substr(0, 1000),
                   ContainsSubstring(tags.credit) && ContainsSubstring(tags.licence));
        AudioReader reader(folder / name);
        CHECK((reader.readAll().channels == room.channels));
        CHECK(reader.findings().empty());
        const auto read = reader.info().attribution;
        CHECK((name == "a.caf" || (read.credit == tags.credit && read.licence == tags.licence)));
    }
}

TEST_CASE("Instances that star presets at once lose none")
{
    const TemporaryFolder folder;
    writeFile(folder / "favourites.txt", "Pantheon\r\n");
    constexpr size_t numInstances = 4, numStars = 15;
    std::vector<std::future<void>> instances;
    instances.reserve(numInstances);
    for (size_t i = 0; i < numInstances; ++i)
        instances.push_back(std::async(std::launch::async,
                                       [&folder, i]
                                       {
                                           for (size_t star = 0; star < numStars; ++star)
                                               setFavourite(std::to_string(i * numStars + star),
                                                            true, folder.path());
                                       }));
    for (auto& instance : instances)
        instance.get();

    CHECK(loadFavourites(folder.path()).size() == 1 + numInstances * numStars);
    CHECK(namesIn(folder.path()) == std::vector<std::string>{"favourites.txt"});
}
} // namespace tailfit::test
