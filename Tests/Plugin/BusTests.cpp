#include "Plugin/Host.h"
#include "Support/Catch.h"

using namespace tailfit;
using namespace tailfit::test;

TEST_CASE("The input is mono, stereo or the same as the output, and the channels are in order")
{
    using Set = juce::AudioChannelSet;
    const auto scene = decodeState(encodeState({wetScene(roomWithDecay(0.1), {"mix=0.5"})})).scene;

    // For each of JUCE's channels, the order has the one of a WAV file.
    const auto check = [&](const Set& bus, Layout layout, const std::vector<size_t>& order = {})
    {
        const auto reordered = [&](const Signal& signal)
        {
            auto result = signal;
            for (size_t c = 0; c < order.size() && order.size() == signal.numChannels(); ++c)
                result.channels[c] = signal.channels[order[c]];
            return result;
        };

        HostedPlugin plugin;
        plugin.restore({scene});
        for (const auto& input : {Set::mono(), Set::stereo(), bus})
        {
            CAPTURE(layoutName(layout), input.size());
            plugin->releaseResources();
            REQUIRE(plugin->setBusesLayout({{input}, {bus}}));
            plugin.prepare(playingRate);

            const auto dry = whiteNoise(playingRate, static_cast<size_t>(input.size()), 0.01, 1);
            const auto expected = reordered(render(scene, dry, layout));
            auto audio = joined(reordered(dry), silenceFor(0.3, dry.numChannels()));
            audio.channels.resize(std::max(dry.numChannels(), expected.numChannels()),
                                  std::vector<float>(audio.numSamples()));
            CHECK(differenceDb(expected, play(*plugin, audio)) < -110);
        }
    };

    check(Set::mono(), Layout::mono);
    check(Set::stereo(), Layout::stereo);
    check(Set::quadraphonic(), Layout::quad);
    check(Set::create5point1(), Layout::surround51);
    check(Set::create7point1(), Layout::surround71, {0, 1, 2, 3, 6, 7, 4, 5});
    check(Set::create7point1point4(), Layout::surround714, {0, 1, 2, 3, 6, 7, 8, 9, 10, 11, 4, 5});
    check(Set::ambisonic(1), Layout::ambix1);
    check(Set::ambisonic(2), Layout::ambix2);
    check(Set::ambisonic(3), Layout::ambix3);
}

TEST_CASE("Buses that cannot be played are refused")
{
    using Set = juce::AudioChannelSet;
    const HostedPlugin plugin;
    CHECK_FALSE(plugin->checkBusesLayoutSupported({{Set::create5point1()}, {Set::stereo()}}));
    CHECK_FALSE(plugin->checkBusesLayoutSupported({{Set::stereo()}, {Set::createLCR()}}));
}
