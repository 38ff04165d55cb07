#include "Editor/Dialogs/EntryTable.h"

namespace tailfit::ui
{
namespace
{
constexpr float entryStarWidth = 34, entryScrollBarWidth = 8;

/** The cells of a row, in the order of the headings. */
std::array<Area, 4> entryCells(Area row)
{
    row = row.withTrimmedLeft(entryStarWidth).withTrimmedRight(entryScrollBarWidth + 6);
    const auto decay = row.removeFromRight(76), category = row.removeFromRight(92),
               kind = row.removeFromRight(70);
    return {row.withTrimmedRight(6), kind, category, decay};
}

juce::Colour colourOfKind(EntryKind kind)
{
    return kind == EntryKind::response  ? colours::measured
           : kind == EntryKind::setting ? colours::modelHigh
                                        : colours::label;
}

/** A response's category is its subfolder, whose end says most. */
juce::String categoryCell(const Entry& entry)
{
    const auto category = fromUtf8(entry.info.category).fromLastOccurrenceOf("/", false, false);
    return entry.factory || !entry.folder.empty() ? category : dotted({"Mine", category});
}
} // namespace

juce::String listedTimeText(const Facts& facts)
{
    if (facts.time.seconds <= 0)
        return {};
    return (facts.isEstimate                    ? "~"
            : facts.time.kind == TimeKind::gate ? "Gate "
                                                : "") +
           secondsText(facts.time.seconds);
}

void EntryTable::Rows::paintListBoxItem(int row, juce::Graphics& g, int, int height,
                                        bool isSelected)
{
    if (!juce::isPositiveAndBelow(row, entries.size()))
        return;

    // The columns stay under their headings whether or not there is a scroll bar.
    const auto area = juce::Rectangle<int>(getWidth(), height).toFloat().reduced(0, 1);
    g.setColour(colours::model.withAlpha(isSelected ? 0.14f : 0.0f));
    g.fillRoundedRectangle(area.withTrimmedRight(entryScrollBarWidth), 6);

    const auto& entry = entries[static_cast<size_t>(row)];
    const auto [name, kind, category, decay] = entryCells(area);
    drawIcon(g, Icon::star, area.withX(10).withWidth(15),
             entry.isFavourite ? colours::warning : colours::hint.withAlpha(0.5f),
             entry.isFavourite);
    drawTextLine(g, fromUtf8(entry.name()), name, styles::body,
                 isSelected ? colours::model : colours::text);
    drawTextLine(g, capitalised(entryKindNames.at(static_cast<size_t>(entry.kind))), kind,
                 styles::axis, colourOfKind(entry.kind).withAlpha(0.85f));
    drawTextLine(g, categoryCell(entry), category, styles::axis, colours::hint);
    drawTextLine(g, listedTimeText(entry.facts.value_or(Facts())), decay, styles::small,
                 colours::label, juce::Justification::centredRight);
}

EntryTable::Heading::Heading(const juce::String& columnName, SortBy orderToSet)
    : juce::Button(columnName), order(orderToSet)
{
    setTitle("Sort by " + columnName.toLowerCase());
    setTooltip("Sorts the list by this column. Click again to turn it round.");
    setToggleable(true);
    setMouseClickGrabsKeyboardFocus(false);
    setMouseCursor(juce::MouseCursor::PointingHandCursor);
}

void EntryTable::Heading::paintButton(juce::Graphics& g, bool isOver, bool)
{
    const auto area = getLocalBounds().toFloat();
    const auto capitals = getButtonText().toUpperCase();
    const auto width = widthOf(capitals, styles::heading) + 2;
    const auto isAtRight = order == SortBy::decay;
    const auto label = isAtRight ? area.withLeft(area.getRight() - width) : area.withWidth(width);
    const auto colour = isOver || getToggleState() ? colours::text : colours::hint;
    drawTextLine(g, capitals, label, styles::heading, colour);
    if (getToggleState())
    {
        const PointF centre(isAtRight ? label.getX() - 9 : label.getRight() + 7, area.getCentreY());
        const juce::Graphics::ScopedSaveState saved(g);
        if (!isDescending)
            g.addTransform(juce::AffineTransform::verticalFlip(2 * centre.y));
        drawIcon(g, Icon::down, squareAround(centre, 8), colour);
    }
    if (hasKeyboardFocus(false))
        drawFocusRing(g, area);
}

EntryTable::EntryTable()
{
    rows.setRowHeight(28);
    addAndMakeVisible(rows);
    for (auto& heading : headings)
    {
        addAndMakeVisible(heading);
        heading.onClick = [this, order = heading.order] { onSort(order); };
    }
}

void EntryTable::show(std::vector<Entry> entriesToShow, SortBy order, bool isDescending)
{
    rows.entries = std::move(entriesToShow);
    std::vector<TextList::Row> spoken;
    spoken.reserve(rows.entries.size());
    for (const auto& entry : rows.entries)
        spoken.push_back({fromUtf8(entry.name()),
                          {},
                          listedTimeText(entry.facts.value_or(Facts())),
                          Icon::star});
    rows.setRows(std::move(spoken));

    for (auto& heading : headings)
    {
        heading.isDescending = isDescending;
        heading.setToggleState(heading.order == order, juce::dontSendNotification);
    }
    repaint();
}

void EntryTable::resized()
{
    auto area = getLocalBounds();
    const auto cells = entryCells(area.removeFromTop(headingHeight).toFloat());
    for (size_t column = 0; column < headings.size(); ++column)
        headings[column].setBounds(cells[column].toNearestInt());
    rows.setBounds(area);
}
} // namespace tailfit::ui
