#pragma once

#include "Editor/Dialogs/Dialog.h"

namespace tailfit::ui
{
/** Shows the whole of a message that is too long for the status bar, or the credits. */
class MessageDialog : public Dialog
{
public:
    MessageDialog() : Dialog("Message", 720, 320) {}

    void openWith(const juce::String& text, const juce::String& title = "Message")
    {
        setTitle(title);
        setDescription(text);
        open();
    }

private:
    void layOutBody() override {}

    void paintBody(juce::Graphics& g) override
    {
        drawParagraph(g, getDescription(), body().toFloat(), styles::body, colours::text);
    }
};
} // namespace tailfit::ui
