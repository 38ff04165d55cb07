// Hidden from the ordinary run. CTest runs them as plugin-ardour, which is skipped without Ardour.

#include "Files/Preset/FactoryRooms.h"
#include "Files/Preset/Preset.h"
#include "Files/WholeFile.h"
#include "Model/LoadRules.h"
#include "Plugin/Host.h"
#include "Support/Catch.h"

#include <cstdio>

using namespace tailfit;
using namespace tailfit::test;

namespace
{
struct Ardour
{
    juce::String lua, libraries;
};

/** Looks where Debian and Ubuntu put it, and else reports the test as skipped. */
std::optional<Ardour> findArdour()
{
    for (int version = 12; version >= 7; --version)
    {
        const auto name = "ardour" + juce::String(version);
        if (const auto lua = "/usr/bin/" + name + "-lua"; juce::File(lua).existsAsFile())
            return Ardour{lua, "/usr/lib/" + name};
    }
    std::puts("Skipped: Ardour is not installed.");
    return std::nullopt;
}

/** With a home of its own, so that the user's settings are neither read nor changed. */
std::string runArdourTool(const Ardour& ardour, const TemporaryFolder& home,
                          const juce::StringArray& arguments)
{
    const juce::String folder(home.path().string());
    juce::StringArray command{"env",
                              "HOME=" + folder,
                              "XDG_CONFIG_HOME=" + folder,
                              "XDG_CACHE_HOME=" + folder,
                              "LV2_PATH=" TAILFIT_PLUGINS "/LV2:/usr/lib/lv2:" + folder + "/lv2",
                              "LD_LIBRARY_PATH=" + ardour.libraries};
    command.addArray(arguments);
    return outputOf(command);
}

void installVst3(const Ardour& ardour, const TemporaryFolder& home)
{
    const auto bundle = home / ".vst3/Tailfit.vst3";
    std::filesystem::create_directories(bundle);
    std::filesystem::copy(TAILFIT_PLUGINS "/VST3/Tailfit.vst3", bundle,
                          std::filesystem::copy_options::recursive);

    // Ardour ignores a scan that is not at least a second newer than the module.
    for (const auto& file : std::filesystem::recursive_directory_iterator(bundle))
        std::filesystem::last_write_time(file, file.last_write_time() - std::chrono::minutes(1));
    CHECK_THAT(runArdourTool(ardour, home,
                             {ardour.libraries + "/ardour-vst3-scanner", "--force", "--verbose",
                              bundle.string()}),
               ContainsSubstring("Found Plugin: Tailfit"));
}

void writeLv2Preset(const std::filesystem::path& bundle, const std::string& state)
{
    const std::string uri = TAILFIT_LV2_URI;
    const auto head = "<" + uri + ":fitted> a <http://lv2plug.in/ns/ext/presets#Preset> ;\n" +
                      "<http://lv2plug.in/ns/lv2core#appliesTo> <" + uri + "> ;\n" +
                      "<http://www.w3.org/2000/01/rdf-schema#label> \"Fitted\" ;\n";
    const auto encoded = juce::MemoryBlock(state.data(), state.size()).toBase64Encoding();

    std::filesystem::create_directories(bundle);
    writeFile(bundle / "manifest.ttl", head + "<http://lv2plug.in/ns/ext/state#state> [ <" + uri +
                                           ":StateString> \"" + encoded.toStdString() + "\" ] .\n");
}

/** Ardour asks the plugin for its state at every save, and numbers each one that differs. */
std::string newestStateIn(const std::filesystem::path& project)
{
    auto files = juce::File((project / "plugins").string())
                     .findChildFiles(juce::File::findFiles, true, "state.ttl");
    REQUIRE(!files.isEmpty());
    files.sort();

    juce::MemoryBlock state;
    state.fromBase64Encoding(files.getLast()
                                 .loadFileAsString()
                                 .fromFirstOccurrenceOf("StateString", false, false)
                                 .fromFirstOccurrenceOf("\"", false, false)
                                 .upToFirstOccurrenceOf("\"", false, false));
    return {state.begin(), state.end()};
}

/** The VST3's state is the one chunk in the project's file, inside Ardour's own header. */
Scene vst3SceneIn(const std::filesystem::path& project)
{
    const auto text = juce::File((project / "Project.ardour").string()).loadFileAsString();
    juce::MemoryOutputStream chunk;
    juce::Base64::convertFromBase64(chunk, text.fromFirstOccurrenceOf("<chunk>", false, false)
                                               .upToFirstOccurrenceOf("</chunk>", false, false));
    std::string_view bytes(static_cast<const char*>(chunk.getData()), chunk.getDataSize());
    bytes = bytes.substr(bytes.find("{\n"));
    return decodeState(bytes.substr(0, bytes.find('\0'))).scene;
}
} // namespace

TEST_CASE("Ardour reopens the VST3 as it was saved, after a preset from its own menu",
          "[.][ardour]")
{
    const auto ardour = findArdour();
    if (!ardour)
        return;

    const TemporaryFolder home;
    installVst3(*ardour, home);

    auto expected = factoryControls(*findFactoryRoom("Snare Plate")).value();
    juce::StringArray edits;
    for (const auto& [control, value] :
         {std::pair{Control::mix, 1.0f}, {Control::mixLock, 1.0f}, {Control::preDelay, 80.0f}})
    {
        expected.set(control, value);
        edits.add(juce::String(static_cast<int>(control)) + "=" +
                  juce::String(infoOf(control).toPosition(value), 8));
    }

    for (const std::string step : {"create", "reopen"})
    {
        juce::StringArray command{ardour->lua, "Tests/Plugin/ArdourProgram.lua", step,
                                  (home / "project").string()};
        command.addArray(edits);
        CHECK_THAT(runArdourTool(*ardour, home, command), ContainsSubstring("Finished " + step));

        const auto saved = vst3SceneIn(home / "project");
        CAPTURE(step, saved.controls[Control::mix], saved.controls[Control::preDelay]);
        CHECK(saved.main.room->info.name == "Snare Plate");
        CHECK_FALSE(differ(saved.controls, expected));
    }
}

TEST_CASE("Ardour reopens a project with the LV2's room", "[.][ardour]")
{
    const auto ardour = findArdour();
    if (!ardour)
        return;

    const TemporaryFolder home;
    const auto room = std::make_shared<const Room>(importRoom(madeMeasurement()));
    const auto scene = wetScene({room}, {"decay=1.7", "seed=12", "predelay=35"});
    writeLv2Preset(home / "lv2/Fitted.lv2", encodeState({scene}));

    for (const std::string step : {"create", "reopen"})
    {
        CHECK_THAT(runArdourTool(*ardour, home,
                                 {ardour->lua, "Tests/Plugin/ArdourProject.lua", step,
                                  (home / "project").string(), TAILFIT_LV2_URI}),
                   ContainsSubstring("Finished " + step));

        const auto saved = decodeState(newestStateIn(home / "project")).scene;
        CAPTURE(step);
        CHECK(saved.controls == scene.controls);
        CHECK((presetText(*saved.main.room) == presetText(*room)));
        std::filesystem::remove_all(home / "lv2");
    }
}

TEST_CASE("The VST3 keeps the level of a mono track in Ardour", "[.][ardour]")
{
    const auto ardour = findArdour();
    if (!ardour)
        return;

    const TemporaryFolder home;
    installVst3(*ardour, home);
    CHECK_THAT(runArdourTool(
                   *ardour, home,
                   {ardour->lua, "Tests/Plugin/ArdourMonoTrack.lua", (home / "project").string()}),
               ContainsSubstring("Same level"));
}
