#include "Editor/Pages/MatchBar.h"

#include "Editor/Widgets/Availability.h"
#include "Files/Audio/AudioReader.h"
#include "Files/Text.h"
#include "Match/Tone.h"

namespace tailfit::ui
{
namespace
{
juce::String matchHint(const Status& status, const Controls& controls)
{
    const auto& room = status.main.room;
    if (status.fit.listening == Listening::room)
        return "Play ten seconds or more of sound from the room.";
    if (status.fit.listening == Listening::tone)
        return "Play the sound that should get the recording's tone.";
    if (room == nullptr || room->estimate() == nullptr)
        return status.main.recording
                   ? "The room was recovered from the pair."
                   : "Find a room from speech, drums or music that was recorded in it.";
    if (controls[Control::mix] < 1 || !controls.isOn(Control::direct))
        return "To put a sound into this room, set Mix to 100 % and Direct to 0 dB.";
    return "The input now stands where the recording's source did.";
}

juce::String whyNoTone(const LoadedRoom& loaded)
{
    if (loaded.room != nullptr && canMatchTone(*loaded.room))
        return {};
    return "Match a room from a recording first.";
}
} // namespace

MatchBar::MatchBar(ViewModel& owner) : Observer(owner)
{
    setTitle("Match a recording");
    addChildren(*this, {&learn, &open, &dry, &take, &tone});
    learn.setTitle("Learn");
    tone.setTitle("Match tone");
    tone.setToggleable(true);
    learn.setAccent(colours::measured);

    learn.onClick = [this] { toggleListening(Listening::room); };
    tone.onClick = [this] { toggleTone(); };
    open.onClick = [this] {
        chooseFile("Open a recording",
                   [this](const auto& file) { viewModel.session().match(file); });
    };
    dry.onClick = [this]
    {
        chooseFile("Open the dry take",
                   [this](const auto& file) { viewModel.session().matchAgainst(file); });
    };
}

void MatchBar::chooseFile(const juce::String& title,
                          std::function<void(const std::filesystem::path&)> start)
{
    dialog.open(title, fromUtf8(audioWildcards()),
                [this, use = std::move(start)](const juce::StringArray& paths)
                {
                    use(pathFromUtf8(paths[0].toStdString()));
                    viewModel.noteFitStarted();
                });
}

void MatchBar::toggleListening(Listening purpose)
{
    if (viewModel.session().status().fit.listening == purpose)
        viewModel.session().stopListening();
    else
        viewModel.session().listen(purpose);
    viewModel.poll();
}

void MatchBar::toggleTone()
{
    auto loaded = viewModel.status().main;
    if (viewModel.status().fit.listening == Listening::tone || !hasMatchedTone(*loaded.room))
        return toggleListening(Listening::tone);

    loaded.room = std::make_shared<const Room>(withoutMatchedTone(*loaded.room));
    viewModel.setRoom(std::move(loaded));
}

void MatchBar::refresh()
{
    const auto& status = viewModel.status();
    const auto isLearning = status.fit.listening == Listening::room;
    learn.setButtonText(isLearning ? "Match now" : "Learn");
    learn.setToggleState(isLearning, juce::dontSendNotification);

    const auto isHearingTone = status.fit.listening == Listening::tone;
    const auto hasTone = status.main.room != nullptr && hasMatchedTone(*status.main.room);
    tone.setButtonText(isHearingTone ? "Match now" : "Match tone");
    tone.setAccent(isHearingTone ? colours::measured : colours::model);
    tone.setToggleState(isHearingTone || hasTone, juce::dontSendNotification);
    disableBecause(tone, whyNoTone(status.main));
    disableBecause(dry, status.main.recording ? "" : "Open or learn a recording first.");

    const auto& recording = status.main.recording;
    take.show(status.fit.listening == Listening::none && recording && recording->file ? recording
                                                                                      : nullptr,
              status.fit.isBusy);

    if (assignIfChanged(hint, matchHint(status, viewModel.controls())))
    {
        setDescription(hint);
        repaint();
    }
}

void MatchBar::resized()
{
    auto row = getLocalBounds().withTrimmedLeft(64).withTrimmedRight(32).withHeight(34);
    learn.setBounds(row.removeFromLeft(128).withTrimmedRight(8));
    open.setBounds(row.removeFromLeft(156).withTrimmedRight(8));
    dry.setBounds(row.removeFromLeft(132));
    tone.setBounds(row.removeFromRight(132));
    take.setBounds(row.reduced(16, 0));
}

void MatchBar::paint(juce::Graphics& g)
{
    if (take.isVisible())
        return;
    const auto between = dry.getBounds().withX(dry.getRight()).withRight(tone.getX());
    drawTextLine(g, hint, between.reduced(16, 0).toFloat(), styles::small, colours::label,
                 juce::Justification::centred);
}
} // namespace tailfit::ui
