#include "Editor/Panels/ControlPanel.h"

#include "Editor/State/SceneFacts.h"
#include "Editor/Widgets/Availability.h"

namespace tailfit::ui
{
namespace
{
constexpr int knobGroupWidth = 440, controlFooterHeight = 48;
constexpr int rightKnobGroupX = canvasWidth - canvasMargin - knobGroupWidth;
constexpr int knobRowY = 10, knobRowHeight = 104, barRowY = 142, barRowHeight = 50;

/** The meter of Ducking falls by this much a frame, so that it holds between long blocks. */
constexpr float duckMeterFallDb = 1.5f, leastShownDuckDb = 0.05f;
} // namespace

ControlPanel::ControlPanel(ViewModel& owner) : Observer(owner)
{
    using C = Control;
    using Style = Dial::Style;
    addDials({C::preDelay}, Style::knob);
    addChildren(*this, {&preDelaySync});
    addDials({C::size, C::density, C::character, C::width}, Style::knob);
    addDials({C::decay}, Style::largeKnob);
    addDials({C::drift, C::modulation, C::modulationRate, C::duck}, Style::knob);
    addChildren(*this, {&duckOptions, &ducking});
    addDials({C::mix}, Style::knob);
    addChildren(*this, {&lock});
    addDials({C::direct, C::early, C::tail, C::attack, C::gate}, Style::bar);
    addChildren(*this, {&gateSync});
    addDials({C::monoBass}, Style::bar);
    addChildren(*this, {&vary});
    addDials({C::seed}, Style::number);
    addChildren(*this, {&reverse, &freeze, &trueStereo, &input, &output});
    addDials({C::output}, Style::row);

    dial(C::decay).formatValue = [this](float factor)
    { return unitDecaySeconds > 0 ? secondsText(factor * unitDecaySeconds) : ""; };
    dial(C::decay).parseValue = [this](const juce::String& text)
    { return decayFactorFromText(text); };
    dial(C::decay).setTooltip(
        "The decay time at middle frequencies. Pitch and colour stay put. Type "
        "seconds, or a factor such as 2x.");
    dial(C::seed).setTitle("Variation");
    dial(C::seed).setTooltip(
        "Each number is another draw of the same room. Hosts list it as Seed.");
    preDelaySync.onClick = [this] { chooseNote(Control::preDelaySync, preDelaySync); };
    gateSync.onClick = [this] { chooseNote(Control::gateSync, gateSync); };
    ducking.setVisible(false);
    ducking.toFront(false);
    duckOptions.onClick = [this]
    {
        ducking.setVisible(!ducking.isVisible());
        duckOptions.setToggleState(ducking.isVisible(), juce::dontSendNotification);
    };
    trueStereo.onClick = [this]
    {
        chooseFromMenu(Control::trueStereo,
                       {"Off: each side of the input stays on its side",
                        "Tail: the tail surrounds any source",
                        "On: each side is a source of its own"},
                       trueStereo);
    };
    vary.onClick = [this] { randomiseSeed(); };
}

void ControlPanel::addDials(std::initializer_list<Control> controls, Dial::Style style)
{
    for (const auto control : controls)
    {
        dials[control] = std::make_unique<ControlDial>(viewModel, control, style);
        addChildren(*this, {&dial(control)});
    }
}

void ControlPanel::showPeaks(const Peaks& peaks)
{
    input.show(peaks.input);
    output.show(peaks.output);
    duckedDb = std::max({peaks.duckedDb, duckedDb - duckMeterFallDb, 0.0f});
    const auto shownDb = duckedDb < leastShownDuckDb ? 0 : duckedDb;
    dial(Control::duck).showMeter(shownDb);
    ducking.showReduction(shownDb);
}

bool ControlPanel::closeCardUnless(const juce::Component* clicked)
{
    for (const auto* part : std::array<Component*, 3>{&ducking, &duckOptions, &dial(Control::duck)})
        if (clicked == part || part->isParentOf(clicked))
            return false;
    if (!ducking.isVisible() || ducking.isCurrentlyBlockedByAnotherModalComponent())
        return false;
    duckOptions.onClick();
    return true;
}

void ControlPanel::refresh()
{
    refreshDecay();
    disableBecause(vary, whyIneffective(Control::seed, viewModel.status(), viewModel.controls()));
    const auto showSync = [this](Control time, Control sync, FlatButton& button)
    {
        const auto& controls = viewModel.controls();
        button.setToggleState(controls.isOn(sync), juce::dontSendNotification);
        dial(time).setCaption(controls.isOn(sync) ? fromUtf8(infoOf(sync).toText(controls[sync]))
                                                  : "");
    };
    showSync(Control::preDelay, Control::preDelaySync, preDelaySync);
    showSync(Control::gate, Control::gateSync, gateSync);
}

void ControlPanel::refreshDecay()
{
    using C = Control;
    auto unscaled = viewModel.controls();
    for (const auto control : {C::decay, C::gate, C::gateSync})
        unscaled.set(control, infoOf(control).initial);
    const auto unit = viewModel.profiles().heardTime(unscaled, usualBeatsPerMinute);
    unitDecaySeconds = unit.kind == TimeKind::decay ? unit.seconds : 0;

    const auto [seconds, kind] = viewModel.heardTime();
    const auto factor = typeset(fromUtf8(infoOf(C::decay).toText(viewModel.controls()[C::decay])));
    const auto scales =
        whyIneffective(C::decay, viewModel.status(), viewModel.controls()).isEmpty();
    const auto remark = kind == TimeKind::gate ? (scales ? "gated, " + factor : "gated")
                        : scales               ? factor
                                               : "as recorded";
    auto& decay = dial(C::decay);
    decay.setName(kind == TimeKind::length && !scales ? "Length" : "Decay");
    decay.setCaption(seconds > 0 ? secondsText(seconds) : "");
    decay.setRemark(seconds > 0 ? remark : "");
    decay.setDescription(seconds > 0 ? secondsText(seconds) + ", " + remark : "");
}

std::optional<float> ControlPanel::decayFactorFromText(const juce::String& text) const
{
    const auto time = settingInfo("", "s", 0, 1000, 1, ControlScale::linear, "");
    const auto seconds = time.fromText(text.toStdString());
    if (!seconds || unitDecaySeconds <= 0)
        return std::nullopt;
    return static_cast<float>(*seconds / unitDecaySeconds);
}

void ControlPanel::chooseNote(Control sync, juce::Component& button)
{
    juce::StringArray labels;
    for (const auto choice : infoOf(sync).choices)
        labels.add(capitalised(choice).replace("t", " triplet").replace("d", " dotted"));
    chooseFromMenu(sync, labels, button);
}

void ControlPanel::chooseFromMenu(Control control, const juce::StringArray& labels,
                                  juce::Component& button)
{
    const auto valueAt = [step = infoOf(control).step()](int index)
    { return step * static_cast<float>(index); };
    juce::PopupMenu menu;
    for (int index = 0; index < labels.size(); ++index)
        menu.addItem(index + 1, labels[index], true,
                     viewModel.controls()[control] == valueAt(index));
    menu.setLookAndFeel(&getLookAndFeel());
    menu.showMenuAsync(
        juce::PopupMenu::Options().withTargetComponent(button).withStandardItemHeight(26),
        [self = SafePointer(this), control, valueAt](int id)
        {
            if (self != nullptr && id > 0)
                self->viewModel.set(control, valueAt(id - 1));
        });
}

void ControlPanel::randomiseSeed()
{
    const auto numSeeds = static_cast<int>(infoOf(Control::seed).maximum) + 1;
    const auto present = static_cast<int>(viewModel.controls()[Control::seed]);
    const auto other = (present + 1 + juce::Random().nextInt(numSeeds - 1)) % numSeeds;
    viewModel.set(Control::seed, static_cast<float>(other));
}

void ControlPanel::placeRow(std::initializer_list<Control> controls, juce::Rectangle<int> row,
                            int gap)
{
    const auto pitch = (row.getWidth() + gap) / static_cast<int>(controls.size());
    for (const auto control : controls)
        dial(control).setBounds(row.removeFromLeft(pitch).withWidth(pitch - gap));
}

void ControlPanel::resized()
{
    using C = Control;
    const juce::Rectangle knobs(canvasMargin, knobRowY, knobGroupWidth, knobRowHeight);
    placeRow({C::preDelay, C::size, C::density, C::character, C::width}, knobs, 0);
    placeRow({C::drift, C::modulation, C::modulationRate, C::duck, C::mix},
             knobs.withX(rightKnobGroupX), 0);
    dial(C::decay).setBounds(canvasWidth / 2 - 84, 10, 168, 190);
    preDelaySync.setBounds(dial(C::preDelay).getX() - 14, knobRowY + 2, 24, 24);
    lock.setBounds(dial(C::mix).getRight() - 10, knobRowY + 2, 24, 24);

    auto bars = knobs.withY(barRowY).withHeight(barRowHeight).expanded(4, 0);
    placeRow({C::direct, C::early, C::tail}, bars, 14);
    placeRow({C::attack, C::gate, C::monoBass}, bars.withX(rightKnobGroupX - 4), 14);
    gateSync.setBounds(dial(C::gate).getRight() - 26, barRowY + 6, 24, 24);
    duckOptions.setBounds(dial(C::duck).getRight() - 18, knobRowY + 66, 20, 20);
    ducking.setBounds(rightKnobGroupX - 6, barRowY - 24, knobGroupWidth + 12, 78);

    auto footer = getLocalBounds().removeFromBottom(controlFooterHeight).reduced(canvasMargin, 9);
    freeze.setBounds(footer.withSizeKeepingCentre(112, footer.getHeight()));
    reverse.setBounds(freeze.getBounds().translated(-120, 0));
    trueStereo.setBounds(freeze.getBounds().translated(120, 0));
    vary.setBounds(footer.removeFromLeft(88));
    dial(C::seed).setBounds(footer.removeFromLeft(156).withTrimmedLeft(10));
    dial(C::output).setBounds(footer.removeFromRight(126).expanded(0, 1).translated(4, 0));
    output.setBounds(footer.removeFromRight(112).withTrimmedRight(12));
    input.setBounds(footer.removeFromRight(102).withTrimmedRight(12));
}

void ControlPanel::paint(juce::Graphics& g)
{
    auto area = getLocalBounds().toFloat();
    const auto footer = area.removeFromBottom(controlFooterHeight);
    g.setGradientFill(juce::ColourGradient::vertical(colours::panelLight, colours::panel, area));
    g.fillRect(area);
    g.setColour(colours::panel.darker(0.22f));
    g.fillRect(footer);
    g.setColour(colours::outline.withAlpha(0.7f));
    g.fillRect(area.withHeight(1));

    const auto heading = [&](const char* text, Control first, Control last)
    {
        const auto span = dial(first).getBounds().getUnion(dial(last).getBounds()).toFloat();
        drawHeading(g, text, span.reduced(4, 0).withY(barRowY - 18).withHeight(16));
    };
    heading("Levels", Control::direct, Control::tail);
    heading("Envelope", Control::attack, Control::gate);
    heading("Stereo", Control::monoBass, Control::monoBass);
}
} // namespace tailfit::ui
