#pragma once

#include "Editor/Session/Session.h"
#include "Editor/Widgets/Buttons.h"

namespace tailfit::ui
{
/** A card that floats over the display: a fit's progress, then its result, and any message. Notes
    go by themselves; warnings and errors stay until they are closed. */
class Notice : public juce::Component, private Session::Watcher, private juce::Timer
{
public:
    explicit Notice(Session& owner);

    /** The card grows upwards from here. */
    void standOn(int y);

private:
    void refresh() override;
    void paint(juce::Graphics& g) override;
    void timerCallback() override { dismiss(); }
    std::unique_ptr<juce::AccessibilityHandler> createAccessibilityHandler() override;

    void reportFit(const LoadedRoom& fitted, const Message& message);
    void say(Message::Kind kindToShow, const juce::String& words);
    void dismiss();
    void layOut();

    FitStatus fit;
    Message::Kind kind = Message::Kind::note;
    juce::String text;
    int bottom = 0;
    uint64_t shownSerial = 0;
    Scene beforeFit;

    Pill cancel{"Cancel", Icon::none, Pill::Style::filled,
                "Stops the fit. The present room stays."};
    Pill close{"Close the message", Icon::close, Pill::Style::iconOnly, {}};
};
} // namespace tailfit::ui
