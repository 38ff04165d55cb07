#pragma once

#include "App/AudioRouter.h"
#include "Dsp/DrySounds.h"
#include "Editor/State/ViewModel.h"
#include "Editor/Widgets/Buttons.h"
#include "Editor/Widgets/FileDialog.h"

namespace tailfit::app
{
/** The bar at the bottom of the app's window, which plays test sounds or the live input through the
    reverb. An audio file that is dropped on it plays in a loop. */
class AuditionBar : public juce::Component, public juce::FileDragAndDropTarget, private juce::Timer
{
public:
    static constexpr int height = 52;

    AuditionBar(ui::ViewModel& owner, AudioRouter& routerToUse);

    void stop();

    bool isInterestedInFileDrag(const juce::StringArray& paths) override
    {
        return paths.size() == 1;
    }
    void filesDropped(const juce::StringArray& paths, int, int) override;

    std::function<void()> onMeasure, onAudioSettings;

private:
    using FlatButton = ui::FlatButton;
    using Icon = ui::Icon;

    void paint(juce::Graphics& g) override;
    void resized() override;
    void timerCallback() override;

    /** Returns whether an audio device is running, and posts a warning if none is. */
    bool canPlay();
    void playSound(DrySound sound, FlatButton& button);
    void playFile();
    void start(Signal sound, bool loops, FlatButton& button);
    void highlight(const FlatButton* button);

    ui::ViewModel& viewModel;
    AudioRouter& router;
    std::shared_ptr<Clip> clip;
    std::filesystem::path path;
    ui::FileDialog dialog{*this};
    ui::Worker reader;

    FlatButton click{"Click", Icon::play, FlatButton::Style::filled,
                     "Plays one click, to hear the bare room."};
    FlatButton clap{"Clap", Icon::play, FlatButton::Style::filled, "Plays one hand clap."};
    FlatButton drums{"Drums", Icon::play, FlatButton::Style::filled,
                     "Starts or stops a drum pattern."};
    FlatButton file{
        "My file", Icon::play, FlatButton::Style::filled,
        "Starts or stops a loop of your own audio file. You can drop one on this strip."};
    FlatButton choose{"Choose a file to play", Icon::open, FlatButton::Style::iconOnly,
                      "Chooses an audio file to play through the room."};
    FlatButton input{"Live input", Icon::microphone, FlatButton::Style::filled,
                     "Plays the audio input through the room. Use headphones, or it may howl."};
    FlatButton measure{"Measure a room", Icon::speaker, FlatButton::Style::filled,
                       "Measures the room that you are in, with a loudspeaker and a microphone."};
    FlatButton settings{"Audio settings", Icon::sliders, FlatButton::Style::quiet,
                        "Chooses the audio device and its channels."};
};
} // namespace tailfit::app
