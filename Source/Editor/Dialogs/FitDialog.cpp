#include "Editor/Dialogs/FitDialog.h"

#include "Editor/Widgets/Availability.h"
#include "Editor/Widgets/Axes.h"
#include "Match/MatchRoom.h"
#include "Wording/FindingText.h"

namespace tailfit::ui
{
namespace
{
/** A lower match is shown in the warning colour. */
constexpr double goodFidelityScore = 0.8;

/** Draws a row of a table with a column for each band, and removes it from the area. */
template <typename Bands, typename TextOf>
void paintBandRow(juce::Graphics& g, Area& area, const Bands& bands, const juce::String& name,
                  juce::Colour colour, const TextOf& textOf)
{
    auto row = area.removeFromTop(22);
    drawTextLine(g, name, row.removeFromLeft(150), styles::small, colours::label);
    const auto columnWidth = row.getWidth() / static_cast<float>(bands.size());
    for (const auto& band : bands)
        drawTextLine(g, textOf(band), row.removeFromLeft(columnWidth), styles::small, colour,
                     juce::Justification::centredRight);
    g.setColour(colours::grid);
    g.fillRect(area.withHeight(1));
}

juce::String giveOrTakeText(const Interval& db)
{
    return numberText(db.value, 1) + fromUtf8(" ± ") + numberText(db.high - db.value, 1);
}
} // namespace

FitDialog::FitDialog(ViewModel& owner) : Dialog("Fit", 780, 510), Observer(owner)
{
    // The choices are in the order of the enum.
    keep.add("Auto", "A model where one suits the file, and else all of the recording.");
    keep.add("Nothing", "Draws the first reflections too. The preset then holds no samples.");
    keep.add("Early", "Keeps the first 100 ms as recorded, and draws the rest.");
    keep.add("All", "Plays the whole recording. A room's noise gives way to a drawn tail.");
    method.add("Subband", "Fits each band by itself. Quick, and right for every room.");
    method.add("Exact", "Aknin and Badeau's full-band estimator. Slow, and meant for short rooms.");
    keep.onChoice = method.onChoice = [this](int) { applyOptions(); };
    layout.onChange = [this] { applyOptions(); };

    remarks.setTitle("Notes and warnings");
    remarks.setMultiLine(true);
    remarks.setReadOnly(true);
    remarks.setCaretVisible(false);
    remarks.setScrollBarThickness(8);
    remarks.setFont(fontOf(styles::small));
    remarks.setLineSpacing(1.25f);
    remarks.setIndents(0, 0);
    remarks.setBorder({});
    remarks.onEscapeKey = [this] { close(); };
    addChildren(*this, {&keep, &method, &layout, &remarks});
}

void FitDialog::opened()
{
    loaded = viewModel.status().main;
    showRoom();
}

void FitDialog::refresh()
{
    if (!isVisible())
        return;

    // After a fit that failed or was cancelled, the options go back to those of the room.
    const auto& status = viewModel.status();
    const auto hasEnded = assignIfChanged(wasBusy, status.fit.isBusy) && !wasBusy;
    if (hasEnded || loaded.room != status.main.room)
        opened();
}

void FitDialog::listLayouts()
{
    layouts = {std::nullopt};
    layout.clear(juce::dontSendNotification);
    const auto isGuess = loaded.room != nullptr && !loaded.source.layout;
    const auto name = loaded.room ? layoutText(loaded.room->model().layout) : "";
    layout.addItem(loaded.take ? "Automatic" + (isGuess ? ": " + name : "") : name + " ", 1);
    for (const auto& row : layoutTable())
    {
        const auto& candidate = row.layout;
        if (loaded.take &&
            (numChannelsOf(candidate) == loaded.take->measurement.response.signal.numChannels() ||
             candidate == Layout::discrete))
        {
            layouts.emplace_back(candidate);
            layout.addItem(layoutText(candidate), static_cast<int>(layouts.size()));
        }
    }
    const auto chosen = std::ranges::find(layouts, loaded.source.layout);
    layout.select(chosen == layouts.end() ? 0 : static_cast<int>(chosen - layouts.begin()));
    disableBecause(layout, loaded.take ? "" : "Changing the layout needs the measurement's file.");
}

void FitDialog::showRoom()
{
    const auto options = viewModel.fitOptions();
    keep.select(static_cast<int>(options.keep));
    method.select(options.method == FitMethod::exact ? 1 : 0);
    listLayouts();

    remarks.clear();
    const auto add = [this](const std::vector<std::string>& sentences, juce::Colour colour)
    {
        remarks.setColour(juce::TextEditor::textColourId, colour);
        for (const auto& sentence : sentences)
            remarks.insertTextAtCaret((remarks.isEmpty() ? "" : "\n") + asSentence(sentence));
    };
    if (loaded.room != nullptr)
    {
        add(describe(loaded.room->findings, Severity::warning, Audience::window), colours::warning);
        add(describe(loaded.room->findings, Severity::note, Audience::window), colours::label);
    }
    if (remarks.isEmpty())
        add({"None"}, colours::hint);
    remarks.moveCaretToTop(false);
    repaint();
}

void FitDialog::applyOptions()
{
    const ImportOptions options{static_cast<Keep>(std::max(keep.selected(), 0)),
                                method.selected() == 1 ? FitMethod::exact : FitMethod::subband};
    if (loaded.take == nullptr)
        return viewModel.setFitOptions(options);

    viewModel.session().refit(
        options, layouts[static_cast<size_t>(std::max(layout.getSelectedItemIndex(), 0))]);
    viewModel.noteFitStarted();
}

void FitDialog::layOutBody()
{
    auto area = body();
    auto options = area.removeFromBottom(62).withHeight(34);
    keep.setBounds(options.removeFromLeft(320).withTrimmedRight(20));
    method.setBounds(options.removeFromLeft(190).withTrimmedRight(20));
    layout.setBounds(options);
    remarks.setBounds(area.withTrimmedTop(230).withTrimmedBottom(34));
}

void FitDialog::paintTable(juce::Graphics& g, Area area) const
{
    using Value = std::optional<double> BandFidelity::*;
    const auto paintRow = [&](const char* name, juce::Colour colour, const auto& textOf)
    { paintBandRow(g, area, loaded.room->fidelity.bands, name, colour, textOf); };
    const auto number = [](Value value, int decimals)
    {
        return [=](const BandFidelity& band)
        { return band.*value ? numberText(*(band.*value), decimals) : fromUtf8("–"); };
    };

    paintRow("Octave (Hz)", colours::hint, [](const auto& band) { return shortHzText(band.hz); });
    paintRow("Measured T30 (s)", colours::measured, number(&BandFidelity::measuredT30Seconds, 2));
    paintRow("Drawn T30 (s)", colours::model, number(&BandFidelity::drawnT30Seconds, 2));
    paintRow("Clarity error (dB)", colours::text, number(&BandFidelity::c80ErrorDb, 1));
    paintRow("Level error (dB)", colours::text, number(&BandFidelity::levelErrorDb, 1));
    paintRow("Above the noise (dB)", colours::text, number(&BandFidelity::rangeDb, 0));
}

void FitDialog::paintEstimate(juce::Graphics& g, Area area) const
{
    const auto& estimate = *loaded.room->estimate();
    const auto paintRow = [&](const char* name, juce::Colour colour, const auto& textOf)
    { paintBandRow(g, area, estimate.bands, name, colour, textOf); };

    paintRow("Band (Hz)", colours::hint, [](const auto& band) { return numberText(band.hz, 0); });
    paintRow("T30 (s)", colours::model,
             [](const auto& band) { return numberText(band.t30Seconds.value, 2); });
    paintRow("Its range (s)", colours::measured,
             [](const auto& band)
             {
                 return numberText(band.t30Seconds.low, 2) + fromUtf8("–") +
                        numberText(band.t30Seconds.high, 2);
             });
    paintRow("Clarity, C50 (dB)", colours::text,
             [](const auto& band) { return giveOrTakeText(band.c50Db); });
    paintRow("Direct ratio (dB)", colours::text,
             [](const auto& band) { return giveOrTakeText(band.directRatioDb); });
    paintRow("Evidence", colours::label,
             [](const auto& band) { return band.isExcited ? "heard" : "continued"; });
}

void FitDialog::paintBody(juce::Graphics& g)
{
    for (const auto* option : std::initializer_list<const Component*>{&keep, &method, &layout})
        drawNameAbove(g, *option);
    drawHeading(g, remarks.getTitle(),
                remarks.getBounds().translated(0, -24).withHeight(16).toFloat());

    auto area = body().toFloat();
    drawTextLine(g,
                 loaded.take ? "A change fits the measurement again, while the audio plays on."
                             : "This room has no measurement at hand. The options apply to the "
                               "next file that you open.",
                 area.removeFromBottom(18), styles::small, colours::hint);
    if (loaded.room == nullptr)
        return;

    const auto& fidelity = loaded.room->fidelity;
    auto top = area.removeFromTop(46);
    if (fidelity.score)
        drawTextLine(g, percentText(*fidelity.score), top.removeFromLeft(104), {36, true},
                     *fidelity.score >= goodFidelityScore ? colours::good : colours::warning);
    const auto isBlind = loaded.room->estimate() != nullptr;
    if (isBlind)
    {
        const auto confidence = confidenceOf(*loaded.room->estimate());
        drawTextLine(g, capitalised(confidenceName(confidence)), top.removeFromLeft(104),
                     {36, true}, confidence == Confidence::low ? colours::warning : colours::good);
    }
    drawTextLine(g,
                 dotted({fromUtf8(loaded.room->info.name), layoutText(loaded.room->model().layout),
                         rateText(loaded.room->model().sampleRate)}),
                 top.removeFromTop(24), styles::strong, colours::text);
    drawTextLine(g,
                 fidelity.score ? "The share of decay times, clarity and levels within one "
                                  "just-noticeable difference, less any fault named below."
                 : playsAsRecorded(*loaded.room)
                     ? "It plays as recorded, so there is no match to measure."
                 : isBlind ? "The confidence of a room that was matched from a recording. Each "
                             "range holds the truth " +
                                 percentText(estimateConfidence) + " of the time."
                           : "There is no measurement that this room was matched against.",
                 top, styles::small, colours::label);
    if (isBlind)
        paintEstimate(g, area.withTrimmedTop(12));
    else if (!fidelity.bands.empty() && !playsAsRecorded(*loaded.room))
        paintTable(g, area.withTrimmedTop(12));
}
} // namespace tailfit::ui
