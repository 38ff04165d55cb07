#include "Editor/Panels/StatusBar.h"

#include "Editor/State/SceneFacts.h"
#include "Editor/Widgets/Icons.h"

namespace tailfit::ui
{
StatusBar::StatusBar(ViewModel& owner) : Observer(owner)
{
    setTitle("Status");
}

void StatusBar::showReason(const juce::String& newReason)
{
    if (!assignIfChanged(reason, newReason))
        return;
    setDescription(reason);
    repaint();
}

void StatusBar::refresh()
{
    const auto& status = viewModel.status();
    const auto isPartner =
        status.partner.room != nullptr && viewModel.controls()[Control::morph] >= 1;
    const auto& room =
        isPartner && !viewModel.isComparing() ? status.partner.room : status.main.room;
    if (room == nullptr)
        return;

    // On a stereo bus, four paths are still heard as stereo.
    const auto layout = !status.response || status.response->layout == Layout::trueStereo
                            ? Layout::stereo
                            : status.response->layout;
    const auto origin = originText(*room), credit = fromUtf8(room->info.credit);
    const auto creditSaysOrigin = credit.startsWith(origin);
    if (assignIfChanged(roomText, dotted({creditSaysOrigin ? credit : origin,
                                          playsOnHead(status, viewModel.controls())
                                              ? juce::String("plays on a head")
                                              : "plays in " + plainLayoutText(layout),
                                          creditSaysOrigin ? "" : credit})))
        repaint();
}

void StatusBar::paint(juce::Graphics& g)
{
    auto area = getLocalBounds().toFloat();
    drawStatusStrip(g, area, colours::outline.withAlpha(0.4f));
    area.reduce(canvasMargin, 0);
    if (reason.isEmpty())
        return drawTextLine(g, roomText, area, styles::axis, colours::hint);

    drawIcon(g, Icon::information, area.removeFromLeft(18), colours::label);
    drawTextLine(g, reason, area.withTrimmedLeft(10), styles::small, colours::text);
}

void drawStatusStrip(juce::Graphics& g, Area area, juce::Colour edge)
{
    g.setColour(colours::display);
    g.fillRect(area);
    g.setColour(edge);
    g.fillRect(area.withHeight(1));
}
} // namespace tailfit::ui
