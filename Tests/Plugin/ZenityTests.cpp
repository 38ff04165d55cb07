#include "Editor/Widgets/FileDialog.h"
#include "Files/WholeFile.h"
#include "Plugin/Host.h"
#include "Support/Catch.h"
#include "Support/ScopedVariable.h"

using namespace tailfit;
using namespace tailfit::test;

TEST_CASE("Zenity's dialog opens paths with colons, and leaves the working directory alone")
{
    // This stands in for zenity: it chooses two files in the folder that it is shown.
    const TemporaryFolder folder;
    writeFile(folder / "zenity", R"(#!/bin/sh
for option; do
    case $option in
    --separator=*) separator=${option#*=} ;;
    --filename=*) shown=${option#*=} ;;
    esac
done
printf '%s\n' "${shown}12:30 \"L.wav$separator${shown}12:30 R.wav"
)");
    std::filesystem::permissions(folder / "zenity", std::filesystem::perms::owner_all);
    const auto home = folder.path().string();
    const ScopedVariable path("PATH", home + ":" + std::getenv("PATH")), user("HOME", home),
        desktop("KDE_FULL_SESSION", "");

    const juce::ScopedJuceInitialiser_GUI juce;
    const auto workingFolder = std::filesystem::current_path();
    juce::Component window;
    ui::FileDialog dialog(window);
    juce::StringArray chosen;
    dialog.open("Open", "*.wav", [&](const juce::StringArray& paths) { chosen = paths; });
    for (int wait = 0; wait < 500 && chosen.isEmpty(); ++wait)
        runMessageLoop(20);

    CHECK(chosen.joinIntoString("|").toStdString() ==
          home + "/12:30 \"L.wav|" + home + "/12:30 R.wav");
    CHECK(std::filesystem::current_path() == workingFolder);
}
