#pragma once

#include "App/SweepMeasurer.h"
#include "Editor/Dialogs/Dialog.h"
#include "Editor/State/ViewModel.h"
#include "Editor/Widgets/Dial.h"
#include "Editor/Widgets/FileDialog.h"
#include "Editor/Widgets/Meter.h"

namespace tailfit::app
{
/** The dialog that guides the user through a level check, a sweep measurement, the fit and saving.
    The reverb and the live input are muted while it is open. */
class MeasureDialog : public ui::Dialog, private juce::Timer
{
public:
    MeasureDialog(ui::ViewModel& owner, AudioRouter& routerToUse);

    /** Returns the assessment of the last level check or measurement. */
    const Message& assessment() const { return shownAssessment; }

    std::function<void()> onSavePreset;

private:
    using FlatButton = ui::FlatButton;
    using Icon = ui::Icon;

    void opened() override;
    void closed() override;
    void layOutBody() override;
    void paintBody(juce::Graphics& g) override;
    void timerCallback() override;

    MeasureOptions options() const;
    void handleResult(const SweepMeasurer::Result& result);
    void saveResponse();
    void showState();
    bool isFitted() const;
    ui::Area statusArea() const;

    ui::ViewModel& viewModel;
    AudioRouter& router;
    SweepMeasurer measurer;
    Message shownAssessment;
    std::shared_ptr<const Measurement> measurement;
    ui::FileDialog dialog{*this};

    /** The first input and the number of inputs for each item of the microphone list. */
    std::vector<std::pair<size_t, size_t>> inputChoices;

    ui::DropDown speaker{
        "Loudspeaker",
        {"Left output", "Right output", "Both outputs"},
        "The output that plays the sweep. One loudspeaker gives the clearest room."};
    ui::DropDown microphones{"Microphones", {}, "The inputs to record."};
    ui::Dial length, level;
    ui::Meter meter{"Input", "Peak level of the device's inputs."};
    FlatButton check{"Check level", Icon::speaker, FlatButton::Style::filled,
                     "Plays one short sweep."};
    FlatButton start{"Play and record", Icon::play, FlatButton::Style::primary,
                     "Plays the sweep, records the room and fits it."};
    FlatButton stopButton{"Stop", Icon::stop, FlatButton::Style::filled,
                          "Stops the sweep at once."};
    FlatButton saveWav{"Save response", Icon::send, FlatButton::Style::filled,
                       "Saves the measured impulse response as a WAV file."};
    FlatButton savePreset{"Save preset", Icon::save, FlatButton::Style::filled,
                          "Saves the fitted room among your presets."};
};
} // namespace tailfit::app
