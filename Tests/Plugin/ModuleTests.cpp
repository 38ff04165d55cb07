#include "Plugin/Host.h"
#include "Support/Catch.h"
#include "Support/RealTimeWatch.h"

using namespace tailfit;
using namespace tailfit::test;

#if JUCE_LINUX
TEST_CASE("The plugins export their entry points, and nothing of FFTW or Tailfit")
{
    for (const auto& [module, entry] : {std::pair{TAILFIT_VST3_MODULE, "GetPluginFactory"},
                                        {TAILFIT_LV2_MODULE, "lv2_descriptor"}})
    {
        // Imports are listed too, so this also finds a shared FFTW.
        const juce::String symbols(outputOf({"nm", "--dynamic", module}));
        CAPTURE(module);
        CHECK(symbols.contains(entry));
        CHECK_FALSE(symbols.contains("fftw"));
        CHECK_FALSE(symbols.contains("tailfit"));
        CHECK_FALSE(juce::String(outputOf({"ldd", "-r", module})).contains("undefined symbol"));
    }
}

TEST_CASE("Instances that are only scanned start no thread")
{
    const auto numThreads = []
    { return std::distance(std::filesystem::directory_iterator("/proc/self/task"), {}); };

    // The first one starts JUCE's own.
    const HostedPlugin first;
    const auto before = numThreads();
    const std::array<HostedPlugin, 8> others;
    CHECK(numThreads() < before + static_cast<int>(others.size()));
}
#endif

TEST_CASE("The built plugin allocates nothing in its callback while parameters move", "[realtime]")
{
    if (RealTimeWatch::skipIfUnavailable())
        return;

    HostedPlugin plugin;
    plugin.restore({wetScene(roomWithDecay(0.05))});
    plugin.prepare(playingRate);
    juce::AudioBuffer<float> block(2, 256);
    block.clear();
    juce::MidiBuffer midi;

    // JUCE's host allocates as its queue of parameter changes first grows.
    plugin.set(Control::mix, 0.5);
    plugin->processBlock(block, midi);

    RealTimeFaults faults;
    for (const auto& info : controlTable())
    {
        plugin.set(info.control, info.fromPosition(0.6f));
        block.clear();
        block.setSample(0, 0, 1);
        juce::Thread::sleep(3);
        const RealTimeWatch watch(faults);
        plugin->processBlock(block, midi);
    }
    CHECK(faults.allocations == 0);
    CHECK(faults.frees == 0);
}
