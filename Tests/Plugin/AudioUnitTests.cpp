/* What JUCE's Audio Unit wrapper and Apple's validator ask of a processor. The Audio Unit itself
   builds only on macOS. */

#include "Plugin/Host.h"
#include "Plugin/Processor.h"
#include "Support/Catch.h"

#include <set>

namespace tailfit::test
{
TEST_CASE("Each parameter can be published as that of an Audio Unit")
{
    const juce::ScopedJuceInitialiser_GUI juce;
    const Processor processor;
    std::set<int> ids;
    for (const auto& info : controlTable())
    {
        // The wrapper numbers a parameter by this hash, and gives a discrete one whole values.
        const auto& parameter = processor.parameter(info.control);
        CAPTURE(std::string(info.id));
        CHECK(ids.insert(parameter.paramID.hashCode() & INT32_MAX).second);
        CHECK(parameter.getVersionHint() > 0);
        CHECK(parameter.getValue() == parameter.getDefaultValue());
        if (parameter.isDiscrete())
            CHECK(static_cast<size_t>(parameter.getNumSteps()) == info.choices.size());
    }
}

TEST_CASE("A parameter keeps what it is set to, and moves no other")
{
    const juce::ScopedJuceInitialiser_GUI juce;
    Processor processor;
    for (const auto& info : controlTable())
    {
        auto& parameter = processor.parameter(info.control);
        CAPTURE(std::string(info.id));
        for (const auto position : {0.0f, 1.0f, parameter.getDefaultValue()})
        {
            parameter.setValue(position);
            CHECK(parameter.getValue() == Approx(position).margin(1e-6));
            for (const auto& other : controlTable())
                if (other.control != info.control &&
                    processor.controls()[other.control] != other.initial)
                    FAIL_CHECK(std::string(other.id) << " moved too");
        }
    }
}

TEST_CASE("Parameters outlast initialising, and mono plays at 11,025 Hz in odd blocks")
{
    const juce::ScopedJuceInitialiser_GUI juce;
    Processor processor;
    processor.setScene(wetScene(roomWithDecay(0.1), {"decay=1.3", "predelay=7", "seed=99"}));
    const auto before = processor.controls();

    constexpr int sampleRate = 11025, blockSize = 137;
    REQUIRE(processor.setBusesLayout(
        {{juce::AudioChannelSet::mono(), {}}, {juce::AudioChannelSet::mono()}}));
    processor.prepareToPlay(sampleRate, blockSize);
    CHECK(levelDb(play(processor, impulses(0.2, 1, sampleRate), blockSize)) > -60);
    processor.releaseResources();
    for (const auto& info : controlTable())
        CHECK(processor.controls()[info.control] == before[info.control]);
}
} // namespace tailfit::test
