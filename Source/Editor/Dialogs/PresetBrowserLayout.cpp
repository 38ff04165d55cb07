#include "Editor/Dialogs/PresetBrowser.h"

namespace tailfit::ui
{
namespace
{
const char* adviceOnEmptyList(const Filter& filter)
{
    if (!filter.search.empty())
        return "Nothing matches.";
    if (filter.group.kind == Group::Kind::favourites)
        return "Click a preset's star to list it here.";
    return filter.group.kind == Group::Kind::folder
               ? "This folder holds no responses, or cannot be reached."
               : "Save a preset, or drop a folder of responses here.";
}
} // namespace

void PresetBrowser::SearchField::paintOverChildren(juce::Graphics& g)
{
    TextEditor::paintOverChildren(g);
    drawIcon(g, Icon::search, getLocalBounds().toFloat().withWidth(36).reduced(10), colours::hint);
}

void PresetBrowser::layOutBody()
{
    auto buttons = body().withY(cardBounds().getY() + 15).withHeight(30).withTrimmedRight(36);
    for (const auto& [button, width] :
         {std::pair{&showFolder, 112}, {&copy, 104}, {&init, 74}, {&leaveFolder, 124}})
        button->setBounds(buttons.removeFromRight(width + 8).withTrimmedLeft(8));
    joinFolder.setBounds(leaveFolder.getBounds());

    auto area = body();
    auto left = area.removeFromLeft(290).withTrimmedTop(EntryTable::headingHeight);
    categories.setBounds(left.removeFromLeft(156));
    tags.setBounds(left.withTrimmedLeft(8));

    auto middle = area.removeFromLeft(490).withTrimmedLeft(16);
    search.setBounds(middle.removeFromTop(36));
    table.setBounds(middle.withTrimmedTop(6));
    details.setBounds(area.withTrimmedLeft(18));
}

void PresetBrowser::paintBody(juce::Graphics& g)
{
    for (const auto* list : {&categories, &tags})
        drawTextLine(
            g, list->getTitle().toUpperCase(),
            list->getBounds().withY(body().getY()).withHeight(20).withTrimmedLeft(10).toFloat(),
            styles::heading, colours::hint);
    if (table.entries().empty())
        drawTextLine(g, adviceOnEmptyList(filter), table.getBounds().withHeight(130).toFloat(),
                     styles::body, colours::hint, juce::Justification::centred);
}
} // namespace tailfit::ui
