#include "Editor/Panels/HeaderBar.h"

#include "Editor/State/Export.h"
#include "Editor/Widgets/Availability.h"
#include "Files/Text.h"

namespace tailfit::ui
{
namespace
{
/** A shorter drag, in canvas units, counts as a click. */
constexpr int exportDragThreshold = 8;
} // namespace

HeaderBar::PresetName::PresetName() : juce::Button("Presets")
{
    setTitle("Presets");
    setMouseClickGrabsKeyboardFocus(false);
    setMouseCursor(juce::MouseCursor::PointingHandCursor);
}

void HeaderBar::PresetName::show(const HeardName& nameToShow, bool hasChanged)
{
    if (heard == nameToShow && isChanged == hasChanged)
        return;
    heard = nameToShow;
    isChanged = hasChanged;
    setDescription((heard.kind == HeardKind::room ? "" : heard.prefix + ": ") + heard.name +
                   (isChanged ? ", changed" : ""));
    setTooltip(juce::String("Opens the preset browser.") +
               (isChanged ? " The dot says that the settings are not the preset's own." : ""));
    repaint();
}

void HeaderBar::PresetName::paintButton(juce::Graphics& g, bool isOver, bool)
{
    const auto area = getLocalBounds().toFloat();
    const auto prefix = heard.prefix.isEmpty() ? heard.prefix : heard.prefix + "   ";
    const auto prefixWidth = std::min(widthOf(prefix, styles::small), 110.0f);
    const auto width = prefixWidth + widthOf(heard.name, styles::strong) + 2;
    auto line = area.withSizeKeepingCentre(std::min(width, area.getWidth() - 28), area.getHeight());
    drawTextLine(g, heard.prefix, line.removeFromLeft(prefixWidth), styles::small,
                 heard.kind == HeardKind::morph         ? colours::partner
                 : heard.kind == HeardKind::measurement ? colours::measured
                                                        : colours::hint);
    drawTextLine(g, heard.name, line, styles::strong, isOver ? colours::model : colours::text);
    if (isChanged)
    {
        g.setColour(colours::model);
        g.fillEllipse(squareAround({line.getRight() + 8, line.getCentreY()}, 3));
    }
    if (hasKeyboardFocus(false))
        drawFocusRing(g, area);
}

HeaderBar::SideSwitch::SideSwitch(ViewModel& owner) : juce::Button("A/B"), viewModel(owner)
{
    setTooltip("Switches between two sets of rooms and controls. Right-click to copy this side to "
               "the other.");
    setToggleable(true);
    setMouseClickGrabsKeyboardFocus(false);
    setMouseCursor(juce::MouseCursor::PointingHandCursor);
}

void HeaderBar::SideSwitch::clicked(const juce::ModifierKeys& modifiers)
{
    if (modifiers.isPopupMenu())
        viewModel.copyToOtherSide();
    else
        viewModel.switchSide();
}

void HeaderBar::SideSwitch::paintButton(juce::Graphics& g, bool isOver, bool)
{
    const auto area = getLocalBounds().toFloat();
    g.setColour(colours::display.withAlpha(0.7f));
    g.fillRoundedRectangle(area, 7);
    for (const auto isB : {false, true})
    {
        const auto half = area.reduced(3).getProportion(Area(isB ? 0.5f : 0.0f, 0, 0.5f, 1));
        const auto isPlaying = isB == getToggleState();
        g.setColour(colours::model.withAlpha(isPlaying ? 0.16f : 0.0f));
        g.fillRoundedRectangle(half, 5);
        drawTextLine(g, isB ? "B" : "A", half, styles::small,
                     isPlaying ? colours::model
                     : isOver  ? colours::text
                               : colours::label,
                     juce::Justification::centred);
    }
    if (hasKeyboardFocus(false))
        drawFocusRing(g, area);
}

HeaderBar::ExportButton::ExportButton(ViewModel& owner)
    : FlatButton(
          "Export", Icon::send, Style::quiet,
          "Saves the present response as a WAV file. Drag from here to drop it into a track or "
          "a folder."),
      viewModel(owner)
{
}

void HeaderBar::ExportButton::clicked()
{
    if (!std::exchange(wasDragged, false))
        dialog.saveWav("Export the response", exportName(viewModel.status()),
                       [this](const std::filesystem::path& path)
                       { exportResponse(viewModel, path); });
}

void HeaderBar::ExportButton::mouseDown(const juce::MouseEvent& event)
{
    wasDragged = false;
    FlatButton::mouseDown(event);
}

void HeaderBar::ExportButton::mouseDrag(const juce::MouseEvent& event)
{
    if (event.getDistanceFromDragStart() < exportDragThreshold || std::exchange(wasDragged, true))
        return;

    setState(buttonNormal);
    if (const auto file = exportForDragging(viewModel))
        juce::DragAndDropContainer::performExternalDragDropOfFiles({file->getFullPathName()}, false,
                                                                   this);
}

HeaderBar::HeaderBar(ViewModel& owner, PresetLibrary& libraryToUse)
    : Observer(owner), library(libraryToUse)
{
    addChildren(*this, {&menu, &side, &undo, &redo, &previous, &name, &next, &save, &open,
                        &exportButton, &bypass});
    bypass.setAccent(colours::warning);
    undo.onClick = [this] { viewModel.undo(); };
    redo.onClick = [this] { viewModel.redo(); };
    previous.onClick = [this] { library.step(-1); };
    next.onClick = [this] { library.step(1); };
    name.onClick = [this] { onBrowse(); };
    save.onClick = [this] { onSave(); };
    open.onClick = [this] { library.openByDialog(); };
    previous.addMouseListener(this, false);
    next.addMouseListener(this, false);
}

void HeaderBar::mouseEnter(const juce::MouseEvent& event)
{
    if (event.eventComponent == this)
        return;

    // A pointer over an arrow announces a step, perhaps with other controls than at the last one.
    library.lookAhead();
    const auto folder = library.browser().steppedFolder().filename();
    const auto list = folder.empty() ? juce::String("that the browser lists.")
                                     : "in the folder " + fromUtf8(inQuotes(folder)) + ".";
    previous.setTooltip("Loads the previous room " + list);
    next.setTooltip("Loads the next room " + list);
}

void HeaderBar::refresh()
{
    disableBecause(undo, viewModel.history().canUndo() ? "" : "There is nothing to undo.");
    disableBecause(redo, viewModel.history().canRedo() ? "" : "Nothing has been undone.");
    side.setToggleState(viewModel.isOnSideB(), juce::dontSendNotification);
    name.show(heardName(viewModel.status(), viewModel.controls()),
              differsFromPreset(viewModel.scene()));
}

void HeaderBar::resized()
{
    auto row = getLocalBounds().reduced(canvasMargin - 8, 10);
    auto middle = row.withSizeKeepingCentre(420, row.getHeight());
    save.setBounds(middle.withX(middle.getRight() + 8).withWidth(34));
    redo.setBounds(middle.withX(middle.getX() - 42).withWidth(34));
    undo.setBounds(redo.getBounds().translated(-34, 0));
    side.setBounds(undo.getBounds().withWidth(58).translated(-68, 0).reduced(0, 1));
    previous.setBounds(middle.removeFromLeft(34));
    next.setBounds(middle.removeFromRight(34));
    name.setBounds(middle);

    menu.setBounds(row.withX(canvasMargin + 90).withWidth(28));
    bypass.setBounds(row.removeFromRight(34));
    exportButton.setBounds(row.removeFromRight(96).withTrimmedRight(8));
    open.setBounds(row.removeFromRight(112));
}

void HeaderBar::paint(juce::Graphics& g)
{
    auto area = getLocalBounds().toFloat();
    g.setGradientFill(juce::ColourGradient::vertical(colours::panelLight, colours::panel, area));
    g.fillRect(area);

    const auto presetBox = previous.getBounds().getUnion(next.getBounds()).toFloat();
    g.setColour(colours::display);
    g.fillRoundedRectangle(presetBox, 7);
    g.setColour(colours::outline.withAlpha(0.7f));
    g.drawRoundedRectangle(presetBox.reduced(0.5f), 7, 1);

    area.removeFromLeft(canvasMargin);
    drawLogo(g, area.removeFromLeft(26));
    drawTextLine(g, "Tailfit", area.withTrimmedLeft(9), {23, true, -0.01f}, colours::text);
}
} // namespace tailfit::ui
