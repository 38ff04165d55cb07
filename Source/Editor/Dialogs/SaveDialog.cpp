#include "Editor/Dialogs/SaveDialog.h"

#include "Editor/Widgets/Availability.h"
#include "Editor/Widgets/EditorLookAndFeel.h"
#include "Files/Preset/PresetSearch.h"
#include "Files/Preset/UserPresets.h"

namespace tailfit::ui
{
SaveDialog::SaveDialog(ViewModel& owner, PresetLibrary& libraryToUse)
    : Dialog("Save a preset", 480, 346), viewModel(owner), library(libraryToUse)
{
    prepareField(name, "Name");
    prepareField(category, "Category");
    prepareField(tags, "Tags");
    tags.setTextToShowWhenEmpty("Such as vocal, drums", colours::hint);
    prepareField(credit, "Credit");
    for (auto* field : {&name, &category, &tags, &credit})
    {
        field->setInputRestrictions(field == &credit || field == &tags ? maxPresetLabelLength
                                                                       : maxPresetNameLength);
        field->onTextChange = [this] { checkName(); };
        field->onReturnKey = [this] { save(); };
        field->onEscapeKey = [this] { close(); };
    }
    confirm.onClick = [this] { save(); };
    addChildren(*this, {&name, &category, &tags, &credit, &confirm});
}

void SaveDialog::opened()
{
    const auto& room = viewModel.status().main.room;
    auto info = room ? room->info : RoomInfo();

    // The tags may have been edited in the browser since the room was loaded.
    const auto entries = library.browser().catalogue().entriesSoFar();
    if (const auto index = library.browser().indexOfLoaded(*entries, Slot::main))
        info.tags = (*entries)[*index].info.tags;
    name.setText(fromUtf8(info.name), false);
    category.setText(fromUtf8(info.category), false);
    tags.setText(fromUtf8(tagsText(info.tags)), false);
    credit.setText(fromUtf8(info.credit), false);
    credit.setCaretPosition(0);
    checkName();
    if (isShowing())
        name.grabKeyboardFocus();
}

RoomInfo SaveDialog::typedInfo() const
{
    const auto& room = viewModel.status().main.room;
    auto info = room ? room->info : RoomInfo();
    info.name = name.getText().trim().toStdString();
    info.category = category.getText().trim().toStdString();
    info.tags = parseTags(tags.getText().toStdString());
    info.credit = credit.getText().trim().toStdString();

    // A factory preset's line describes its own controls, which the user may have moved.
    if (room && factoryIndexOf(room->info))
        info.description.clear();
    return info;
}

void SaveDialog::checkName()
{
    const auto info = typedInfo();
    wouldReplace = !info.name.empty() && toFile(userPresetPath(info)).exists();
    disableBecause(confirm, info.name.empty() ? "The preset needs a name." : "");
    confirm.setButtonText(wouldReplace ? "Replace" : "Save");
    confirm.setAccent(wouldReplace ? colours::warning : colours::model);
    repaint();
}

void SaveDialog::save()
{
    if (const auto info = typedInfo(); !info.name.empty())
    {
        library.save(info);
        close();
    }
}

void SaveDialog::layOutBody()
{
    auto area = body();
    confirm.setBounds(area.removeFromBottom(34).removeFromRight(104));
    for (auto* field : {&name, &category, &tags, &credit})
        field->setBounds(area.removeFromTop(52).reduced(0, 7).withTrimmedLeft(84));
}

void SaveDialog::paintBody(juce::Graphics& g)
{
    for (const auto* field : {&name, &category, &tags, &credit})
        drawNameBeside(g, *field, 84);
    drawTextLine(g,
                 wouldReplace ? "You already have a preset of this name."
                              : "It keeps the room and every control.",
                 confirm.getBounds().withX(body().getX()).withRight(confirm.getX()).toFloat(),
                 styles::small, wouldReplace ? colours::warning : colours::hint);
}
} // namespace tailfit::ui
