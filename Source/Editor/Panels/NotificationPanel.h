#pragma once

#include "Editor/State/ViewModel.h"
#include "Editor/Widgets/Buttons.h"

namespace tailfit::ui
{
/** Takes the place of the status bar to show a fit's progress, its result, and any other message.
    Notes disappear after a few seconds, but warnings and errors stay until they are closed
    or another room is chosen. */
class NotificationPanel : public juce::Component, private ViewModel::Observer, private juce::Timer
{
public:
    explicit NotificationPanel(ViewModel& owner);

    /** This is called with the whole of a message that did not fit, when the user asks for it. */
    std::function<void(const juce::String&)> onMore;

private:
    void refresh() override;
    void paint(juce::Graphics& g) override;
    void resized() override { layOut(); }
    void timerCallback() override { dismiss(); }
    std::unique_ptr<juce::AccessibilityHandler> createAccessibilityHandler() override;

    void reportFit(const LoadedRoom& fitted, const Message& message);
    void showMessage(Message::Kind kindToShow, const juce::String& newText);
    void dismiss();
    void layOut();
    Area textArea() const;

    FitStatus fit;
    Message::Kind kind = Message::Kind::note;
    juce::String text, shownText;
    uint64_t shownSerial = 0;
    Scene beforeFit;
    std::shared_ptr<const Room> shownRoom;

    FlatButton cancel{"Cancel", Icon::none, FlatButton::Style::filled,
                      "Stops the fit. The present room stays."};
    FlatButton more{"More", Icon::none, FlatButton::Style::filled, "Shows the whole message."};
    FlatButton close{"Close the message", Icon::close, FlatButton::Style::iconOnly, {}};
};
} // namespace tailfit::ui
