#include "Cli/Shell.h"
#include "Dsp/Maths.h"
#include "Dsp/Statistics.h"
#include "Files/Audio/AudioReader.h"
#include "Files/Audio/AudioWriter.h"
#include "Files/FileVariants.h"
#include "Files/WholeFile.h"
#include "Support/Catch.h"

#include <numeric>

namespace tailfit::test
{
namespace
{
Signal clickIn(std::initializer_list<size_t> channels, size_t numChannels)
{
    auto stem = Signal::silence(16000, numChannels, 200);
    for (const auto c : channels)
        stem.channels[c][10] = 0.5f;
    return stem;
}

/** The channels that have no sound at all. */
std::vector<size_t> silentChannelsOf(const std::filesystem::path& path)
{
    const auto signal = readAudio(path);
    std::vector<size_t> silent;
    for (size_t c = 0; c < signal.numChannels(); ++c)
        if (sumOfSquares(signal.channels[c]) == 0)
            silent.push_back(c);
    return silent;
}
} // namespace

TEST_CASE("render keeps a stem's mask and order, and asks where the file does not say")
{
    const Shell shell;
    shell.run("design --size 4x3x2.5 --t60 0.15 -o a.tailfit");
    for (const auto& [mask, count] : {std::pair(0x60fU, size_t{6}), std::pair(0x63fU, size_t{10})})
    {
        writeFile(shell / "stem.wav", HandMadeWave(clickIn({2}, count)).extend(mask).bytes());
        shell.run("render a.tailfit stem.wav -o wet.wav");
        CHECK(AudioReader(shell / "wet.wav").info().channelMask == mask);
        CHECK(silentChannelsOf(shell / "wet.wav") == std::vector<size_t>{3});
    }

    writeAudio(shell / "film.wav", clickIn({1}, 6), *parseLayout("5.1-film"));
    shell.run("render a.tailfit film.wav -o wet.wav");
    CHECK(silentChannelsOf(shell / "wet.wav") == std::vector<size_t>{5});
    shell.run("render a.tailfit film.wav -o wet.wav --layout 5.1 --set mix=0");
    CHECK(silentChannelsOf(shell / "wet.wav") == std::vector<size_t>{0, 1, 3, 4, 5});

    writeAudio(shell / "four.wav", clickIn({0, 3}, 4));
    shell.checkRefuses("render a.tailfit four.wav -o b.wav", 1, "--layout");
    CHECK_THAT(shell.run("render a.tailfit four.wav -o b.wav --layout ambix1").errors,
               ContainsSubstring("ambix1"));
}

TEST_CASE("A room is never played from a channel that holds only bass")
{
    auto room = decayingNoise(16000, 3, 0.5, 0.4, 1);
    for (int pass = 0; pass < 4; ++pass)
        for (float low = 0; auto& sample : room.channels[2])
            sample = low += 0.04f * (4 * sample - low);
    const Shell shell;
    writeAudio(shell / "three.wav", room);
    shell.run("fit three.wav -o a.tailfit --layout discrete");
    shell.run("draw a.tailfit -o mono.wav --layout mono");

    // In white noise, the differences between samples have twice its energy.
    auto samples = readAudio(shell / "mono.wav").channels.at(0);
    const auto energy = sumOfSquares(samples);
    std::adjacent_difference(samples.begin(), samples.end(), samples.begin());
    CHECK(sumOfSquares(samples) > energy);
}
} // namespace tailfit::test
