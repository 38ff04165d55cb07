#include "Cli/Shell.h"
#include "Files/Audio/AudioWriter.h"
#include "Files/Audio/ReadMeasurement.h"
#include "Support/Catch.h"

#include <algorithm>

namespace tailfit::test
{
namespace
{
void makeOfficeAndClick(const Shell& shell)
{
    shell.run("design -o office.tailfit --size 6x5x3 --t60 0.3");
    auto click = Signal::silence(16000, 1, 100);
    click.channels[0][0] = 1;
    writeAudio(shell / "click.wav", click, Layout::mono);
}
} // namespace

TEST_CASE("A click rendered on an array is its draw, in a file that names no speakers")
{
    const Shell shell;
    makeOfficeAndClick(shell);
    const std::string mics =
        GENERATE(" --mics line:2,0.1", " --mics circle:4,0.1 --set mic_pattern=0.5",
                 " --mics circle:6,0.1 --set mic_turn=20");
    CHECK_THAT(shell.run("draw office.tailfit -o drawn.wav --rate 16000" + mics).errors,
               !ContainsSubstring("no effect"));
    shell.run("render office.tailfit click.wav -o played.flac" + mics);

    const auto drawn = readMeasurement(shell / "drawn.wav").response;
    const auto played = readMeasurement(shell / "played.flac").response;
    CHECK(drawn.layout == Layout::discrete);
    CHECK(played.layout == Layout::discrete);
    REQUIRE(played.signal.numChannels() == drawn.signal.numChannels());
    float worst = 0;
    for (size_t c = 0; c < drawn.signal.numChannels(); ++c)
        for (size_t n = 0; n < drawn.signal.numSamples(); ++n)
            worst = std::max(worst,
                             std::abs(drawn.signal.channels[c][n] - played.signal.channels[c][n]));
    CHECK(worst < 1e-4f);
}

TEST_CASE("An array is omnidirectional unless a pattern is set, even to the control's default")
{
    const Shell shell;
    makeOfficeAndClick(shell);
    const auto directWith = [&](const std::string& options)
    {
        shell.run("draw office.tailfit -o one.wav --mics line:1,1 --set mic_turn=90" + options);
        return readMeasurement(shell / "one.wav").response.signal.channels[0][48];
    };
    CHECK(directWith(" --set mic_pattern=0.5") == Approx(directWith("") / 2).epsilon(0.01));
}

TEST_CASE("Arrays and auralisations refuse what cannot be, and never clip in silence")
{
    const Shell shell;
    makeOfficeAndClick(shell);
    shell.checkRefuses("draw office.tailfit -o a.wav --mics line:65,0.01", 2, "from 1 to 64");
    shell.checkRefuses("draw office.tailfit -o a.wav --mics line:4,0.1 --layout quad", 2,
                       "--layout");
    shell.checkRefuses("draw \"York Minster\" -o a.wav --mics line:64,0.1 --rate 384000", 1,
                       "64 channels may last 8.1 s");
    shell.checkRefuses("draw office.tailfit -o a.wav --auralise --levelled", 2, "--levelled");
    shell.checkRefuses("render office.tailfit click.wav -o a.wav --mics line:4,3", 1, "left wall");
    CHECK_THAT(
        shell.run("render office.tailfit click.wav -o a.wav --auralise --bits 16 --set output=12")
            .errors,
        ContainsSubstring("Turned the whole file down"));
}
} // namespace tailfit::test
