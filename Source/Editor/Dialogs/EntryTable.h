#pragma once

#include "Catalogue/Filter.h"
#include "Editor/Widgets/TextList.h"

namespace tailfit::ui
{
/** Such as "1.80 s", "~1.80 s" or "Gate 0.26 s". It is empty if the time is not known. */
juce::String listedTimeText(const Facts& facts);

/** The browser's list of presets and responses, under headings that sort it. */
class EntryTable : public juce::Component
{
public:
    static constexpr int headingHeight = 24;

    EntryTable();

    void show(std::vector<Entry> entriesToShow, SortBy order, bool isDescending);
    const std::vector<Entry>& entries() const { return rows.entries; }
    TextList& list() { return rows; }

    std::function<void(SortBy)> onSort;

private:
    struct Rows : TextList
    {
        Rows() : TextList("Rooms") {}
        void paintListBoxItem(int row, juce::Graphics& g, int width, int height,
                              bool isSelected) override;

        std::vector<Entry> entries;
    };

    struct Heading : juce::Button
    {
        Heading(const juce::String& columnName, SortBy orderToSet);
        void paintButton(juce::Graphics& g, bool isOver, bool) override;

        SortBy order;
        bool isDescending = false;
    };

    void resized() override;

    Rows rows;
    std::array<Heading, 4> headings{{{"Name", SortBy::name},
                                     {"Kind", SortBy::kind},
                                     {"Category", SortBy::category},
                                     {"Decay", SortBy::decay}}};
};
} // namespace tailfit::ui
