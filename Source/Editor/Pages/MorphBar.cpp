#include "Editor/Pages/MorphBar.h"

#include "Editor/Widgets/Availability.h"

namespace tailfit::ui
{
MorphBar::MorphBar(ViewModel& owner, PresetLibrary& library) : Observer(owner)
{
    addChildren(*this, {&first, &amount, &second, &open, &remove});
    first.setTitle("First room");
    second.setTitle("Second room");
    amount.setAccent(colours::partner);
    second.setAccent(colours::partner);

    first.onClick = [this] { onBrowse(Slot::main); };
    second.onClick = [this] { onBrowse(Slot::partner); };
    open.onClick = [&library] { library.openByDialog(Slot::partner); };
    remove.onClick = [this] { viewModel.setRoom({}, Slot::partner); };
}

void MorphBar::refresh()
{
    const auto& main = viewModel.status().main.room;
    const auto& partner = viewModel.status().partner.room;
    first.setButtonText(main ? fromUtf8(main->info.name) : "Choose a room");
    second.setButtonText(partner ? fromUtf8(partner->info.name) : "Choose a second room");
    second.setToggleState(partner != nullptr, juce::dontSendNotification);
    disableBecause(remove, partner ? "" : "There is no second room.");
}

void MorphBar::resized()
{
    auto row = getLocalBounds().withTrimmedLeft(64).withTrimmedRight(32).withHeight(34);
    first.setBounds(row.removeFromLeft(250));
    remove.setBounds(row.removeFromRight(34));
    open.setBounds(row.removeFromRight(34));
    second.setBounds(row.removeFromRight(258).withTrimmedRight(8));
    amount.setBounds(row.reduced(24, 0));
}
} // namespace tailfit::ui
