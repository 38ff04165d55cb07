#include "Editor/Dialogs/PresetDetails.h"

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
    prepareField(newName, "New name");
    newName.setInputRestrictions(maxPresetNameLength);
    addChildren(*this, {&favourite, &rename, &remove, &newName, &confirm, &keep});
    favourite.setAccent(colours::warning);
    favourite.setToggleable(true);
    favourite.onClick = [this]
    {
        if (entry)
            library.toggleFavourite(*entry);
    };
    rename.onClick = [this] { setMode(Mode::renaming); };
    remove.onClick = [this] { setMode(Mode::deleting); };
    confirm.onClick = newName.onReturnKey = [this] { finish(); };
    keep.onClick = newName.onEscapeKey = [this] { setMode(Mode::showing); };
    setMode(Mode::showing);
}

void PresetDetails::show(Slot slot, const std::optional<PresetEntry>& loadedEntry)
{
    if (assignIfChanged(entry, loadedEntry))
        setMode(Mode::showing);

    const auto isMain = slot == Slot::main;
    room = viewModel.scene()[slot].room;
    profiles = isMain ? viewModel.profiles() : DecayProfiles{viewModel.profiles().partner};
    controls = isMain ? viewModel.controls() : Controls();

    const juce::String unsaved = entry ? "" : "This room is not a preset yet. Save it first.";
    disableBecause(favourite, unsaved);
    for (auto* button : {&rename, &remove})
        disableBecause(*button, entry && entry->factory
                                    ? "A factory preset stays as it is. Save a copy of your own."
                                    : unsaved);
    favourite.setToggleState(entry && entry->isFavourite, juce::dontSendNotification);
    repaint();
}

void PresetDetails::setMode(Mode newMode)
{
    mode = newMode;
    for (auto* button : {&rename, &remove})
        button->setVisible(mode == Mode::showing);
    for (auto* button : {&confirm, &keep})
        button->setVisible(mode != Mode::showing);
    confirm.setButtonText(mode == Mode::deleting ? "Delete it" : "Rename it");
    confirm.setAccent(mode == Mode::deleting ? colours::danger : colours::model);
    newName.setText(entry ? entry->name : "", false);
    newName.setVisible(mode == Mode::renaming);
    if (newName.isShowing())
        newName.grabKeyboardFocus();
    repaint();
}

void PresetDetails::finish()
{
    const auto name = newName.getText().trim();
    if (entry && mode == Mode::deleting)
        library.remove(*entry);
    else if (entry && name.isNotEmpty() && name != entry->name)
        library.rename(*entry, name);
    setMode(Mode::showing);
}

void PresetDetails::resized()
{
    auto area = getLocalBounds();
    favourite.setBounds(area.getRight() - 28, 0, 28, 28);
    const auto row = area.removeFromBottom(detailButtonHeight);
    const auto left = row.withWidth(row.getWidth() / 2 - 4);
    const auto right = left.withRightX(row.getRight());
    rename.setBounds(left);
    remove.setBounds(right);

    // Confirm is not where Delete was, so that a double click deletes nothing.
    confirm.setBounds(left);
    keep.setBounds(right);
    newName.setBounds(area.removeFromBottom(detailPromptHeight).withTrimmedBottom(8));
}

void PresetDetails::paintDecay(juce::Graphics& g, Area plot) const
{
    g.setColour(colours::display);
    g.fillRoundedRectangle(plot, 6);
    if (profiles.main == nullptr)
        return;

    // Every room is plotted on the same axes, so that rooms can be compared.
    const LogAxis hz{50, 16000, plot.getX(), plot.getRight()};
    const LogAxis seconds{0.05, 30, plot.getBottom(), plot.getY()};
    std::vector<PointF> vertices;
    for (int step = 0; step <= 60; ++step)
    {
        const auto x = plot.getX() + plot.getWidth() * static_cast<float>(step) / 60;
        vertices.push_back(plot.getConstrainedPoint(
            {x, seconds.at(profiles.playedSecondsAt(controls, hz.valueAt(x)))}));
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
        drawTextLine(g, "This cannot be undone.", newName.getBounds().toFloat(), styles::small,
                     colours::danger);
    if (room == nullptr)
        return;

    auto area = getLocalBounds().withTrimmedBottom(detailButtonHeight + 8).toFloat();
    area.removeFromBottom(mode == Mode::showing ? 0 : detailPromptHeight);
    g.reduceClipRegion(area.toNearestInt());
    drawTextLine(g, entry ? entry->name : fromUtf8(room->info.name),
                 area.removeFromTop(28).withTrimmedRight(32), styles::title, colours::text);
    drawTextLine(g,
                 dotted({profiles.main ? secondsText(profiles.playedMidSeconds(controls)) : "",
                         layoutText(room->model().layout), rateText(room->model().sampleRate)}),
                 area.removeFromTop(22), styles::small, colours::label);
    paintDecay(g, area.removeFromTop(136).withTrimmedTop(8).withTrimmedLeft(36));
    area.removeFromTop(22);

    for (const auto& [heading, text] : {std::pair{"Tags", tagsText(room->info.tags)},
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
