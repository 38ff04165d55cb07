#include "App/MeasureDialog.h"

#include "Editor/State/Export.h"
#include "Editor/Widgets/Availability.h"

namespace tailfit::app
{
using namespace ui;

MeasureDialog::MeasureDialog(ViewModel& owner, AudioRouter& routerToUse)
    : Dialog("Measure a room", 720, 440), viewModel(owner), router(routerToUse),
      measurer(routerToUse),
      length(settingInfo("Sweep length", "s", 2, 60, 10, ControlScale::logarithmic,
                         "Twice the length gains 3 dB over the noise. Take 20 s for a church."),
             Dial::Style::row),
      level(settingInfo("Sweep level", "dB", -60, 0, -20, ControlScale::linear,
                        "Start low, and raise it until the sweep is loud but not distorted."),
            Dial::Style::row)
{
    addChildren(*this, {&speaker, &microphones, &level, &length, &meter, &check, &start,
                        &stopButton, &saveWav, &savePreset});
    measurer.onResult = [this](const SweepMeasurer::Result& result) { handleResult(result); };
    check.onClick = [this]
    {
        measurer.checkLevel(options());
        showState();
    };
    start.onClick = [this]
    {
        measurer.measure(options());
        showState();
    };
    stopButton.onClick = [this]
    {
        measurer.stop();
        handleResult({});
    };
    saveWav.onClick = [this] { saveResponse(); };
    savePreset.onClick = [this]
    {
        close();
        onSavePreset();
    };
}

void MeasureDialog::opened()
{
    const auto chosen = microphones.getSelectedItemIndex();
    const auto numInputs = std::max<size_t>(router.numInputs(), 1);
    inputChoices.clear();
    microphones.clear(juce::dontSendNotification);
    const auto offer = [this](const juce::String& text, size_t first, size_t count)
    {
        inputChoices.emplace_back(first, count);
        microphones.addItem(text, static_cast<int>(inputChoices.size()));
    };
    for (size_t input = 0; input < numInputs; ++input)
        offer("Input " + juce::String(input + 1), input, 1);
    if (numInputs > 1)
        offer("Inputs 1 and 2", 0, 2);
    if (numInputs > 2)
        offer("All " + juce::String(numInputs) + " inputs", 0, numInputs);
    microphones.select(std::clamp(chosen, 0, microphones.getNumItems() - 1));

    router.isMeasuring = true;
    showState();
    startTimerHz(30);
}

void MeasureDialog::closed()
{
    stopTimer();
    measurer.stop();
    router.isMeasuring = false;
}

MeasureOptions MeasureDialog::options() const
{
    const auto [first, count] =
        inputChoices[static_cast<size_t>(microphones.getSelectedItemIndex())];
    const auto output = speaker.getSelectedItemIndex();
    return {length.value(), level.value(), output != 1, output != 0, first, count};
}

void MeasureDialog::handleResult(const SweepMeasurer::Result& result)
{
    shownAssessment = result.assessment;
    if (result.measurement != nullptr)
    {
        measurement = result.measurement;
        viewModel.session().fit(*measurement, viewModel.fitOptions());
        viewModel.noteFitStarted();
    }
    showState();
}

bool MeasureDialog::isFitted() const
{
    const auto& status = viewModel.status();
    return measurement != nullptr && !status.fit.isBusy && status.main.take != nullptr &&
           status.main.take->measurement.name == measurement->name;
}

void MeasureDialog::saveResponse()
{
    dialog.saveWav("Save the measured response", fromUtf8(measurement->name) + ".wav",
                   [this, saved = measurement](const std::filesystem::path& path)
                   { saveInBackground(viewModel, path, [saved] { return saved->response; }); });
}

void MeasureDialog::showState()
{
    const auto isBusy = measurer.isBusy();
    for (auto* setting :
         std::initializer_list<Component*>{&speaker, &microphones, &level, &length, &check})
        ui::disableBecause(*setting, isBusy ? "A sweep is playing. Stop it first." : "");
    start.setVisible(!isBusy);
    stopButton.setVisible(isBusy);
    ui::disableBecause(
        saveWav, isBusy || measurement == nullptr ? "There is no finished measurement yet." : "");
    repaint();
}

void MeasureDialog::timerCallback()
{
    meter.show(router.takeInputPeaks());
    ui::disableBecause(
        savePreset, measurer.isBusy() || !isFitted() ? "No measurement has been fitted yet." : "");
    if (measurer.isBusy())
        repaint(statusArea().getSmallestIntegerContainer());
}

Area MeasureDialog::statusArea() const
{
    return body().withTop(meter.getBottom() + 12).withBottom(check.getY() - 18).toFloat();
}

void MeasureDialog::layOutBody()
{
    auto area = body();
    auto buttons = area.removeFromBottom(36);
    check.setBounds(buttons.removeFromLeft(140).withTrimmedRight(8));
    start.setBounds(buttons.removeFromLeft(160));
    stopButton.setBounds(start.getBounds());
    savePreset.setBounds(buttons.removeFromRight(128));
    saveWav.setBounds(buttons.removeFromRight(150).withTrimmedRight(8));

    auto row = area.withTrimmedTop(92).withHeight(34);
    for (auto* setting : std::initializer_list<Component*>{&speaker, &microphones, &level, &length})
        setting->setBounds(row.removeFromLeft(172).withWidth(156));
    meter.setBounds(area.withTrimmedTop(144).withHeight(24));
}

void MeasureDialog::paintBody(juce::Graphics& g)
{
    drawParagraph(g,
                  "Put a loudspeaker where the players would be, and a microphone where you would "
                  "listen. Check the level, then keep still while the sweep plays and the room "
                  "dies away. Sweeps can be loud: start low.",
                  body().toFloat(), styles::body, colours::label);
    drawNameAbove(g, speaker);
    drawNameAbove(g, microphones);

    g.setColour(colours::display);
    g.fillRoundedRectangle(statusArea(), 6);
    auto area = statusArea().reduced(16, 14);
    if (measurer.isBusy())
    {
        const auto done = measurer.progress();
        drawTextLine(g, done < 1 ? "Recording. Keep quiet." : "Working out the response.",
                     area.removeFromTop(30), styles::strong, colours::text);
        drawProgress(g, area.withTrimmedTop(12).withHeight(5), done);
    }
    else if (shownAssessment.text.empty())
        drawParagraph(g, "Nothing plays until you press a button below.", area, styles::body,
                      colours::hint);
    else
    {
        const auto isGood = shownAssessment.kind == Message::Kind::note;
        drawIcon(g, isGood ? Icon::tick : Icon::warning, area.removeFromLeft(32).withSize(20, 20),
                 isGood ? colours::good : colours::warning);
        drawParagraph(g, fromUtf8(shownAssessment.text), area,
                      shownAssessment.text.size() > 240 ? styles::axis : styles::body,
                      colours::text);
    }
}
} // namespace tailfit::app
