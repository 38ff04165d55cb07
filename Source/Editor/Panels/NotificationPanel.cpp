#include "Editor/Panels/NotificationPanel.h"

#include "Editor/Panels/StatusBar.h"
#include "Wording/FindingText.h"

namespace tailfit::ui
{
namespace
{
/** A note stays for a base time plus a reading time for each character. */
constexpr int noteBaseMs = 3000, noteMsPerCharacter = 50;

/** Longer messages are cut to this many characters, so that they fit in their dialog. */
constexpr int maxMessageLength = 900;

/** Two lines of a message fit in the bar. */
constexpr TextStyle messageStyle{13.5f};
constexpr float twoMessageLinesHeight = 2.6f * messageStyle.height;
} // namespace

NotificationPanel::NotificationPanel(ViewModel& owner) : Observer(owner)
{
    setTitle("Notice");
    setAlwaysOnTop(true);
    addChildren(*this, {&cancel, &more, &close});
    more.onClick = [this] { onMore(text); };
    cancel.onClick = [this] { viewModel.session().cancelFit(); };
    close.onClick = [this] { dismiss(); };
}

std::unique_ptr<juce::AccessibilityHandler> NotificationPanel::createAccessibilityHandler()
{
    return std::make_unique<juce::AccessibilityHandler>(*this, juce::AccessibilityRole::group);
}

void NotificationPanel::refresh()
{
    const auto& status = viewModel.status();
    const auto before = std::exchange(fit, status.fit);
    const auto isNewMessage = assignIfChanged(shownSerial, status.message.serial);
    const auto hasNewRoom = assignIfChanged(shownRoom, status.main.room);
    if (isNewMessage && !status.message.text.empty())
        showMessage(status.message.kind, asSentence(status.message.text));
    else if (fit.isBusy && !before.isBusy)
        showMessage(Message::Kind::note, {});
    else if (hasNewRoom && !fit.isBusy && !before.isBusy && text.isNotEmpty())
        dismiss();

    if (fit.isBusy && !before.isBusy)
        beforeFit = viewModel.scene();
    if (!fit.isBusy && before.isBusy)
    {
        const auto now = viewModel.scene()[before.slot];
        if (now.take != nullptr && now.room != beforeFit[before.slot].room)
            reportFit(now, isNewMessage ? status.message : Message());
        beforeFit = {};
    }
    if (fit.isBusy != before.isBusy || fit.fraction != before.fraction || fit.name != before.name ||
        fit.listening != before.listening)
        layOut();
}

void NotificationPanel::reportFit(const LoadedRoom& fitted, const Message& message)
{
    const auto& score = fitted.room->fidelity.score;
    const auto* warning = firstFinding(fitted.room->findings, Severity::warning);
    juce::StringArray sentences("Fitted " + fromUtf8(fitted.room->info.name) +
                                (score ? ": " + percentText(*score) + " match." : "."));
    if (playsAsRecorded(*fitted.room))
        sentences.add("It plays as recorded.");

    // Only the file reader's notes and the first warning are shown. The fit dialog has the rest.
    for (const auto& finding : fitted.take->measurement.findings)
        sentences.add(asSentence(describe(finding, Audience::window)));
    if (warning != nullptr)
        sentences.add(asSentence(describe(*warning, Audience::window)));
    if (!sentences.joinIntoString(" ").contains(asSentence(message.text)))
        sentences.add(asSentence(message.text));
    showMessage(warning == nullptr ? message.kind : Message::Kind::warning,
                sentences.joinIntoString(" "));
}

void NotificationPanel::showMessage(Message::Kind kindToShow, const juce::String& newText)
{
    kind = kindToShow;
    text = newText.length() > maxMessageLength
               ? newText.substring(0, maxMessageLength) + fromUtf8("…")
               : newText;
    setDescription(text);
    stopTimer();
    if (text.isNotEmpty())
    {
        juce::AccessibilityHandler::postAnnouncement(
            text, juce::AccessibilityHandler::AnnouncementPriority::medium);
        if (kind == Message::Kind::note)
            startTimer(noteBaseMs +
                       noteMsPerCharacter * text.length()); // Longer notes stay longer.
    }
    layOut();
}

void NotificationPanel::dismiss()
{
    showMessage(Message::Kind::note, {});
    if (viewModel.session().status().message.serial == shownSerial)
        // Clearing the message keeps a reopened window from showing it again.
        viewModel.session().post(Message::Kind::note, {});
}

Area NotificationPanel::textArea() const
{
    return getLocalBounds()
        .withLeft(canvasMargin + 28)
        .withRight((more.isVisible() ? more : close).getX() - 8)
        .toFloat();
}

void NotificationPanel::layOut()
{
    auto row = getLocalBounds().reduced(canvasMargin, 5);
    cancel.setBounds(row.withLeft(row.getRight() - 80));
    close.setBounds(row.removeFromRight(28));
    more.setBounds(row.removeFromRight(64).withTrimmedRight(6));

    const auto fits = [this]
    {
        return heightOfParagraph(shownText, textArea().getWidth(), messageStyle) <=
               twoMessageLinesHeight;
    };
    shownText = text;
    more.setVisible(false);
    more.setVisible(!fits());
    while (!fits())
        shownText =
            shownText.substring(0, shownText.length() * 19 / 20 - 1).trimEnd() + fromUtf8("…");

    const auto isProgress = text.isEmpty();
    cancel.setVisible(isProgress);
    close.setVisible(!isProgress);
    setVisible(!isProgress || fit.showsProgress());
    repaint();
}

void NotificationPanel::paint(juce::Graphics& g)
{
    auto area = getLocalBounds().toFloat();
    const auto colour = kind == Message::Kind::error     ? colours::danger
                        : kind == Message::Kind::warning ? colours::warning
                                                         : colours::model;
    drawStatusStrip(g, area, colour.withAlpha(0.6f));
    g.fillAll(colour.withAlpha(0.1f));
    area.removeFromLeft(canvasMargin);
    if (text.isNotEmpty())
    {
        drawIcon(g, kind == Message::Kind::note ? Icon::information : Icon::warning,
                 area.withWidth(18), colour);
        const auto width = textArea().getWidth();
        const auto height = heightOfParagraph(shownText, width, messageStyle);
        drawParagraph(g, shownText, textArea().withSizeKeepingCentre(width, height), messageStyle,
                      colours::text);
        return;
    }

    area.setRight(static_cast<float>(cancel.getX() - 16));
    const auto isListening = fit.listening != Listening::none;
    drawTextLine(g, isListening && fit.fraction == 0 ? "Waiting for sound" : capitalised(fit.stage),
                 area.removeFromRight(200).withTrimmedLeft(16), styles::small, colours::label);
    drawProgress(g, area.removeFromRight(400).withSizeKeepingCentre(400, 5), fit.fraction);
    drawTextLine(g, (isListening ? "Listening to " : "Fitting ") + fromUtf8(fit.name),
                 area.withTrimmedRight(16), {14, true}, colours::text);
}
} // namespace tailfit::ui
