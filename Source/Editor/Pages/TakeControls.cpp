#include "Editor/Pages/TakeControls.h"

#include "Editor/Widgets/EditorLookAndFeel.h"

namespace tailfit::ui
{
namespace
{
constexpr int timeFieldWidth = 108, timeGapWidth = 26;

/** Returns text such as "2 Boom", "Channel 2" or "Channels 1+2". */
juce::String channelsText(const TakeFile& file, const std::vector<size_t>& channels)
{
    const auto first = juce::String(channels.front() + 1);
    if (channels.size() == 2)
        return "Channels " + first + "+" + juce::String(channels.back() + 1);
    const auto& name = file.channels[channels.front()].name;
    return name.empty() ? "Channel " + first : first + " " + fromUtf8(name);
}

juce::String timeInFileText(const TakeFile& file, double seconds)
{
    if (seconds == noEnd)
        return "End";
    const auto timecode = timecodeInFile(file.stamp, seconds);
    return fromUtf8(timecode ? timecodeText(*timecode)
                             : takeTimeText(std::round(10 * seconds) / 10));
}

/** An empty field stands for one end of the file. */
TakeTime typedTime(const juce::TextEditor& field, const TakeTime& ifEmpty)
{
    const auto text = field.getText().trim().toStdString();
    try
    {
        return text.empty() ? ifEmpty : parseTakeTime(text);
    }
    catch (const Error& error)
    {
        throw Error(std::string("it ") + error.what());
    }
}
} // namespace

TakeControls::TakeControls(ViewModel& owner) : viewModel(owner)
{
    setTitle("Part of the recording");
    prepareField(start, "Start");
    prepareField(end, "End");
    for (auto* field : {&start, &end})
    {
        field->setTooltip(
            "The part that is matched, as 1:23.5 or as timecode. Empty means the whole file.");
        field->setInputRestrictions(16);
        field->onReturnKey = field->onFocusLost = [this] { apply(); };
        field->onEscapeKey = [this] { showSelection(); };
    }
    channel.onChange = [this] { apply(); };
    addChildren(*this, {&channel, &start, &end});
}

void TakeControls::show(const std::shared_ptr<const RecordedSound>& recordingToShow,
                        bool isMatching)
{
    // After a match that failed or was cancelled, the controls go back to those of the room.
    const auto hasEnded = assignIfChanged(wasMatching, isMatching) && !isMatching;
    if (assignIfChanged(recording, recordingToShow) || hasEnded)
        showSelection();
    setVisible(recording != nullptr);
}

void TakeControls::listChannels()
{
    const auto& file = *recording->file;
    const auto numChannels = file.channels.size();
    channel.clear(juce::dontSendNotification);
    choices.clear();
    const auto add = [this](const juce::String& text, std::string choice)
    {
        choices.push_back(std::move(choice));
        channel.addItem(text, static_cast<int>(choices.size()));
    };

    add(selection.channel.empty() ? "Auto: " + channelsText(file, recording->channels) : "Auto",
        "");
    for (size_t c = 0; c < numChannels; ++c)
        add(channelsText(file, {c}), std::to_string(c + 1));
    channel.addSeparator();
    for (size_t c = 0; c + 1 < numChannels; c += 2)
        add(channelsText(file, {c, c + 1}), std::to_string(c + 1) + "+" + std::to_string(c + 2));

    const auto chosen = std::ranges::find(choices, selection.channel);
    channel.select(chosen == choices.end() ? 0 : static_cast<int>(chosen - choices.begin()));
    channel.setVisible(numChannels > 1);
}

void TakeControls::showSelection()
{
    if (!recording)
        return;

    // An end that the user did not type is shown faintly, in the form that the file takes.
    selection = recording->selection;
    const auto fill =
        [this](juce::TextEditor& field, const TakeTime& time, const TakeTime& whole, double seconds)
    {
        field.setText(time == whole ? juce::String() : fromUtf8(takeTimeText(time)), false);
        field.setTextToShowWhenEmpty(timeInFileText(*recording->file, seconds), colours::hint);
    };
    fill(start, selection.range.start, TimeRange().start, 0);
    fill(end, selection.range.end, TimeRange().end, recording->file->seconds);
    listChannels();
    resized();
    repaint();
}

void TakeControls::apply()
{
    if (!recording)
        return;

    TakeSelection wanted{{},
                         choices[static_cast<size_t>(std::max(channel.getSelectedItemIndex(), 0))]};
    const auto isTyped = viewModel.session().attempt(
        "The time could not be read",
        [&] {
            wanted.range = {typedTime(start, wanted.range.start), typedTime(end, wanted.range.end)};
        });
    if (!isTyped)
        return showSelection();
    if (wanted.range == selection.range && wanted.channel == selection.channel)
        return;

    selection = wanted;
    wasMatching = true;
    viewModel.session().match(recording->file->path, wanted);
    viewModel.noteFitStarted();
}

void TakeControls::resized()
{
    auto row = getLocalBounds();
    if (channel.isVisible())
        channel.setBounds(row.removeFromLeft(row.getWidth() - 2 * timeFieldWidth - timeGapWidth)
                              .withTrimmedRight(8));
    row = row.withSizeKeepingCentre(2 * timeFieldWidth + timeGapWidth, row.getHeight());
    start.setBounds(row.removeFromLeft(timeFieldWidth));
    end.setBounds(row.removeFromRight(timeFieldWidth));
}

void TakeControls::paint(juce::Graphics& g)
{
    drawTextLine(g, "to", start.getBounds().withX(start.getRight()).withRight(end.getX()).toFloat(),
                 styles::small, colours::label, juce::Justification::centred);
}
} // namespace tailfit::ui
