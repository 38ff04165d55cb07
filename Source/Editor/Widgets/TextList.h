#pragma once

#include "Editor/Widgets/Theme.h"

namespace tailfit::ui
{
/** A list of lines, each with a fainter detail and perhaps a figure at its right. */
class TextList : private juce::ListBoxModel, public juce::ListBox
{
public:
    struct Row
    {
        juce::String text, detail;
        std::optional<juce::String> figure = {};
    };

    explicit TextList(const juce::String& name);

    /** Neither calls onSelect. -1 selects nothing. */
    void setRows(std::vector<Row> newRows, int selectedRow);
    void select(int row);

    /** Also for a click on the row that is selected already. */
    std::function<void(int row)> onSelect;

    /** For a double click or the return key. */
    std::function<void()> onConfirm;

private:
    int getNumRows() override { return static_cast<int>(rows.size()); }
    juce::String getNameForRow(int row) override;
    void paintListBoxItem(int row, juce::Graphics& g, int width, int height,
                          bool isSelected) override;
    void selectedRowsChanged(int row) override;
    void listBoxItemClicked(int row, const juce::MouseEvent&) override;
    void returnKeyPressed(int) override;
    void listBoxItemDoubleClicked(int row, const juce::MouseEvent&) override;

    std::vector<Row> rows;
    bool isQuiet = false;
};
} // namespace tailfit::ui
