#include "Plugin/Host.h"
#include "Plugin/Processor.h"
#include "Support/Catch.h"
#include "Support/RealTimeWatch.h"

#include <thread>

using namespace tailfit;
using namespace tailfit::test;

TEST_CASE("Parameters keep the table's ids, read typed text, and keep every seed")
{
    const juce::ScopedJuceInitialiser_GUI juce;
    Processor processor;
    for (const auto& info : controlTable())
        CHECK(processor.parameter(info.control).paramID.toStdString() == info.id);

    auto& cut = processor.parameter(Control::highCut);
    cut.setValue(cut.getValueForText("4.5 kHz"));
    cut.setValue(cut.getValueForText("loud"));
    CHECK(processor.controls()[Control::highCut] == Approx(4500));

    auto& seed = processor.parameter(Control::seed);
    for (const auto value : {0.0f, 1.0f, 2.0f, 654321.0f, 999998.0f, 999999.0f})
    {
        seed.setValue(seed.convertTo0to1(value));
        CHECK(processor.controls()[Control::seed] == value);
    }
}

TEST_CASE("Nothing that a host may call from its audio thread allocates, frees or locks",
          "[realtime]")
{
    if (RealTimeWatch::skipIfUnavailable())
        return;

    const juce::ScopedJuceInitialiser_GUI juce;
    FixedTempo tempo(75);
    Processor processor;
    processor.setScene(wetScene(roomWithDecay(0.1), {"predelay_sync=1/8"}));
    processor.setPlayHead(&tempo);
    processor.prepareToPlay(playingRate, 256);

    juce::AudioBuffer<float> block(2, 256);
    block.clear();
    juce::MidiBuffer midi;
    RealTimeFaults faults;
    {
        const RealTimeWatch watch(faults);
        processor.setCurrentProgram(100);
        processor.setCurrentProgram(1);
        for (auto* parameter : processor.getParameters())
        {
            parameter->setValue(0.6f);
            processor.processBlock(block, midi);
        }
        processor.processBlockBypassed(block, midi);
        processor.reset();
    }
    CHECK(faults.allocations + faults.frees + faults.locks == 0);
}

TEST_CASE("A rate that cannot be played passes the audio by, with a message")
{
    const juce::ScopedJuceInitialiser_GUI juce;
    Processor processor;
    processor.prepareToPlay(1000, 256);
    CHECK(play(processor, tone(50, 0.1)).channels == tone(50, 0.1).channels);
    CHECK_THAT(processor.session().status().message.text, ContainsSubstring("sample rate"));
}

TEST_CASE("Damaged and newer state each leave a message for the window")
{
    const juce::ScopedJuceInitialiser_GUI juce;
    Processor processor;
    const auto messageAfter = [&](std::string_view state)
    {
        processor.setStateInformation(state.data(), static_cast<int>(state.size()));
        return processor.session().status().message.text;
    };
    CHECK_THAT(messageAfter(R"({"format": "tail)"), ContainsSubstring("damaged"));
    CHECK_THAT(messageAfter(R"({"format": "tailfit", "version": 99})"), ContainsSubstring("newer"));
}

TEST_CASE("Many processors can be made at once from different threads")
{
    const juce::ScopedJuceInitialiser_GUI juce;
    const auto state = encodeState({wetScene(roomWithDecay(0.1))});
    std::array<Signal, 16> results;
    std::array<std::thread, 16> threads;
    for (size_t i = 0; i < threads.size(); ++i)
        threads[i] = std::thread(
            [&, i]
            {
                Processor processor;
                processor.setStateInformation(state.data(), static_cast<int>(state.size()));
                processor.prepareToPlay(22050, 256);
                results[i] = play(processor, impulses(0.2, 2, 22050));
            });
    for (auto& thread : threads)
        thread.join();

    for (const auto& result : results)
        CHECK(differenceDb(results.front(), result) < -120);
}

TEST_CASE("A processor that another thread destroys first finishes telling the host of a change")
{
    struct SlowHost : juce::AudioProcessorListener
    {
        void audioProcessorParameterChanged(juce::AudioProcessor*, int, float) override {}

        void audioProcessorChanged(juce::AudioProcessor*, const ChangeDetails&) override
        {
            hasHeard = true;
            isHearing.signal();
            wasDestroyedMeanwhile = isDestroyed.wait(100);
        }

        juce::WaitableEvent isHearing, isDestroyed;
        bool hasHeard = false, wasDestroyedMeanwhile = false;
    } host;

    const juce::ScopedJuceInitialiser_GUI juce;
    auto processor = std::make_unique<Processor>();
    processor->setScene(wetScene(roomWithDecay(0.1)));
    processor->addListener(&host);
    std::thread cleanup(
        [&]
        {
            host.isHearing.wait();
            processor.reset();
            host.isDestroyed.signal();
        });
    for (int round = 0; round < 1000 && !host.hasHeard; ++round)
        runMessageLoop(10);
    host.isHearing.signal();
    cleanup.join();
    CHECK(host.hasHeard);
    CHECK_FALSE(host.wasDestroyedMeanwhile);
}
