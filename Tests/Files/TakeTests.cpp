#include "Files/Audio/AudioWriter.h"
#include "Files/Audio/TakeFile.h"
#include "Files/FileVariants.h"
#include "Support/Catch.h"
#include "Support/Fixtures.h"

namespace tailfit::test
{
TEST_CASE("Every label of drop frame is one frame after the one before")
{
    const auto rate = GENERATE(30000.0 / 1001, 60000.0 / 1001);
    int64_t numFrames = 0, numWrong = 0;
    for (auto second = 0; second < 21 * 60; ++second)
        for (auto frame = 0; frame < 60; ++frame)
            if (const Timecode label{0, second / 60, second % 60, frame, true};
                existsAtRate(label, rate))
            {
                const auto seconds = static_cast<double>(numFrames++) / rate;
                if (secondsSinceMidnight(label, rate) != seconds ||
                    timecodeAt(seconds, rate, true) != label)
                    ++numWrong;
            }
    CHECK(numWrong == 0);
    CHECK(secondsSinceMidnight({1, 0, 0, 0, true}, rate) == Approx(3599.9964).margin(1e-6));
    CHECK(secondsSinceMidnight({1, 0, 0, 0, false}, rate) == Approx(3603.6).margin(1e-6));
}

TEST_CASE("Times are read as seconds or as timecode")
{
    CHECK(std::get<double>(parseTakeTime("1:01:23,5")) == 3683.5);
    CHECK(takeTimeText(parseTakeTime("63.25")) == "1:03.25");
    CHECK(takeTimeText(parseTakeTime("1:02:03:04")) == "01:02:03:04");
    CHECK(takeTimeText(parseTakeTime("01;02;03;04")) == "01:02:03;04");
    for (const auto* wrong :
         {"", "-1", "1:75", "24:00:00:00", "1:2:3:", "1:2:3:4:5", "1;2", "1:2:3:-4"})
        CHECK_THROWS_WITH(parseTakeTime(wrong), ContainsSubstring("must be a time"));
}

TEST_CASE("A range in timecode is placed against the file's start, or refused with the cause")
{
    const auto locate = [](const char* start, const char* end, const TimeStamp& stamp) {
        return locateRange({parseTakeTime(start), parseTakeTime(end)}, stamp, 100);
    };

    const TimeStamp film{36036, 24000.0 / 1001}, late{86390, 25};
    CHECK(locate("10:00:10:12", "50", film).startSeconds == Approx(10.5105));
    CHECK(locate("23:59:55:00", "00:00:20:00", late).endSeconds == Approx(30));
    CHECK(locate("10:00:00:00", "50", {36000.01, 25}).startSeconds == 0);

    CHECK_THROWS_WITH(locate("09:59:59:00", "50", film),
                      ContainsSubstring("from 10:00:00:00 to 10:01:39:21"));
    CHECK_THROWS_WITH(locate("10:02:00:00", "10:03:00:00", film),
                      ContainsSubstring("10:02:00:00 lies outside"));
    CHECK_THROWS_WITH(locate("0", "09:00:00:00", film),
                      ContainsSubstring("09:00:00:00 lies outside"));
    CHECK_THROWS_WITH(locate("10:00:09:00", "10:00:08:00", film),
                      ContainsSubstring("end after it starts"));
    CHECK_THROWS_WITH(locate("10:00:01:24", "50", film),
                      ContainsSubstring("23.976 frames a second"));
    CHECK_THROWS_WITH(locate("23:59:55;00", "50", late),
                      ContainsSubstring("there is no 23:59:55;00"));
    CHECK_THROWS_WITH(locate("10:00:01:00", "50", {}), ContainsSubstring("no timecode,"));
    CHECK_THROWS_WITH(locate("10:00:01:00", "50", {36000}), ContainsSubstring("no timecode rate"));
}

TEST_CASE("A take's channels are found by number and by name")
{
    const TemporaryFolder folder;
    HandMadeWave wave(Signal::silence(8000, 4, 100));
    wave.chunksBefore = HandMadeWave::chunk(
        "iXML",
        "<BWFXML><TRACK_LIST><TRACK><NAME>Lav</NAME></TRACK><TRACK><NAME>Lav</NAME></TRACK>"
        "<TRACK><NAME>A+B</NAME></TRACK><TRACK><NAME>Boom</NAME></TRACK></TRACK_LIST></BWFXML>");
    writeFile(folder / "poly.wav", wave.bytes());

    const TakeFile take(folder / "poly.wav");
    CHECK(take.findChannels("2") == std::vector<size_t>{1});
    CHECK(take.findChannels("a+b") == std::vector<size_t>{2});
    CHECK(take.findChannels("1+BOOM") == std::vector<size_t>{0, 3});
    CHECK_THROWS_WITH(take.findChannels("Lav"), ContainsSubstring("more than one"));
    for (const auto* wrong : {"0", "5", "1.5", "Plant", "1+"})
        CHECK_THROWS_WITH(take.findChannels(wrong), ContainsSubstring("3 'A+B', 4 'Boom'"));
}

TEST_CASE("A take is Ambisonic if its tracks are named so")
{
    const TemporaryFolder folder;
    const auto isMatrixed = [&](std::initializer_list<std::string> names)
    {
        std::string tracks;
        for (const auto& name : names)
            tracks += "<TRACK><NAME>" + name + "</NAME></TRACK>";
        HandMadeWave wave(Signal::silence(8000, names.size(), 100));
        wave.chunksBefore =
            HandMadeWave::chunk("iXML", "<BWFXML><TRACK_LIST>" + tracks + "</TRACK_LIST></BWFXML>");
        writeFile(folder / "take.wav", wave.bytes());
        return TakeFile(folder / "take.wav").isMatrixed;
    };
    CHECK(isMatrixed({"W", "Y", "Z", "X"}));
    CHECK_FALSE(isMatrixed({"Mix", "Boom", "Ms Grey", "Amb"}));
}

TEST_CASE("Seeking gives the samples of reading on, forwards and backwards")
{
    const TemporaryFolder folder;
    auto noise = whiteNoise(8000, 2, 12, 1);
    for (auto& channel : noise.channels)
        for (auto& sample : channel)
            sample *= 0.1f;

    for (const auto* name : {"a.wav", "a.aiff", "a.caf", "a.w64", "a.flac"})
    {
        INFO(name);
        writeAudio(folder / name, noise);
        const auto whole = readAudio(folder / name).channels.back();
        AudioReader reader(folder / name);
        for (const auto target : {70'001, 20'003, 95'900})
        {
            reader.seekBefore(static_cast<uint64_t>(target));
            REQUIRE(reader.position() == static_cast<uint64_t>(target));
            Signal block;
            REQUIRE(reader.read(block, 100) == 100);
            CHECK(std::equal(block.channels.back().begin(), block.channels.back().end(),
                             whole.begin() + target));
        }
        Signal rest;
        CHECK(reader.read(rest, 1) == 0);
        CHECK(reader.findings().empty());
    }
}
} // namespace tailfit::test
