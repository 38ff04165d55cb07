// Hidden from the ordinary run, because it limits the whole process. CTest runs it as
// plugin-address-limit.

#include "Plugin/Host.h"
#include "Plugin/Processor.h"
#include "Support/Catch.h"
#include "Support/RealTimeWatch.h"

using namespace tailfit;
using namespace tailfit::test;

TEST_CASE("Sixteen instances that do not fit in memory all save their room", "[.][address-limit]")
{
    if (RealTimeWatch::skipIfUnavailable())
        return;

    const juce::ScopedJuceInitialiser_GUI juce;
    const auto room = importRoom(madeMeasurement(13, 48000), {Keep::all});
    auto state = encodeState({wetScene(asLoaded(room))});
    REQUIRE(state.size() > 4'000'000);

    // Each room has a name of its own, since equal ones would share their memory.
    auto& initial = state.at(state.find(room.info.name));

    std::array<std::unique_ptr<Processor>, 16> instances;
    size_t numWhole = 0, numWarned = 0;
    {
        const AddressLimit limit(size_t{500} << 20);
        initial = 'A';
        for (auto& instance : instances)
        {
            ++initial;
            instance = std::make_unique<Processor>();
            instance->setStateInformation(state.data(), static_cast<int>(state.size()));
            instance->setRateAndBufferSizeDetails(48000, 256);
            instance->prepareToPlay(48000, 256);
        }
        for (auto& instance : instances)
        {
            instance->setNonRealtime(true);
            play(*instance, impulses(0.01, 2, 48000));
        }
        initial = 'A';
        for (auto& instance : instances)
        {
            ++initial;
            juce::MemoryBlock saved;
            instance->getStateInformation(saved);
            numWhole += saved.matches(state.data(), state.size()) ? 1 : 0;
        }
    }

    for (const auto& instance : instances)
    {
        const auto message = instance->session().status().message.text;
        CHECK_THAT(message, !ContainsSubstring("damaged"));
        numWarned += message.empty() ? 0 : 1;
    }
    CHECK(numWhole == instances.size());
    CHECK(numWarned > 0);
}
