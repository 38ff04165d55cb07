#include "Editor/Panels/Notice.h"

namespace tailfit::ui
{
namespace
{
constexpr int noticeWidth = 520, noticeIndent = 46, noticePadding = 13;
constexpr float noticeTextWidth = noticeWidth - 2 * noticeIndent;
} // namespace

Notice::Notice(Session& owner) : Watcher(owner)
{
    setTitle("Notice");
    setAlwaysOnTop(true);
    addChildren(*this, {&cancel, &close});
    cancel.onClick = [this] { session.reverb().cancelFit(); };
    close.onClick = [this] { dismiss(); };
}

std::unique_ptr<juce::AccessibilityHandler> Notice::createAccessibilityHandler()
{
    return std::make_unique<juce::AccessibilityHandler>(*this, juce::AccessibilityRole::group);
}

void Notice::refresh()
{
    const auto& status = session.status();
    const auto before = std::exchange(fit, status.fit);
    const auto isNewMessage = changeTo(shownSerial, status.message.serial);
    if (isNewMessage && !status.message.text.empty())
        say(status.message.kind, asSentence(status.message.text));
    else if (fit.isBusy && !before.isBusy)
        say(Message::Kind::note, {});

    if (fit.isBusy && !before.isBusy)
        beforeFit = session.scene();
    if (!fit.isBusy && before.isBusy)
    {
        const auto now = session.scene()[before.slot];
        if (now.measurement != nullptr && now.model != beforeFit[before.slot].model)
            reportFit(now, isNewMessage ? status.message : Message());
        beforeFit = {};
    }
    if (fit.isBusy != before.isBusy || fit.fraction != before.fraction || fit.name != before.name)
        layOut();
}

void Notice::reportFit(const LoadedRoom& fitted, const Message& message)
{
    const auto& report = fitted.model->report;
    juce::StringArray sentences(
        "Fitted " + fromUtf8(fitted.model->info.name) +
        (report.match ? " with a " + percentText(*report.match) + " match." : "."));

    // What the reader assumed and the first warning. The fit's sheet has the rest.
    for (const auto& note : fitted.measurement->notes)
        sentences.add(asSentence(note));
    if (!report.warnings.empty())
        sentences.add(asSentence(report.warnings.front()));
    if (!sentences.joinIntoString(" ").contains(asSentence(message.text)))
        sentences.add(asSentence(message.text));
    say(report.warnings.empty() ? message.kind : Message::Kind::warning,
        sentences.joinIntoString(" "));
}

void Notice::say(Message::Kind kindToShow, const juce::String& words)
{
    kind = kindToShow;
    text = words.length() > 900 ? words.substring(0, 900) + fromUtf8("…") : words;
    setDescription(text);
    stopTimer();
    if (text.isNotEmpty())
    {
        juce::AccessibilityHandler::postAnnouncement(
            text, juce::AccessibilityHandler::AnnouncementPriority::medium);
        if (kind == Message::Kind::note)
            startTimer(3000 + 50 * text.length()); // Time to read it.
    }
    layOut();
}

void Notice::dismiss()
{
    say(Message::Kind::note, {});
    if (session.reverb().status().message.serial == shownSerial)
        session.reverb().post(Message::Kind::note, {}); // Or the next window would show it again.
}

void Notice::standOn(int y)
{
    if (changeTo(bottom, y))
        layOut();
}

void Notice::layOut()
{
    const auto isProgress = text.isEmpty();
    const auto inner = isProgress ? 42 : heightOfParagraph(text, noticeTextWidth, styles::body);
    const auto height = juce::roundToInt(inner) + 2 * noticePadding;
    setBounds((canvasWidth - noticeWidth) / 2, bottom - height, noticeWidth, height);
    cancel.setBounds(noticeWidth - 96, getHeight() / 2 - 15, 80, 30);
    close.setBounds(noticeWidth - 38, 8, 28, 28);
    cancel.setVisible(isProgress);
    close.setVisible(!isProgress);
    setVisible(!isProgress || fit.isBusy);
    repaint();
}

void Notice::paint(juce::Graphics& g)
{
    auto area = getLocalBounds().toFloat();
    const auto ink = kind == Message::Kind::error     ? colours::danger
                     : kind == Message::Kind::warning ? colours::warning
                                                      : colours::model;
    drawCard(g, area, ink.withAlpha(0.5f));
    if (text.isNotEmpty())
    {
        drawIcon(g, kind == Message::Kind::note ? Icon::information : Icon::warning,
                 {15, noticePadding - 1, 20, 20}, ink);
        drawParagraph(g, text, area.reduced(noticeIndent, noticePadding), styles::body,
                      colours::text);
        return;
    }

    area = area.reduced(18, 14).withTrimmedRight(94);
    drawProgress(g, area.removeFromBottom(10).withHeight(5), fit.fraction);
    area = area.withHeight(22);
    drawLine(g, capitalised(fit.stage), area.removeFromRight(170), styles::small, colours::label,
             juce::Justification::centredRight);
    drawLine(g, "Fitting " + fromUtf8(fit.name), area, styles::strong, colours::text);
}
} // namespace tailfit::ui
