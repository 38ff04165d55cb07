#include "Cli/Shell.h"
#include "Dsp/Statistics.h"
#include "Files/Audio/AudioReader.h"
#include "Files/Audio/AudioWriter.h"
#include "Files/FileVariants.h"
#include "Support/Catch.h"

namespace tailfit::test
{
namespace
{
Signal quietNoise(size_t numChannels)
{
    auto noise = whiteNoise(16000, numChannels, 0.1, 1);
    for (auto& channel : noise.channels)
        for (auto& sample : channel)
            sample = 0.1f * std::clamp(sample, -2.0f, 2.0f);
    return noise;
}

struct TakesToRender
{
    TakesToRender()
    {
        shell.run("design -o r.tailfit --size 3x3x3 --t60 0.1");
        std::filesystem::create_directory(shell / "in");
    }

    void writeTake(const Signal& signal, std::string description) const
    {
        HandMadeWave wave(signal);
        description.resize(bext::codingHistory);
        wave.chunksBefore = HandMadeWave::chunk("bext", description);
        writeFile(shell / "take.wav", wave.bytes());
    }

    std::string render(const std::string& arguments) const
    {
        return shell.run("render r.tailfit " + arguments).errors;
    }

    Shell shell;
};
} // namespace

TEST_CASE_METHOD(TakesToRender, "render asks which channel of a take is wanted")
{
    auto take = quietNoise(2);
    writeTake(take, "sTRK1=Boom\r\nsTRK2=Lav\r\n");
    shell.checkRefuses("render r.tailfit take.wav -o a.wav", 1, "2 'Lav': choose with --channel");
    shell.checkRefuses("render r.tailfit take.wav -o a.wav --channel 3", 1, "no channel '3'");
    render("take.wav -o a.wav --input-layout stereo");
    render("take.wav -o pair.wav --channel 1+2");
    CHECK((readAudio(shell / "pair.wav").channels == readAudio(shell / "a.wav").channels));

    render("take.wav -o lav.wav --channel lav --layout mono --set mix=0");
    auto lav = readAudio(shell / "lav.wav").channels[0];
    lav.resize(take.numSamples());
    CHECK(innerProduct(lav, take.channels[1]) == Approx(sumOfSquares(lav)).epsilon(0.01));

    writeTake(take, "sTRK1=MixL\r\nsTRK2=MixR\r\n");
    render("take.wav -o a.wav");
    std::ranges::fill(take.channels[1], 0.0f);
    writeTake(take, "sTRK1=Boom\r\nsTRK2=Lav\r\n");
    CHECK_THAT(render("take.wav -o a.wav"), ContainsSubstring("Took channel 1"));
}

TEST_CASE_METHOD(TakesToRender, "render knows an unnamed mix track and timecode by their sound")
{
    auto take = quietNoise(3);
    writeTake(take, "");
    CHECK_THAT(render("take.wav -o a.wav"), !ContainsSubstring("LTC"));
    for (size_t n = 0; n < take.numSamples(); ++n)
        take.channels[0][n] = take.channels[1][n] + take.channels[2][n];
    writeTake(take, "");
    shell.checkRefuses("render r.tailfit take.wav -o b.wav", 1, "a mix of the others");

    take.channels.pop_back();
    for (size_t n = 0; n < take.numSamples(); ++n)
        take.channels[1][n] = (n / (n % 64 < 32 ? 4 : 8)) % 2 == 0 ? 0.2f : -0.2f;
    writeTake(take, "");
    CHECK_THAT(render("take.wav -o a.wav"), ContainsSubstring("Channel 2 sounds like timecode"));
}

TEST_CASE_METHOD(TakesToRender, "A split stem keeps its LFE dry, and may have a silent leg")
{
    const auto leg = quietNoise(1);
    writeAudio(shell / "in/dx.LFE.wav", leg);
    writeFile(shell / "in/sub.wav", HandMadeWave(leg).extend(0x8).bytes());
    writeAudio(shell / "in/dx.Ls.wav", Signal::silence(16000, 1, 800));

    CHECK_THAT(render("in -o out"), ContainsSubstring("one by one"));
    CHECK(readAudio(shell / "out/dx.Ls.wav").numSamples() == 800);
    for (const std::string name : {"dx.LFE.wav", "sub.wav"})
    {
        CHECK(
            (readAudio(shell / "out" / name).channels == readAudio(shell / "in" / name).channels));
        CHECK(AudioReader(shell / "out" / name).info().channelMask == 0x8);
    }

    render("in/sub.wav -o bed.wav --layout 5.1");
    CHECK(
        (readAudio(shell / "bed.wav").channels[3] == readAudio(shell / "in/sub.wav").channels[0]));
}

TEST_CASE_METHOD(TakesToRender, "Earlier renders in a subfolder are not rendered again")
{
    writeAudio(shell / "in/a.wav", quietNoise(1));
    render("in -o in/out");
    CHECK_THAT(render("in -o in/out2"), ContainsSubstring("Passed over 1 earlier render"));
    CHECK(namesIn(shell / "in/out2") == std::vector<std::string>{"a.wav"});
    CHECK_THAT(render("in/out -o twice"), ContainsSubstring("1 rendered"));
}

TEST_CASE_METHOD(TakesToRender, "An iXML that outgrows a FLAC block is left out")
{
    HandMadeWave wave(quietNoise(1));
    wave.chunksBefore = HandMadeWave::chunk("iXML", "<BWFXML><NOTE>" + std::string(3'500'000, '&') +
                                                        "</NOTE></BWFXML>");
    writeFile(shell / "take.wav", wave.bytes());
    CHECK_THAT(render("take.wav -o a.flac"), ContainsSubstring("too large for FLAC"));
    CHECK(readAudio(shell / "a.flac").numSamples() > 1600);
}
} // namespace tailfit::test
