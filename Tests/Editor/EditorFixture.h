#pragma once

#include "Editor/Driver.h"
#include "Plugin/Processor.h"
#include "Support/Fixtures.h"

namespace tailfit::test
{
/** The fixture of the editor tests. It provides JUCE, an empty folder of user presets, and a
    processor with a small room that is quick to synthesise. */
struct EditorFixture
{
    static constexpr double rate = 24000;

    EditorFixture();

    /** Writes a synthetic measurement with the given decay time and a noise floor. */
    std::filesystem::path writeRoom(const std::string& name, double t60Seconds) const;

    /** Renders the processor's wet impulse response offline. */
    Signal renderResponse();

    const Room& room() const { return *processor.session().status().main.room; }
    float control(Control which) const { return processor.controls()[which]; }

    juce::ScopedJuceInitialiser_GUI gui;
    TemporaryFolder folder;
    Processor processor;
};

/** The same with the window open, and a user to work it. */
struct WindowFixture : EditorFixture
{
    ui::Dial& dial(const juce::String& name) const { return user.find<ui::Dial>(name); }

    /** Returns what a screen reader would say about a widget, after its name. */
    std::string described(const juce::String& name)
    {
        editor.viewModel().poll();
        return user.find(name).getDescription().toStdString();
    }

    ui::Editor editor{processor};
    Driver user{editor};
};

/** The T30 of a response's first channel in one octave. */
double octaveT30(const Signal& response, double hz);
} // namespace tailfit::test
