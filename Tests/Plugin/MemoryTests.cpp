#include "Files/WholeFile.h"
#include "Plugin/Host.h"
#include "Plugin/Processor.h"
#include "Support/Catch.h"
#include "Support/RealTimeWatch.h"

using namespace tailfit;
using namespace tailfit::test;

TEST_CASE("No exception leaves a host's call when memory runs out", "[realtime]")
{
    if (RealTimeWatch::skipIfUnavailable())
        return;

    const juce::ScopedJuceInitialiser_GUI juce;
    const auto state =
        readFile("Tests/Session/Fixtures/state-kept-recording-version-2.json", 1 << 20);
    const auto bounce = [](Processor& processor)
    {
        processor.setNonRealtime(true);
        processor.setRateAndBufferSizeDetails(playingRate, 256);
        processor.prepareToPlay(playingRate, 256);
        return play(processor, impulses(0.1));
    };
    const auto restore = [&](Processor& processor)
    { processor.setStateInformation(state.data(), static_cast<int>(state.size())); };

    Processor reference;
    restore(reference);
    const auto expected = bounce(reference);
    for (const auto bytes : {state.size() + 2, 4 * state.size(), size_t{1} << 20})
    {
        CAPTURE(bytes);
        Processor processor;
        {
            const MemoryShortage shortage(bytes);
            juce::MemoryBlock saved;
            CHECK_NOTHROW(restore(processor));
            CHECK_NOTHROW(bounce(processor));
            CHECK_NOTHROW(processor.getStateInformation(saved));
        }
        CHECK(differenceDb(expected, bounce(processor)) < -100);
    }
}

TEST_CASE("A window that cannot be opened gives way to one that says why")
{
    const juce::ScopedJuceInitialiser_GUI juce;
    Processor processor([](SessionProcessor&) -> juce::AudioProcessorEditor*
                        { throw std::bad_alloc(); });
    const std::unique_ptr<juce::AudioProcessorEditor> editor(processor.createEditor());
    REQUIRE(editor != nullptr);
    const auto* label = dynamic_cast<juce::Label*>(editor->getChildComponent(0));
    REQUIRE(label != nullptr);
    CHECK(label->getText().contains("not enough memory"));
}
