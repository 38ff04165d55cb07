/* Checks that presets and plugin states sound the same on two systems.

       tailfit-exchange save FOLDER        on one system: saves each with its sound
       tailfit-exchange save-few FOLDER    the same, with only a few of the factory presets
       tailfit-exchange play FOLDER        on the other: plays each, and nulls it against that sound
*/

#include "Files/Audio/AudioReader.h"
#include "Files/Audio/AudioWriter.h"
#include "Files/FolderTree.h"
#include "Files/Preset/FactoryRooms.h"
#include "Files/Preset/Preset.h"
#include "Files/Text.h"
#include "Files/WholeFile.h"
#include "Session/Playing.h"
#include "Session/SavedState.h"

#include <cstdio>

namespace tailfit::test
{
namespace
{
constexpr double requiredNullDb = -100, exchangeRate = 48000;

Signal soundOf(const std::filesystem::path& path)
{
    // A preset is a state without the plugin's own members, so one function reads both.
    auto scene = decodeState(readFile(path, size_t{1} << 28)).scene;
    scene.controls.set(Control::mix, 1);
    return render(scene, impulses(0.01, 2, exchangeRate));
}

std::filesystem::path soundFileFor(std::filesystem::path path)
{
    return path += ".wav";
}

void saveAll(const std::filesystem::path& folder, size_t programStep)
{
    makeFolders(folder);
    const auto save = [&](const std::string& name, std::string_view text)
    {
        const auto path = folder / pathFromUtf8(name);
        writeFile(path, text);
        writeAudio(soundFileFor(path), soundOf(path));
    };

    for (size_t i = 0; i < factoryRooms().size(); i += programStep)
        save("program " + std::to_string(i + 1) + ".tailfit",
             presetText(loadFactoryPreset(factoryRooms()[i])));

    // This one is resampled as it plays, and names a file that the other system cannot find.
    auto fitted = asLoaded(importRoom(madeMeasurement(0.6, 44100)));
    fitted.source.files = {folder / pathFromUtf8("Зал 🎻.wav")};
    save("Зал 🎻.tailfit", presetText(*fitted.room));
    save("fitted.state", encodeState({wetScene(fitted, {"seed=7", "decay=1.5", "predelay=12"})}));

    const auto hall = asLoaded(loadFactoryRoom(defaultFactoryRoom()));
    save("edited.state", encodeState({wetScene(hall, {"size=1.4", "density=0.5", "curve2=1.6",
                                                      "width=1.5", "tilt=-1", "low_cut=120"})}));
    save("pair.state", encodeState({wetScene(hall, {"mics=ortf", "true_stereo=on", "gate=600"})}));

    auto morph = wetScene(hall, {"morph=0.4"});
    morph.partner = fitted;
    save("morph.state", encodeState({morph}));
}

bool playAll(const std::filesystem::path& folder)
{
    size_t numPassed = 0, numFailed = 0;
    double worstDb = -300;
    for (const auto& name : listFolderTree(folder).files)
    {
        if (name.extension() == ".wav")
            continue;

        const auto nullDb =
            differenceDb(readAudio(soundFileFor(folder / name)), soundOf(folder / name));
        worstDb = std::max(worstDb, nullDb);
        ++(nullDb < requiredNullDb ? numPassed : numFailed);
        if (!(nullDb < requiredNullDb))
            std::printf("%s nulls only to %.1f dB\n", toUtf8(name).c_str(), nullDb);
    }
    std::printf("The worst null is at %.1f dB\n%zu passed, %zu failed\n", worstDb, numPassed,
                numFailed);
    return numPassed > 0 && numFailed == 0;
}
} // namespace
} // namespace tailfit::test

int main(int argc, char* argv[])
{
    try
    {
        const std::string_view action = argc == 3 ? argv[1] : "";
        if (action == "play")
            return tailfit::test::playAll(argv[2]) ? 0 : 1;
        if (action != "save" && action != "save-few")
            throw tailfit::Error("give 'save', 'save-few' or 'play', and a folder");
        tailfit::test::saveAll(argv[2], action == "save" ? 1 : 29);
        return 0;
    }
    catch (const std::exception& error)
    {
        std::fprintf(stderr, "tailfit-exchange: %s\n", error.what());
        return 1;
    }
}
