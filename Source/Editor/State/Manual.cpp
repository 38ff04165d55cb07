#include "Editor/State/Manual.h"

#include "Catalogue/CacheFolder.h"
#include "Editor/Widgets/FileDialog.h"
#include "Files/FolderTree.h"
#include "Files/Preset/UserPresets.h"
#include "Files/Text.h"
#include "Files/WholeFile.h"
#include "Report/ManualPage.h"

namespace tailfit::ui
{
std::filesystem::path findInstalledDocs()
{
    // A prefix, an unpacked archive or a source tree holds both the docs and this module.
    std::vector<juce::File> places;
    for (auto folder = juce::File::getSpecialLocation(juce::File::currentExecutableFile);
         folder != folder.getParentDirectory();)
    {
        folder = folder.getParentDirectory();
        places.insert(places.end(), {folder.getChildFile("share/doc/tailfit"), folder});
    }

    // The installers put plugins elsewhere.
#if JUCE_WINDOWS
    const juce::String key = R"(HKEY_LOCAL_MACHINE\Software\Microsoft\Windows\CurrentVersion)"
                             R"(\Uninstall\Tailfit\InstallLocation)";
    for (const auto mode : {juce::WindowsRegistry::WoW64_64bit, juce::WindowsRegistry::WoW64_32bit})
        if (const auto folder = juce::WindowsRegistry::getValue(key, {}, mode); folder.isNotEmpty())
            places.emplace_back(folder);
#else
    places.insert(places.end(), {toFile(xdgFolder("XDG_DATA_HOME", ".local/share") / "doc/tailfit"),
                                 juce::File("/usr/local/share/doc/tailfit"),
                                 juce::File("/usr/share/doc/tailfit")});
#endif

    for (const auto& place : places)
        if (place.getChildFile("docs/manual/impulse-responses.md").existsAsFile())
            return toPath(place.getChildFile("docs"));
    return {};
}

void openManual(ViewModel& viewModel)
{
    viewModel.fileWorker().run(
        nullptr,
        [&session = viewModel.session()](const Progress&) -> Worker::Completion
        {
            const auto docs = findInstalledDocs();
            if (docs.empty())
                throw Error(
                    "the manual is not installed: it is the folder docs in Tailfit's package");

            const auto page = cacheFolder() / "tailfit-manual.html";
            makeFolders(page.parent_path());
            writeFile(page, manualPage(docs));
            return [&session, page]
            {
                toFile(page).startAsProcess();
                session.post(Message::Kind::note,
                             "The manual opens in your web browser, from " + inQuotes(page) + ".");
            };
        });
}
} // namespace tailfit::ui
