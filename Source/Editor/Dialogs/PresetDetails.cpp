#include "Editor/Dialogs/PresetDetails.h"

#include "Editor/Dialogs/EntryTable.h"
#include "Editor/Widgets/Availability.h"
#include "Editor/Widgets/Axes.h"
#include "Editor/Widgets/EditorLookAndFeel.h"
#include "Files/Preset/PresetSearch.h"

namespace tailfit::ui
{
namespace
{
constexpr int detailButtonHeight = 32, detailPromptHeight = 42;
} // namespace

PresetDetails::PresetDetails(ViewModel& owner, PresetLibrary& libraryToUse)
    : viewModel(owner), library(libraryToUse)
{
    setTitle("Details");
    prepareField(answer, "New name");
    addChildren(*this, {&favourite, &retag, &rename, &remove, &answer, &confirm, &keep});
    favourite.setAccent(colours::warning);
    favourite.setToggleable(true);
    favourite.onClick = [this]
    {
        if (entry)
            library.toggleFavourite(*entry);
    };
    retag.onClick = [this] { setMode(Mode::tagging); };
    rename.onClick = [this] { setMode(Mode::renaming); };
    remove.onClick = [this] { setMode(Mode::deleting); };
    confirm.onClick = answer.onReturnKey = [this] { finish(); };
    keep.onClick = answer.onEscapeKey = [this] { closePrompt(); };
    setMode(Mode::showing);
}

void PresetDetails::show(Slot slot, const std::optional<Entry>& shownEntry, bool isEntryLoaded)
{
    const auto isSame = entry && shownEntry && entry->id == shownEntry->id;
    entry = shownEntry;
    isLoaded = isEntryLoaded;
    if (!isSame && mode != Mode::showing)
        closePrompt();

    const auto isMain = slot == Slot::main;
    const auto scene = viewModel.scene();
    if (assignIfChanged(room, scene[slot].room) && room != nullptr)
        times = timesOf(*room);
    if (assignIfChanged(partner, isMain ? scene.partner.room : nullptr))
        partnerTimes = partner != nullptr ? std::optional(timesOf(*partner)) : std::nullopt;
    profiles = isMain ? viewModel.profiles() : DecayProfiles{viewModel.profiles().partner};
    controls = isMain ? viewModel.controls() : Controls();
    heard = heardTime(times, partnerTimes, controls, viewModel.session().player().beatsPerMinute());

    const juce::String unsaved = entry ? "" : "This room is not a preset yet. Save it first.";
    disableBecause(favourite, unsaved);
    disableBecause(retag, unsaved);
    for (auto* button : {&rename, &remove})
        disableBecause(*button, !entry || entry->isUserPreset() ? unsaved
                                : entry->factory
                                    ? "A factory preset stays as it is. Save a copy of your own."
                                    : "Tailfit never changes your audio files.");
    favourite.setToggleState(entry && entry->isFavourite, juce::dontSendNotification);
    repaint();
}

void PresetDetails::setMode(Mode newMode)
{
    mode = newMode;
    for (auto* button : {&retag, &rename, &remove})
        button->setVisible(mode == Mode::showing);
    for (auto* button : {&confirm, &keep})
        button->setVisible(mode != Mode::showing);
    const auto isTagging = mode == Mode::tagging;
    confirm.setButtonText(mode == Mode::deleting ? "Delete it"
                          : isTagging            ? "Tag it"
                                                 : "Rename it");
    confirm.setAccent(mode == Mode::deleting ? colours::danger : colours::model);
    answer.setTitle(isTagging ? "New tags" : "New name");
    answer.setTextToShowWhenEmpty(isTagging ? "Such as vocal, drums" : "New name", colours::hint);
    answer.setInputRestrictions(isTagging ? maxPresetLabelLength : maxPresetNameLength);
    answer.setText(fromUtf8(!entry      ? ""
                            : isTagging ? tagsText(entry->info.tags)
                                        : entry->name()),
                   false);
    answer.setVisible(isTagging || mode == Mode::renaming);
    if (answer.isShowing())
        answer.grabKeyboardFocus();
    else if (keep.isShowing())
        keep.grabKeyboardFocus();

    // What is typed adds to the tags, where it would replace a name.
    if (isTagging && !answer.isEmpty())
    {
        answer.setText(answer.getText() + ", ", false);
        answer.moveCaretToEnd(false);
    }
    repaint();
}

void PresetDetails::closePrompt()
{
    setMode(Mode::showing);
    if (isShowing())
        onPromptClosed();
}

void PresetDetails::finish()
{
    const auto text = answer.getText().trim();
    if (entry && mode == Mode::deleting)
        library.remove(*entry);
    else if (entry && mode == Mode::tagging)
        library.retag(*entry, text);
    else if (entry && text.isNotEmpty() && text != fromUtf8(entry->name()))
        library.rename(*entry, text);
    closePrompt();
}

void PresetDetails::resized()
{
    auto area = getLocalBounds();
    favourite.setBounds(area.getRight() - 28, 0, 28, 28);
    const auto row = area.removeFromBottom(detailButtonHeight);
    const auto left = row.withWidth(row.getWidth() / 2 - 4);
    const auto right = left.withRightX(row.getRight());
    const auto third = row.withWidth((row.getWidth() - 12) / 3);
    retag.setBounds(third);
    rename.setBounds(third.withCentre(row.getCentre()));
    remove.setBounds(third.withRightX(row.getRight()));

    // Confirm is not where Delete was, so that a double click deletes nothing.
    confirm.setBounds(left);
    keep.setBounds(right);
    answer.setBounds(area.removeFromBottom(detailPromptHeight).withTrimmedBottom(8));
}

void PresetDetails::paintDecay(juce::Graphics& g, Area plot) const
{
    g.setColour(colours::display);
    g.fillRoundedRectangle(plot, 6);
    if (profiles.main == nullptr || !times.decaySeconds)
        return;

    // Every room is plotted on the same axes, so that rooms can be compared.
    const LogAxis hz{50, 16000, plot.getX(), plot.getRight()};
    const LogAxis seconds{0.05, 30, plot.getBottom(), plot.getY()};
    std::vector<PointF> vertices;
    for (int step = 0; step <= 60; ++step)
    {
        const auto x = plot.getX() + plot.getWidth() * static_cast<float>(step) / 60;
        const auto decay = profiles.playedSecondsAt(controls, hz.valueAt(x));
        const auto lasts = heard.kind == TimeKind::decay ? decay : std::min(decay, heard.seconds);
        vertices.push_back(plot.getConstrainedPoint({x, seconds.at(lasts)}));
    }
    drawFrequencyGrid(g, hz, plot, true);
    for (const auto time : {0.1, 1.0, 10.0})
        drawHorizontalGridLine(g, seconds.at(time), shortSecondsText(time), plot);
    g.setColour(colours::model.withAlpha(0.12f));
    g.fillPath(regionUnder(pathThrough(vertices), plot.getBottom()));
    strokeWithGlow(g, pathThrough(vertices), colours::model, 1.6f);
}

void PresetDetails::paint(juce::Graphics& g)
{
    if (mode == Mode::deleting)
        drawTextLine(g, "This cannot be undone.", answer.getBounds().toFloat(), styles::small,
                     colours::danger);
    if (room == nullptr)
        return;

    auto area = getLocalBounds().withTrimmedBottom(detailButtonHeight + 8).toFloat();
    area.removeFromBottom(mode == Mode::showing ? 0 : detailPromptHeight);
    g.reduceClipRegion(area.toNearestInt());
    drawTextLine(g, fromUtf8(entry ? entry->name() : room->info.name),
                 area.removeFromTop(28).withTrimmedRight(32), styles::title, colours::text);
    if (!isLoaded)
        return drawTextLine(g, "This is not loaded.", area.removeFromTop(22), styles::small,
                            colours::warning);

    drawTextLine(g, dotted({listedTimeText({heard}), originText(*room)}), area.removeFromTop(22),
                 styles::small, colours::label);
    if (!room->info.description.empty())
        area.removeFromTop(drawParagraph(g, fromUtf8(room->info.description).substring(0, 200),
                                         area.withTrimmedTop(6), styles::small, colours::text) +
                           10);
    paintDecay(g, area.removeFromTop(136).withTrimmedTop(8).withTrimmedLeft(36));
    area.removeFromTop(22);

    for (const auto& [heading, text] :
         {std::pair{"Tags", tagsText(entry ? entry->info.tags : room->info.tags)},
          {"Licence", room->info.licence},
          {"Credit", room->info.credit}})
        if (!text.empty())
        {
            drawHeading(g, heading, area.removeFromTop(30).withTrimmedTop(6));
            area.removeFromTop(drawParagraph(g, fromUtf8(text).substring(0, 320), area,
                                             styles::small, colours::label) +
                               4);
        }
}
} // namespace tailfit::ui
