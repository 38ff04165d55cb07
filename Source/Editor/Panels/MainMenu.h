#pragma once

#include "Editor/State/ViewModel.h"
#include "Editor/Widgets/Buttons.h"

namespace tailfit::ui
{
/** The button beside the logo. Its menu has the version, the manual, the credits, the default for
    new instances and the window's size. */
class MainMenu : public FlatButton
{
public:
    explicit MainMenu(ViewModel& owner);

    /** What a click shows. */
    juce::PopupMenu menu();

    std::function<void(const juce::String& title, const juce::String& text)> onShowText;

private:
    void clicked() override;
    using FlatButton::clicked;

    juce::PopupMenu sizeMenu();

    /** The menu may outlive the window. */
    std::function<void()> whileAlive(std::function<void()> action);
    void changeDefault(std::function<void()> change, const std::string& outcome);

    ViewModel& viewModel;
};
} // namespace tailfit::ui
