#include "Cli/Shell.h"
#include "Dsp/Maths.h"
#include "Dsp/Statistics.h"
#include "Files/Audio/AudioReader.h"
#include "Files/Audio/AudioWriter.h"
#include "Files/Bytes.h"
#include "Files/FileVariants.h"
#include "Support/Catch.h"

#include <sndfile.h>

namespace tailfit::test
{
namespace
{
Signal dryLine(float peak, double seconds = 0.1)
{
    auto line = whiteNoise(16000, 1, seconds, 1);
    for (auto& sample : line.channels[0])
        sample = peak * std::clamp(sample, -1.0f, 1.0f);
    return line;
}

/** A small room, and an empty folder "in". */
struct LinesToRender
{
    LinesToRender()
    {
        shell.run("design -o r.tailfit --size 3x3x3 --t60 0.1");
        std::filesystem::create_directory(shell / "in");
    }

    double levelDbOf(std::string_view name) const
    {
        return powerToDb(sumOfSquares(readAudio(shell / name).channels[0]));
    }

    Shell shell;
};
} // namespace

TEST_CASE_METHOD(LinesToRender, "A render keeps its timecode, or says that it cannot")
{
    HandMadeWave wave(dryLine(0.1f));
    wave.chunksAfter =
        HandMadeWave::chunk("bext", std::string(602, '\0').replace(338, 8, pack(16000 * 3600, 8))) +
        HandMadeWave::chunk("iXML", "<BWFXML><TAKE>03</TAKE><TRACK_LIST><TRACK><NAME>ADR</NAME>"
                                    "</TRACK></TRACK_LIST></BWFXML>");
    writeFile(shell / "in/line.wav", wave.bytes());

    shell.run("render r.tailfit in -o out");
    shell.run("render r.tailfit in/line.wav -o mono.flac --layout mono");
    for (const auto& [name, track] : {std::pair("out/line.wav", ""), std::pair("mono.flac", "ADR")})
    {
        auto file = OpenFile::forReading(shell / name);
        const auto chunks = readBroadcastChunks(file);
        CHECK(timeStampOf(chunks, 16000).secondsSinceMidnight == 3600);
        CHECK_THAT(chunks.ixml, ContainsSubstring("<TAKE>03</TAKE>"));
        CHECK(trackNamesOf(chunks, 1).front() == track);
    }
    CHECK_THAT(shell.run("render r.tailfit in/line.wav -o line.aiff").errors,
               ContainsSubstring("no place for the input's timecode"));
}

TEST_CASE_METHOD(LinesToRender, "A folder is rendered past its bad files and its litter")
{
    std::filesystem::create_directory(shell / "in/Reel 2");
    for (const auto* name : {"in/a.wav", "in/Reel 2/b.L.wav", "in/Reel 2/b.R.wav"})
        writeAudio(shell / name, dryLine(0.1f));
    REQUIRE(writeWithLibrary(shell / "in/a.au", dryLine(0.1f), SF_FORMAT_AU | SF_FORMAT_PCM_16));
    for (const auto* name : {"in/._a.wav", "in/.DS_Store", "in/a.wav.reapeaks", "in/a.pkf"})
        writeFile(shell / name, contentsOf(shell / "in/a.wav"));
    writeFile(shell / "in/Bad.wav", "Not a sound.");

    shell.run("render r.tailfit in/a.wav -o alone.wav");
    for (auto round = 0; round < 2; ++round)
    {
        const auto result = shell.attempt("render r.tailfit in -o in/wet");
        CHECK(result.status == 1);
        CHECK_THAT(result.errors, ContainsSubstring("Bad.wav' is not an audio file") &&
                                      ContainsSubstring("4 rendered"));
        CHECK(namesIn(shell / "in/wet") == std::vector<std::string>{"Reel 2", "a.au.wav", "a.wav"});
        CHECK((contentsOf(shell / "in/wet/Reel 2/b.R.wav") == contentsOf(shell / "alone.wav")));
    }
}

TEST_CASE_METHOD(LinesToRender, "A rendered folder replaces none of its inputs")
{
    std::filesystem::create_directories(shell / "in/day2");
    std::filesystem::create_directories(shell / "in/in");
    for (const auto* name : {"in/a.wav", "in/day2/a.wav", "in/in/a.wav"})
        writeAudio(shell / name, dryLine(0.1f));
    const auto dry = contentsOf(shell / "in/a.wav");

    shell.checkRefuses("render r.tailfit in -o in/.", 1, "it is the input folder");
    shell.checkRefuses("render r.tailfit in -o wet.wav", 2, "must name a folder");
    for (const std::string folders : {"in -o in/day2", "in/in -o in/day2"})
        CHECK_THAT(shell.attempt("render r.tailfit " + folders).errors,
                   ContainsSubstring("not an earlier render"));
    CHECK_THAT(shell.attempt("render r.tailfit in -o .").errors,
               ContainsSubstring("it is also an input"));
    for (const auto* name : {"in/a.wav", "in/day2/a.wav", "in/in/a.wav"})
        CHECK((contentsOf(shell / name) == dry));
}

TEST_CASE_METHOD(LinesToRender, "A rendered folder replaces its earlier renders in every format")
{
    for (const std::string ending : {"wav", "w64", "flac", "aiff", "caf"})
        writeAudio(shell / ("in/a." + ending), dryLine(0.1f));
    shell.run("render r.tailfit in -o out");
    const auto beforeDb = levelDbOf("out/a.w64");
    shell.run("render r.tailfit in -o out --set output=-6");
    for (const auto& name : namesIn(shell / "in"))
        CHECK(levelDbOf("out/" + name) == Approx(beforeDb - 6).margin(0.01));
}

TEST_CASE_METHOD(LinesToRender, "Lines stay level with each other when one would clip")
{
    writeAudio(shell / "in/shout.flac", dryLine(0.9f));
    writeAudio(shell / "in/whisper.wav", dryLine(0.09f));
    writeAudio(shell / "in/faulty.wav", dryLine(1000));

    CHECK_THAT(shell.run("render r.tailfit in -o mixed --set output=6").errors,
               ContainsSubstring("Turned every file down"));
    CHECK(levelDbOf("mixed/shout.flac") - levelDbOf("mixed/whisper.wav") ==
          Approx(20).margin(0.001));

    CHECK_THAT(shell.attempt("render r.tailfit in -o out --set output=6 --bits 24").errors,
               ContainsSubstring("faulty.wav' would peak"));
    CHECK(namesIn(shell / "out") == std::vector<std::string>{"shout.flac", "whisper.wav"});
    CHECK(levelDbOf("out/whisper.wav") == Approx(levelDbOf("mixed/whisper.wav")).margin(0.001));

    SampleRange range;
    for (const auto& channel : readAudio(shell / "out/shout.flac").channels)
        range.include(channel);
    CHECK((range.peak() > 0.99f && range.peak() < 1));
}

#ifndef _WIN32
TEST_CASE_METHOD(LinesToRender, "Ctrl-C in a rendered folder leaves only whole files", "[slow]")
{
    for (auto i = 10; i < 70; ++i)
        writeAudio(shell / "in" / (std::to_string(i) + ".wav"), dryLine(0.1f, 2));
    const auto stopped = shell.attempt("render r.tailfit in -o out -j 1 & while kill -0 $! && "
                                       "[ ! -f out/10.wav ]; do sleep 0.01; done; "
                                       "kill -INT $!; wait $!",
                                       "true; ");
    CHECK(stopped.status == 130);
    for (const auto& name : namesIn(shell / "out"))
        CHECK((name.ends_with(".wav") &&
               contentsOf(shell / "out" / name) == contentsOf(shell / "out/10.wav")));
}
#endif
} // namespace tailfit::test
