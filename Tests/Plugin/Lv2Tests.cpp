#include "Files/Preset/FactoryRooms.h"
#include "Plugin/Host.h"
#include "Support/Catch.h"

#include <cstdio>

using namespace tailfit;
using namespace tailfit::test;

namespace
{
/** The built LV2, playing the default hall. */
class HostedLv2
{
public:
    HostedLv2()
    {
        juce::OwnedArray<juce::PluginDescription> found;
        format.searchPathsForPlugins(juce::FileSearchPath(TAILFIT_PLUGINS "/LV2"), false, false);
        format.findAllTypesForFile(found, TAILFIT_LV2_URI);
        REQUIRE(found.size() == 1);
        instance = format.createInstanceFromDescription(*found[0], playingRate, 256);
        REQUIRE(instance != nullptr);
        instance->disableNonMainBuses();
        instance->prepareToPlay(playingRate, 256);
    }

    juce::AudioPluginInstance* operator->() const { return instance.get(); }
    juce::AudioPluginInstance& operator*() const { return *instance; }

    juce::AudioProcessorParameter* parameter(Control control) const
    {
        for (auto* candidate : instance->getParameters())
            if (candidate != instance->getBypassParameter() &&
                candidate->getName(100).toStdString() == infoOf(control).name)
                return candidate;
        throw Error("the LV2 has no " + std::string(infoOf(control).name));
    }

private:
    juce::ScopedJuceInitialiser_GUI juce;
    juce::LV2PluginFormat format;
    std::unique_ptr<juce::AudioPluginInstance> instance;
};
} // namespace

TEST_CASE("A bounce through the LV2 has the factory room and the controls from its first block")
{
    const auto* booth = findFactoryRoom("Vocal Booth");
    REQUIRE(booth != nullptr);
    const HostedLv2 plugin;
    for (int program = 0; program < plugin->getNumPrograms(); ++program)
        if (plugin->getProgramName(program).toStdString() == booth->name)
            plugin->setCurrentProgram(program);
    plugin.parameter(Control::mix)->setValue(1);
    plugin.parameter(Control::decay)->setValue(1);
    plugin->setNonRealtime(true);

    const auto room = std::make_shared<const Room>(loadFactoryRoom(*booth));
    const auto expected = render(wetScene({room}, {"decay=4"}), impulses(0.01));
    CHECK(differenceDb(expected, play(*plugin, impulses(expected.seconds()))) < -120);
    CHECK(plugin->getLatencySamples() == 0);
    CHECK(plugin->getPluginDescription().category.contains("Reverb"));
}

TEST_CASE("The LV2's sidechain is marked as one, and ducks the reverb")
{
    const juce::File description(TAILFIT_PLUGINS "/LV2/Tailfit.lv2/dsp.ttl");
    CHECK(description.loadFileAsString().contains("lv2:connectionOptional , lv2:isSideChain"));

    const auto levelWith = [](const Signal& key)
    {
        const HostedLv2 plugin;
        plugin->releaseResources();
        REQUIRE(plugin->enableAllBuses());
        plugin->prepareToPlay(playingRate, 256);
        plugin.parameter(Control::mix)->setValue(1);
        plugin.parameter(Control::duck)->setValue(0.5f);
        plugin.parameter(Control::duckSource)->setValue(1);

        auto audio = tone(440, 0.5);
        audio.channels.resize(4, key.channels[0]);
        return levelDb(channelOf(play(*plugin, audio), 0), 0.3);
    };
    CHECK(levelWith(tone(200, 0.5)) - levelWith(silenceFor(0.5)) == Approx(-12).margin(0.1));
}

TEST_CASE("Each entry of the LV2's menus chooses what it names")
{
    const HostedLv2 plugin;
    for (const auto& info : controlTable())
        for (size_t choice = 0; choice < info.choices.size(); ++choice)
        {
            const auto* menu = plugin.parameter(info.control);
            const auto value = info.step() * static_cast<float>(choice);
            CAPTURE(std::string(info.id), choice);
            CHECK(menu->isDiscrete());
            CHECK(menu->getText(info.toPosition(value), 100).toStdString() == info.toText(value));
        }
}

TEST_CASE("The LV2 is marked as a release, and as resized by its own corner alone")
{
    const juce::File bundle(TAILFIT_PLUGINS "/LV2/Tailfit.lv2");
    const auto description = bundle.getChildFile("dsp.ttl").loadFileAsString();
    const auto number = [&](const char* term)
    { return description.fromFirstOccurrenceOf(term, false, false).getIntValue(); };

    CHECK(number("lv2:minorVersion") > 0);
    CHECK(number("lv2:minorVersion") % 2 == 0);
    CHECK(number("lv2:microVersion") % 2 == 0);
    CHECK(bundle.getChildFile("manifest.ttl").loadFileAsString().contains("ui:noUserResize"));
}

TEST_CASE("lv2_validate finds no error", "[.][validate]")
{
    if (!juce::File("/usr/bin/sord_validate").exists())
    {
        std::puts("Skipped: sord_validate is not installed.");
        return;
    }

    const juce::String bundle = TAILFIT_PLUGINS "/LV2/Tailfit.lv2/";
    CHECK_THAT(
        outputOf({"lv2_validate", bundle + "manifest.ttl", bundle + "dsp.ttl", bundle + "ui.ttl"}),
        ContainsSubstring("Found 0 errors"));
}

TEST_CASE("The LV2 plays a block that is larger than it was prepared for")
{
    const HostedLv2 plugin, reference;
    const auto dry = whiteNoise(playingRate, 2, 0.3, 1);
    plugin->setNonRealtime(true);
    reference->setNonRealtime(true);
    CHECK(differenceDb(play(*reference, dry), play(*plugin, dry, 1024)) < -120);
}

TEST_CASE("In the LV2 the host's bypass and the plugin's own both ramp to the dry sound")
{
    const HostedLv2 plugin;
    const auto dry = tone(250, 0.8);
    for (auto* bypass : {plugin->getBypassParameter(), plugin.parameter(Control::bypass)})
    {
        REQUIRE(bypass != nullptr);
        auto output = play(*plugin, dry);
        CHECK(differenceDb(dry, output) > -30);

        bypass->setValue(1);
        output = joined(std::move(output), play(*plugin, dry));
        CHECK(clickDb(output, 250, 0.7) < -45);
        CHECK(differenceDb(dry, play(*plugin, dry)) < -200);
        bypass->setValue(0);
    }
}
