#include "Cli/Shell.h"
#include "Files/Audio/AudioReader.h"
#include "Files/Audio/AudioWriter.h"
#include "Files/FileVariants.h"
#include "Files/Preset/Preset.h"
#include "Files/WholeFile.h"
#include "Match/MadeRecordings.h"
#include "Support/Catch.h"

#include <numeric>

namespace tailfit::test
{
TEST_CASE("A matched preset puts a dry sound into the recording's room, at its level", "[slow]")
{
    const Shell shell;
    const auto dry = babble(16000, 10, 1);
    writeAudio(shell / "dry.wav", dry);
    writeAudio(shell / "set.wav", recordThrough(dry, plainResponse(16000, 1, 0.7, 6)));
    const auto json = shell.run("match set.wav -o a.tailfit --start 0:01 --end 9.5 --json").json();
    CHECK(json["method"].text() == "match");
    CHECK(json["blind"].boolean());
    const auto range = json["report"]["estimates"].items(7, 7)[3]["t30_range"].numbers(2, 2, 0, 9);
    shell.run("draw a.tailfit -o a.wav");
    CHECK(shell.t30Of("a.wav") == Approx(0.7).epsilon(0.2));
    CHECK((range[0] < shell.t30Of("a.wav") && shell.t30Of("a.wav") < range[1]));

    CHECK_THAT(shell.run("match set.wav -o b.tailfit --tone dry.wav --name Set").output,
               Catch::Matchers::StartsWith("Set: mono") && ContainsSubstring("Confidence: "));
    shell.run("render b.tailfit dry.wav -o placed.wav --layout mono");
    const auto levelDb = [](const std::vector<float>& samples)
    { return powerToDb(std::inner_product(samples.begin(), samples.end(), samples.begin(), 0.0)); };
    CHECK(levelDb(readAudio(shell / "placed.wav").channels.front()) ==
          Approx(levelDb(readAudio(shell / "set.wav").channels.front())).margin(1));

    const auto pair = shell.run("match set.wav --dry dry.wav -o c.tailfit --json").json();
    CHECK(!pair["blind"].boolean());
    CHECK(numberIn(pair["explained"]) > 0.99);
    shell.run("draw c.tailfit -o c.wav");
    CHECK(shell.t30Of("c.wav") == Approx(0.7).epsilon(0.07));
}

TEST_CASE("A recorder's file is matched by its boom, by name and by timecode")
{
    const Shell shell;
    const auto dry = babble(16000, 8, 1);
    auto poly = polyOf({linearTimecode(16000, 8),
                        recordThrough(dry, plainResponse(16000, 1, 0.7, 14, 2), 50),
                        recordThrough(dry, plainResponse(16000, 1, 0.7, 0))});
    for (auto& channel : poly.channels)
        for (auto& sample : channel)
            sample *= 0.3f;
    HandMadeWave wave(poly);
    wave.chunksAfter = HandMadeWave::chunk(
        "iXML",
        "<BWFXML><SPEED><TIMECODE_RATE>25/1</TIMECODE_RATE><TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_LO>"
        "576000000</TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_LO></SPEED><TRACK_LIST>"
        "<TRACK><NAME>TC</NAME></TRACK><TRACK><NAME>Anna</NAME></TRACK>"
        "<TRACK><NAME>Boom</NAME></TRACK></TRACK_LIST></BWFXML>");
    writeFile(shell / "poly.wav", wave.bytes());

    const auto found = shell.run("match poly.wav -o a.tailfit --start 10:00:01:05 --json");
    const auto take = found.json()["take"];
    CHECK(take["channels"].numbers(1, 1, 1, 3).front() == 3);
    CHECK(take["names"].items(1, 1).front().text() == "Boom");
    CHECK(numberIn(take["start"]) == Approx(1.2));
    CHECK_THAT(found.errors, ContainsSubstring("channel 3 ('Boom') of the 3 in 'poly.wav'"));
    CHECK_THAT(shell.run("match poly.wav -o a.tailfit --tone poly.wav").errors,
               ContainsSubstring("dry sound from channel 2 ('Anna')"));

    shell.checkRefuses("match poly.wav -o b.tailfit --channel tc", 1,
                       "channel 1 of 'poly.wav': it is steady");
    shell.checkRefuses("match poly.wav -o b.tailfit --channel 4", 1, "1 'TC', 2 'Anna', 3 'Boom'");
    shell.checkRefuses("match poly.wav -o b.tailfit --dry-channel Bob", 1, "no channel 'Bob'");
    shell.checkRefuses("match poly.wav -o b.tailfit --start 11:00:00:00", 1,
                       "from 10:00:00:00 to 10:00:08:00");
}

TEST_CASE("Match refuses what holds no room, and wrong ranges, and writes nothing")
{
    const Shell shell;
    writeAudio(shell / "dry.wav", babble(16000, 6, 1));
    shell.checkRefuses("match dry.wav -o a.tailfit", 1, "cannot match 'dry.wav': it sounds dry");
    shell.checkRefuses("match dry.wav -o a.tailfit --end 1.5", 1, "too short");
    shell.checkRefuses("match dry.wav -o a.tailfit --start 1:00", 1, "before the time range");
    shell.checkRefuses("match dry.wav -o a.tailfit --dry gone.wav", 1, "gone.wav");
    shell.checkRefuses("match dry.wav -o a.tailfit --start 3 --end 2", 2, "after --start");
    shell.checkRefuses("match dry.wav -o a.tailfit --start 1:75", 2, "--start");
}
} // namespace tailfit::test
