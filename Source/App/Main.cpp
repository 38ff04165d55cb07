#include "App/AppEditor.h"
#include "Files/Audio/AudioReader.h"
#include "Files/Preset/UserPresets.h"
#include "Files/Text.h"

#include <iostream>

namespace tailfit::app
{
namespace
{
/** The processor is prepared with these settings if no audio device can be opened. */
constexpr int fallbackSampleRate = 48000, fallbackBlockSize = 512;

constexpr auto appUsage =
    "Usage: tailfit-app [ROOM [RIGHT]]\n\n"
    "Opens Tailfit's window. ROOM is a measured impulse response or a preset.\n"
    "RIGHT is the second file of a left and right pair.\n";

/** The pixels added to the largest window size for the title bar and the frame. */
constexpr int appFrameAllowance = 64;

juce::Image appIcon()
{
    juce::Image icon(juce::Image::ARGB, 128, 128, true);
    juce::Graphics g(icon);
    g.setColour(ui::colours::panel);
    g.fillRoundedRectangle(icon.getBounds().toFloat(), 26);
    ui::drawLogo(g, icon.getBounds().toFloat().reduced(20));
    return icon;
}

juce::PropertiesFile::Options appSettingsOptions()
{
    juce::PropertiesFile::Options options;
    options.applicationName = "app";
    options.filenameSuffix = "settings";
    options.osxLibrarySubFolder = "Application Support";
    options.folderName = "Tailfit";
#if JUCE_LINUX || JUCE_BSD
    options.folderName = ui::fromUtf8(toUtf8(xdgFolder("XDG_CONFIG_HOME", ".config") / "tailfit"));
#endif
    return options;
}

/** The main window, which owns the processor and the audio device. It starts as the last run ended,
 * or the first time from the user's default, except that bypass, freeze and the live input start
 * switched off. */
class AppWindow : public juce::DocumentWindow
{
public:
    AppWindow() : DocumentWindow("Tailfit", ui::colours::display, allButtons, false)
    {
        if (juce::MemoryBlock state; state.fromBase64Encoding(settings.getValue("state")))
            processor.setStateInformation(state.getData(), static_cast<int>(state.getSize()));
        else
            processor.session().startFromUserDefault();
        processor.parameter(Control::bypass).setValueNotifyingHost(0);
        processor.parameter(Control::freeze).setValueNotifyingHost(0);
        startAudio();

        editor = std::make_unique<AppEditor>(processor, router, devices);
        const auto* screen = juce::Desktop::getInstance().getDisplays().getPrimaryDisplay();
        if (screen != nullptr && !screen->userArea.withZeroOrigin().contains(editor->getBounds()))
            editor->setWidth(AppEditor::smallestWidth);

        setUsingNativeTitleBar(true);
        setResizable(true, false);
        setContentNonOwned(editor.get(), true);

        // The window's size limits include the title bar, so the editor's fixed aspect ratio cannot
        // be applied to them.
        const auto* limits = editor->getConstrainer();
        setResizeLimits(limits->getMinimumWidth(), limits->getMinimumHeight(),
                        limits->getMaximumWidth() + appFrameAllowance,
                        limits->getMaximumHeight() + appFrameAllowance);
        centreWithSize(getWidth(), getHeight());
        addToDesktop();
        getPeer()->setIcon(appIcon());
        setWantsKeyboardFocus(false); // Keyboard shortcuts must go to the editor.
        setVisible(true);
        editor->mainComponent().grabKeyboardFocus();
    }

    ~AppWindow() override
    {
        clearContentComponent();
        editor.reset();
        devices.removeAudioCallback(&router);

        juce::MemoryBlock state;
        processor.getStateInformation(state);
        if (!state.isEmpty())
            settings.setValue("state", state.toBase64Encoding());
        settings.setValue("audio", devices.createStateXml().get());
    }

    void open(const juce::StringArray& names)
    {
        juce::StringArray paths;
        for (const auto& name : names)
            paths.add(
                juce::File::getCurrentWorkingDirectory().getChildFile(name).getFullPathName());
        editor->mainComponent().open(paths);
    }

private:
    void closeButtonPressed() override { juce::JUCEApplication::quit(); }

    void startAudio()
    {
        devices.initialise(2, 2, settings.getXmlValue("audio").get(), true);
        if (devices.getCurrentAudioDevice() == nullptr)
            devices.initialiseWithDefaultDevices(0, 2);
        if (devices.getCurrentAudioDevice() == nullptr)
            // Without a device, the editor still needs a response to plot.
            processor.prepareToPlay(fallbackSampleRate, fallbackBlockSize);
        devices.addAudioCallback(&router);
    }

    juce::PropertiesFile settings{appSettingsOptions()};
    Processor processor;
    AudioRouter router{processor};
    juce::AudioDeviceManager devices;
    std::unique_ptr<AppEditor> editor;
};

class Application : public juce::JUCEApplication
{
public:
    const juce::String getApplicationName() override { return "Tailfit"; }
    const juce::String getApplicationVersion() override { return TAILFIT_APP_VERSION; }

    void initialise(const juce::String&) override
    {
        claimSharedFfmpeg();
        auto arguments = getCommandLineParameterArray();
        if (arguments.contains("--help") || arguments.contains("-h"))
            return printAndQuit(std::cout, appUsage, 0);
        if (arguments.contains("--version"))
            return printAndQuit(std::cout, TAILFIT_APP_VERSION "\n", 0);
        if (juce::Desktop::getInstance().isHeadless())
            return printAndQuit(std::cerr,
                                "tailfit-app: there is no display; use the tailfit command\n", 1);

        lookAndFeel = std::make_unique<ui::EditorLookAndFeel>();
        juce::LookAndFeel::setDefaultLookAndFeel(lookAndFeel.get());
        window = std::make_unique<AppWindow>();
        window->open(arguments);
    }

    /** macOS calls this when a file is dropped on the app's icon. */
    void anotherInstanceStarted(const juce::String& commandLine) override
    {
        juce::StringArray names;
        for (const auto& name : juce::StringArray::fromTokens(commandLine, true))
            names.add(name.unquoted());
        if (window != nullptr)
            window->open(names);
    }

    void shutdown() override
    {
        window.reset();
        juce::LookAndFeel::setDefaultLookAndFeel(nullptr);
        lookAndFeel.reset();
    }

private:
    void printAndQuit(std::ostream& stream, const char* text, int exitCode)
    {
        stream << text;
        setApplicationReturnValue(exitCode);
        quit();
    }

    std::unique_ptr<ui::EditorLookAndFeel> lookAndFeel;
    std::unique_ptr<AppWindow> window;
};
} // namespace
} // namespace tailfit::app

START_JUCE_APPLICATION(tailfit::app::Application)
