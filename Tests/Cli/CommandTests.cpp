#include "Cli/Shell.h"
#include "Dsp/Maths.h"
#include "Files/Audio/AudioReader.h"
#include "Files/Audio/AudioWriter.h"
#include "Files/FileVariants.h"
#include "Files/Preset/FactoryRooms.h"
#include "Files/Preset/Preset.h"
#include "Files/WholeFile.h"
#include "Support/Catch.h"

#include <numeric>

namespace tailfit::test
{
namespace
{
double energyDbOf(const std::vector<float>& samples, size_t from = 0)
{
    const auto first = samples.begin() + static_cast<ptrdiff_t>(from);
    return powerToDb(std::inner_product(first, samples.end(), first, 0.0));
}
} // namespace

TEST_CASE("A bare draw is the room as measured, from the preset alone")
{
    const Shell shell;
    const auto measuredT30 = shell.t30Of("room.wav");
    CHECK(measuredT30 == Approx(0.4).epsilon(0.15));
    shell.run("fit room.wav -o a.tailfit --name Booth --category Small --credit Me --licence CC0 "
              "--tags Voice,dry");
    std::filesystem::remove(shell / "room.wav");
    CHECK(loadPreset(shell / "a.tailfit").room.info.licence == "CC0");
    CHECK(loadPreset(shell / "a.tailfit").room.info.tags ==
          std::vector<std::string>{"voice", "dry"});

    shell.run("draw a.tailfit -o a.wav");
    const auto drawn = readAudio(shell / "a.wav");
    CHECK((drawn.sampleRate == 32000 && drawn.numChannels() == 2));
    CHECK(energyDbOf(drawn.channels[1]) == Approx(energyDbOf(smallRoom().channels[1])).margin(0.5));
    CHECK(shell.t30Of("a.wav") == Approx(measuredT30).epsilon(0.05));

    shell.run("draw a.tailfit -o same.wav --seed 1");
    shell.run("draw a.tailfit -o other.wav --seed 2");
    CHECK((contentsOf(shell / "same.wav") == contentsOf(shell / "a.wav")));
    CHECK((contentsOf(shell / "other.wav") != contentsOf(shell / "a.wav")));

    shell.run("draw --set decay=2 --set tilt=-1 a.tailfit -o long.wav");
    CHECK(shell.t30Of("long.wav") == Approx(2 * measuredT30).epsilon(0.1));
}

TEST_CASE("Designed rooms are drawn at any rate and layout, and morph", "[slow]")
{
    const Shell shell;
    shell.run("design -o short.tailfit --size 10x6.6x3 --t60 0.25");
    shell.run("design -o long.tailfit --size 10x6.6x3 --t60 1");
    shell.run("draw short.tailfit -o between.wav --morph long.tailfit --rate 16000");
    CHECK(shell.t30Of("between.wav") == Approx(0.5).epsilon(0.1));
    shell.run("draw short.tailfit -o end.wav --set morph=1 --morph long.tailfit --rate 16000");
    CHECK(shell.t30Of("end.wav") == Approx(1).epsilon(0.1));

    shell.run("draw short.tailfit -o 51.wav --layout 5.1 --rate 44100 --bits 24");
    const auto surround = AudioReader(shell / "51.wav").info();
    CHECK((surround.sampleRate == 44100 && surround.channelMask == 0x3f));
    shell.run("draw short.tailfit -o pair.wav --mics spaced:0.3");
    CHECK(AudioReader(shell / "pair.wav").info().numChannels == 2);

    const auto built = shell.run("design -o a.tailfit --size 10x6.6x3 --materials brick --json");
    CHECK(numberIn(built.json()["octaves"].items(8, 8)[4]["t30"]) > 1);
}

TEST_CASE("Render gives the dry sound at no mix, and the whole tail at full mix")
{
    const Shell shell;
    shell.run("fit room.wav -o a.tailfit");
    const auto dry = whiteNoise(32000, 2, 0.3, 5);
    writeAudio(shell / "dry.wav", dry);

    shell.run("render a.tailfit dry.wav -o none.wav --set mix=0");
    auto unmixed = readAudio(shell / "none.wav").channels[1];
    unmixed.resize(dry.numSamples());
    CHECK((unmixed == dry.channels[1]));

    shell.run("render a.tailfit dry.wav -o wet.wav --set mix=1");
    const auto wet = readAudio(shell / "wet.wav").channels[0];
    REQUIRE(wet.size() > dry.numSamples() + 12000);
    CHECK(energyDbOf(wet, dry.numSamples()) > energyDbOf(wet) - 20);
    CHECK(energyDbOf(wet, wet.size() - 1000) < energyDbOf(wet) - 70);
}

TEST_CASE("Analyse has the promised members, with null for what is not there")
{
    const Shell shell;
    auto room = smallRoom();
    room.channels[1].assign(room.numSamples(), 0);
    writeAudio(shell / "dead.wav", room);

    const auto channels = shell.run("analyse dead.wav --json").json()["channels"].items(2, 2);
    CHECK(numberIn(channels[0]["root_t60"]) == Approx(0.4).epsilon(0.2));
    for (const auto* key : {"t30", "t20", "edt", "c80"})
    {
        CHECK(channels[0]["octaves"].items(6, 10)[5].find(key));
        CHECK_FALSE(channels[1]["octaves"].items(6, 10)[5].find(key));
    }
    CHECK_THAT(shell.run("analyse room.wav --thirds").output, ContainsSubstring("1.25k"));
}

TEST_CASE("Analyse and fit write reports", "[slow]")
{
    const Shell shell;
    shell.run("analyse room.wav --report a.html");
    shell.run("fit room.wav -o a.tailfit --report b.html");
    CHECK_THAT(contentsOf(shell / "a.html"), ContainsSubstring("<svg"));
    CHECK(contentsOf(shell / "b.html").size() > contentsOf(shell / "a.html").size());
}

TEST_CASE("A raw exact fit prints the paper's parameters", "[slow]")
{
    const Shell shell;
    writeAudio(shell / "plain.wav", decayingNoise(8000, 1, 0.25, 0.3, 1));
    const auto exact =
        shell.run("fit plain.wav -o a.tailfit --method exact --raw --json").json()["exact"];
    CHECK(numberIn(exact["a"]) == Approx(sixtyDecibels / 2 / (0.3 * 8000)).epsilon(0.1));
    CHECK(numberIn(exact["lambda"]) == Approx(1).epsilon(0.3));
    for (const auto* key : {"g", "p", "sigma2", "log_likelihood", "iterations"})
        CHECK(exact.find(key));

    const auto room = loadPreset(shell / "a.tailfit").room;
    CHECK(methodName(room.origin) == "exact");
    CHECK(room.fidelity.score.has_value());
}

TEST_CASE("A gate is said to play as recorded, and has no match")
{
    const Shell shell;
    writeAudio(shell / "gate.wav", decayingNoise(8000, 1, 0.3, 3, 1));
    const auto text = shell.run("fit gate.wav -o a.tailfit").output;
    CHECK_THAT(text, ContainsSubstring("plays as recorded") && !ContainsSubstring("%"));
    CHECK_THAT(shell.run("fit gate.wav -o b.tailfit --json").output,
               ContainsSubstring("\"match\": null"));
}

TEST_CASE("Arma gives the paper's example")
{
    const Shell shell;
    const auto model = shell.run("arma --size 10x6.6x3 --t60 0.25 -o a.wav --json").json();
    CHECK(numberIn(model["t30"]) == Approx(0.28).margin(0.005));
    CHECK(readAudio(shell / "a.wav").sampleRate == 16000);
}

TEST_CASE("A sweep deconvolved by itself is an impulse")
{
    const Shell shell;
    shell.run("sweep -o sweep.wav --seconds 1 --silence 1 --rate 16000 --level -12");
    const auto capture = shell.run("deconvolve sweep.wav sweep.wav -o ir.wav --json").json();
    CHECK(numberIn(capture["peak_db"]) == Approx(-12).margin(0.1));
    CHECK(energyDbOf(readAudio(shell / "ir.wav").channels[0]) == Approx(0).margin(1));
}

TEST_CASE("Presets of the demo room keep within their sizes", "[slow]")
{
    const Shell shell;
    shell.run("demo -o demo");
    shell.run("fit demo/demo-room.wav -o a.tailfit");
    shell.run("fit demo/demo-room.wav -o b.tailfit --keep nothing");
    CHECK(contentsOf(shell / "a.tailfit").size() <= 2 * size_t{64000});
    CHECK(contentsOf(shell / "b.tailfit").size() <= 2 * size_t{36000});
    CHECK(contentsOf(shell / "b.tailfit").find("pcm24") == std::string::npos);
    shell.checkRefuses("fit demo/demo-dry.wav -o c.tailfit", 1, "impulse response");
}

TEST_CASE("A gate that has not been fitted is listed by its length")
{
    const Shell shell;
    std::filesystem::create_directories(shell / "mine");
    shell.run("draw \"York Minster\" -o mine/Gate.wav --set gate=360");
    const auto listed = shell.run("presets --json").json();
    const auto heard = listed["responses"].items(1, 1)[0]["heard"];
    CHECK(heard["kind"].text() == "length");
    CHECK(heard["seconds"].number(0, 100) == Approx(0.36).margin(0.03));
}

TEST_CASE("Factory and user presets are listed, and found by name")
{
    const Shell shell;
    std::filesystem::create_directories(shell / "mine/Rooms");
    shell.run("design -o \"mine/Rooms/My den.tailfit\" --size 3x3x2 --t60 0.2");
    const auto found = shell.run("presets --json --search \"choir york m\"").json();
    CHECK(found["factory"].items(1, 1000)[0]["name"].text() == "York Minster");
    CHECK(found["user"].items(0, 1000).empty());

    const auto listed = shell.run("presets --json").json();
    CHECK(listed["factory"].items(0, 1000).size() == factoryRooms().size());
    CHECK(listed["user"].items(1, 1)[0]["category"].text() == "Rooms");
    CHECK_THAT(shell.run("presets \"my DEN\"").output, ContainsSubstring("My den: "));

    // A response is listed beside the presets, and plays as the preset that a fit makes of it.
    shell.run("draw \"my den\" -o mine/Rooms/Cellar.wav");
    for (const std::string order : {"category", "decay"})
    {
        const auto sorted = shell.run("presets --json --sort " + order).json();
        CHECK(sorted["responses"].items(1, 1)[0]["heard"]["estimated"].boolean());
    }
    shell.run("fit mine/Rooms/Cellar.wav -o cellar.tailfit");
    shell.run("draw cellar.tailfit -o fitted.wav");
    shell.run("draw rooms/cellar -o named.wav");
    CHECK((readAudio(shell / "named.wav").channels == readAudio(shell / "fitted.wav").channels));
    CHECK_THAT(shell.run("presets --search \"gated snare\"").output,
               ContainsSubstring("0.26 s gate"));

    for (const auto& room : factoryRooms().first(std::min<size_t>(factoryRooms().size(), 1)))
        CHECK(shell.run("presets --json \"" + std::string(room.name) + '"').json()["name"].text() ==
              room.name);
}

TEST_CASE("Wrong usage gets one line and status 2")
{
    const Shell shell;
    shell.checkRefuses("", 2, "no command");
    shell.checkRefuses("fti", 2, "unknown command 'fti'");
    shell.checkRefuses("fit room.wav", 2, "--output is required");
    shell.checkRefuses("fit room.wav -o a --fast", 2, "--fast");
    shell.checkRefuses("fit room.wav -o a -o b", 2, "--output");
    shell.checkRefuses("fit room.wav -o a --keep late", 2, "nothing, early or all");
    shell.checkRefuses("fit room.wav -o a --raw", 2, "--method exact");
    shell.checkRefuses("fit room.wav -o a --report ./a", 2, "different names");
    shell.checkRefuses("fit room.wav -o -", 2, "name a file");
    shell.checkRefuses("draw a -o b --rate 1", 2, "--rate: must be a whole number from 8000");
    shell.checkRefuses("draw a -o b --seed 1.5", 2, "--seed");
    shell.checkRefuses("draw a -o b --layout wide", 2, "7.1.4");
    shell.checkRefuses("draw a -o b --set decay=9", 2, "decay must be");
    shell.checkRefuses("draw a -o b --set colour=1", 2, "unknown control");
    shell.checkRefuses("design -o a --size 3x3x3", 2, "--t60");
    shell.checkRefuses("design -o a --size 3x3x3 --materials cheese", 2, "cheese");
}

TEST_CASE("A failure gets one line and status 1, and leaves no file")
{
    const Shell shell;
    shell.run("design -o a.tailfit --size 3x3x2 --t60 0.2");
    writeFile(shell / "empty.wav", "");
    writeFile(shell / "text.wav", "Not a sound.");
    writeAudio(shell / "silent.wav", Signal::silence(48000, 1, 4800));

    for (const std::string command :
         {"fit -o out ", "analyse --report out ", "render -o out a.tailfit "})
    {
        shell.checkRefuses(command + "missing.wav", 1, "no such file");
        shell.checkRefuses(command + "empty.wav", 1, "is empty");
        shell.checkRefuses(command + "text.wav", 1, "not an audio file");
        shell.checkRefuses(command + "silent.wav", 1, "is silent");
    }
    shell.checkRefuses("draw nowhere -o out", 1, "no preset of that name");
    shell.checkRefuses("draw room.wav -o out", 1, "fit it first");
    shell.checkRefuses("draw a.tailfit -o no/out", 1, "folder does not exist");
    shell.checkRefuses("fit room.wav -o room.wav", 1, "also an input");
    shell.checkRefuses("fit room.wav -o silent.wav", 1, "would replace audio");
    shell.checkRefuses("design -o room.wav --size 3x3x3 --t60 1", 1, "would replace audio");
    shell.checkRefuses("analyse room.wav --report silent.wav", 1, "would replace audio");
    shell.checkRefuses("draw office --morph a.tailfit -o a.tailfit", 1, "would replace a preset");
    shell.checkRefuses("sweep --seconds 1 -o a.tailfit", 1, "would replace a preset");
    shell.checkRefuses("draw minster -o out", 1, "try 'York Minster'");
    shell.checkRefuses("design -o out --size 3x3x3 --t60 1 --listener 9,1,1", 1, "listener");
}

TEST_CASE("A control that can do nothing says what it needs")
{
    const Shell shell;
    shell.run("design -o a.tailfit --size 3x3x2 --t60 0.1");
    const auto notesFor = [&](const std::string& options)
    { return shell.run("draw a.tailfit -o a.wav " + options).errors; };

    CHECK_THAT(notesFor("--mics xy --layout 5.1"), ContainsSubstring("mics has no effect"));
    CHECK_THAT(notesFor("--mics xy --set mic_angle=120"), ContainsSubstring("mics=custom"));
    CHECK_THAT(notesFor("--set mic_turn=30"), ContainsSubstring("--mics"));
    CHECK_THAT(notesFor("--set width=2"), ContainsSubstring("--layout stereo"));
    CHECK_THAT(notesFor("--mics spaced:0.5 --set mic_turn=30 --set width=2"),
               !ContainsSubstring("no effect"));
}

#ifndef _WIN32
TEST_CASE("A write that runs out of room leaves the earlier file whole")
{
    const Shell shell;
    shell.run("fit room.wav -o a.tailfit");
    for (const std::string command : {"fit room.wav", "draw a.tailfit", "render a.tailfit room.wav",
                                      "render a.tailfit room.wav --bits 24"})
    {
        std::filesystem::remove(shell / "out");
        shell.run(command + " -o out");
        const auto earlier = contentsOf(shell / "out");
        shell.checkRefuses(command + " -o out", 1, "'out': file too large", "ulimit -f 8 && ");
        CHECK((contentsOf(shell / "out") == earlier));
    }
}

TEST_CASE("A kill in mid-write leaves the earlier file whole", "[slow]")
{
    const Shell shell;
    shell.run("fit room.wav -o a.tailfit");
    const auto earlier = contentsOf(shell / "room.wav");
    writeFile(shell / "out.wav", earlier);

    // A header with no length in front of hours of silence, which takes no room on the disk.
    writeFile(shell / "dry.wav", HandMadeWave(Signal::silence(32000, 1, 0)).bytes());
    std::filesystem::resize_file(shell / "dry.wav", 1 << 29);

    const auto signal = GENERATE(std::pair("TERM", 143), std::pair("KILL", 137));
    const auto result = shell.attempt(
        std::string("render a.tailfit dry.wav -o out.wav & while kill -0 $! && ") +
            "[ -z \"$(find . -name '*.part' -size +64)\" ]; do sleep 0.02; done; kill -" +
            signal.first + " $!; wait $! 2>/dev/null",
        "true; ");
    CHECK(result.status == signal.second);
    CHECK((contentsOf(shell / "out.wav") == earlier));
    CHECK(namesIn(shell / ".").size() == (signal.second == 143 ? 4 : 5));
}
#endif
} // namespace tailfit::test
