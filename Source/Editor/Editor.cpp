#include "Editor/Editor.h"

#include "Editor/CreateEditor.h"

namespace tailfit::ui
{
Editor::Editor(SessionProcessor& processorToShow, int extraHeight)
    : AudioProcessorEditor(processorToShow), state(processorToShow)
{
    setOpaque(true);
    content.setSize(canvasWidth, canvasHeight + extraHeight);
    addAndMakeVisible(content);

    setWidth(std::clamp(state.setting("width", canvasWidth), smallestWidth, largestWidth));
    setResizable(true, true);
    setResizeLimits(smallestWidth, heightAt(smallestWidth), largestWidth, heightAt(largestWidth));
    getConstrainer()->setFixedAspectRatio(content.getBounds().toDouble().getAspectRatio());
    resizableCorner->setLookAndFeel(&content.getLookAndFeel());
}

Editor::~Editor()
{
    // The resizer uses the content's look and feel, so it must be destroyed first.
    resizableCorner.reset();
}

int Editor::heightAt(int width) const
{
    return juce::roundToInt(width * content.getHeight() / double{canvasWidth});
}

void Editor::setWidth(int width)
{
    setSize(width, heightAt(width));
}

void Editor::resized()
{
    // The content keeps its aspect ratio even if a tiling window manager imposes another.
    content.setTransform(juce::RectanglePlacement().getTransformToFit(
        content.getLocalBounds().toFloat(), getLocalBounds().toFloat()));
    state.setSetting("width", getWidth());
}

juce::AudioProcessorEditor* createEditor(SessionProcessor& processor)
{
    return new Editor(processor);
}
} // namespace tailfit::ui
