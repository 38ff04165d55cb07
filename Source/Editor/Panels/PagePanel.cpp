#include "Editor/Panels/PagePanel.h"

#include "Editor/State/SceneFacts.h"
#include "Editor/Widgets/Availability.h"
#include "Match/MatchRoom.h"
#include "Match/Tone.h"
#include "Playback/Placement.h"
#include "Playback/Tone.h"

namespace tailfit::ui
{
namespace
{
constexpr int tabRowHeight = 52, decayBarHeight = 48;

juce::String fitButtonText(const Room* room)
{
    if (room != nullptr && room->estimate() != nullptr)
        return "Confidence: " + fromUtf8(confidenceName(confidenceOf(*room->estimate())));
    if (room != nullptr && playsAsRecorded(*room))
        return "Plays as recorded";
    return room != nullptr && room->fidelity.score
               ? "Fit: " + percentText(*room->fidelity.score) + " match"
               : "Fit options";
}
} // namespace

PagePanel::PagePanel(ViewModel& owner, PresetLibrary& library)
    : Observer(owner), morph(owner, library)
{
    setTitle("Display");
    tabs.add("Decay", "Decay time against frequency, with nodes to shape it.");
    tabs.add("Envelope", "Level against time: pre-delay, attack, early, tail, gate and reverse.");
    tabs.add("Equaliser", "The level of the reverb against frequency: bands, cuts and tilt.");
    tabs.add("Stage", "Move the source nearer, further, left or right.");
    tabs.add("Microphones", "Hear the room through virtual microphones.");
    tabs.add("Morph", "Move between two rooms.");
    tabs.add("Design", "Make a room from its dimensions and materials.");
    tabs.add("Match", "Find a room from a recording that was made in it, or from the input.");
    tabs.add("Analysis", "Spectrograms and decays of the measurement and the draw.");
    tabs.onChoice = [this](int index)
    {
        chosenPage = tabOrder[static_cast<size_t>(index)];
        show(chosenPage);
        viewModel.setSetting("page", static_cast<int>(chosenPage));
    };

    compareSwitch.add("Model", "Plays a noise-free draw from the model.");
    compareSwitch.add("Measurement", fromUtf8(infoOf(Control::compare).help))
        .setAccent(colours::measured);
    compareSwitch.onChoice = [this](int index) { chooseCompare(index == 1); };
    fit.setTitle("Fit");
    fit.setAccent(colours::warning);
    fit.onClick = [this] { onShowFit(); };
    morph.onBrowse = [this](Slot slot) { onBrowse(slot); };

    addChildren(*this, {&tabs, &fit, &compareSwitch, &decay, &envelope, &equaliser, &stage,
                        &microphones, &morph, &match, &roomTone, &design, &analysis});
    chosenPage = static_cast<Page>(
        std::clamp(viewModel.setting("page", 0), 0, static_cast<int>(Page::envelope)));
    show(chosenPage);
}

void PagePanel::followRoom()
{
    const auto& controls = viewModel.controls();
    if (!assignIfChanged(shownRoom, viewModel.status().main.room) || shownRoom == nullptr)
        return;

    const auto isShapedInTime = playsAsRecorded(*shownRoom) || controls.isOn(Control::gate) ||
                                controls.isOn(Control::gateSync) || controls.isOn(Control::reverse);
    if (assignIfChanged(prefersEnvelope, isShapedInTime) && chosenPage == Page::decay)
        show(prefersEnvelope ? Page::envelope : Page::decay);
}

void PagePanel::show(Page page)
{
    shownPage = page;
    tabs.select(static_cast<int>(std::ranges::find(tabOrder, page) - tabOrder.begin()));
    decay.setVisible(page == Page::decay || page == Page::morph || page == Page::match);
    match.setVisible(page == Page::match);
    envelope.setVisible(page == Page::envelope);
    equaliser.setVisible(page == Page::equaliser);
    stage.setVisible(page == Page::stage);
    analysis.setVisible(page == Page::analysis);
    microphones.setVisible(page == Page::microphones);
    morph.setVisible(page == Page::morph);
    design.setVisible(page == Page::design);
    resized();
}

bool PagePanel::changesSound(Page page) const
{
    const auto& status = viewModel.status();
    const auto& controls = viewModel.controls();
    switch (page)
    {
    case Page::decay:
        for (size_t node = 0; node < numCurveNodes; ++node)
            if (controls[curveFactor(node)] != 1)
                return true;
        break;
    case Page::envelope:
        return controls.isOn(Control::gate) || controls.isOn(Control::gateSync) ||
               controls.isOn(Control::reverse) || controls[Control::attack] > 0;
    case Page::equaliser:
        return changesTone(controls);
    case Page::stage:
        return movesSource(controls);
    case Page::microphones:
        return usesMicrophones(status, controls);
    case Page::morph:
        return isMorphing(status, controls);
    case Page::design:
        return status.main.room != nullptr && status.main.room->recipe() != nullptr;
    case Page::match:
        return status.main.room != nullptr && status.main.room->location &&
               (hasMatchedTone(*status.main.room) || controls.isOn(Control::roomTone));
    case Page::analysis:
        break;
    }
    return false;
}

void PagePanel::chooseCompare(bool shouldCompare)
{
    if (shouldCompare && !viewModel.status().main.take)
        viewModel.session().post(Message::Kind::note, viewModel.status().whyNoCompare());
    else
        viewModel.set(Control::compare, shouldCompare ? 1.0f : 0.0f);
    refresh();
}

void PagePanel::refresh()
{
    const auto& status = viewModel.status();
    compareSwitch.select(viewModel.isComparing() ? 1 : 0);
    followRoom();
    resized();
    compareSwitch.setAlpha(status.main.take ? 1.0f : 0.5f);
    setReason(compareSwitch.button(1), fromUtf8(status.whyNoCompare()));
    for (size_t tab = 0; tab < tabOrder.size(); ++tab)
        tabs.button(static_cast<int>(tab)).setMarked(changesSound(tabOrder[tab]));

    const auto& room = status.main.room;
    const auto hasWarnings =
        room != nullptr && firstFinding(room->findings, Severity::warning) != nullptr;
    fit.setButtonText(fitButtonText(room.get()));
    fit.setIcon(hasWarnings ? Icon::warning : Icon::sliders);
    fit.setToggleState(hasWarnings, juce::dontSendNotification);
    if (assignIfChanged(isBypassed, viewModel.controls().isOn(Control::bypass)))
        repaint();
}

void PagePanel::resized()
{
    // The row has space for either the switch or the match's Room tone.
    const auto& loaded = viewModel.status().main;
    const auto canCompare = (loaded.take || !loaded.source.files.empty()) && loaded.room &&
                            !std::holds_alternative<Sampled>(loaded.room->sound);
    compareSwitch.setVisible(viewModel.isComparing() || (canCompare && shownPage != Page::match));
    roomTone.setVisible(shownPage == Page::match && !compareSwitch.isVisible());

    auto area = getLocalBounds();
    if (area.isEmpty())
        return;
    auto row = area.removeFromTop(tabRowHeight).reduced(canvasMargin, 10);
    tabs.setBounds(row.removeFromLeft(tabs.idealWidth()));
    if (compareSwitch.isVisible())
        compareSwitch.setBounds(
            row.removeFromRight(compareSwitch.idealWidth() + 10).withTrimmedLeft(10));
    fit.setBounds(row.removeFromRight(160).reduced(0, 1));
    roomTone.setBounds(row.reduced(24, 0));

    for (auto* page : std::initializer_list<Component*>{&envelope, &equaliser, &stage, &microphones,
                                                        &design, &analysis})
        page->setBounds(area);
    morph.setBounds(area.withTop(area.getBottom() - decayBarHeight));
    match.setBounds(morph.getBounds());
    decay.setBounds(
        area.withTrimmedBottom(morph.isVisible() || match.isVisible() ? decayBarHeight : 0));
}

void PagePanel::paint(juce::Graphics& g)
{
    const auto area = getLocalBounds().toFloat();
    g.setGradientFill(juce::ColourGradient::vertical(colours::display, colours::displayGlow, area));
    g.fillRect(area);
}

void PagePanel::paintOverChildren(juce::Graphics& g)
{
    if (!isBypassed)
        return;
    g.fillAll(colours::display.withAlpha(0.55f));
    const auto label = getLocalBounds().toFloat().withSizeKeepingCentre(132, 40);
    drawCard(g, label, colours::warning.withAlpha(0.6f));
    drawTextLine(g, "Bypassed", label, styles::strong, colours::warning,
                 juce::Justification::centred);
}
} // namespace tailfit::ui
