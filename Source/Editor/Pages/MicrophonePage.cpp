#include "Editor/Pages/MicrophonePage.h"

#include "Editor/State/SceneFacts.h"
#include "Editor/Widgets/Availability.h"
#include "Editor/Widgets/Axes.h"

namespace tailfit::ui
{
namespace
{
struct MicrophoneChoice
{
    const char *name, *help;
};

/** These are in the order of the choices of Control::mics. */
constexpr std::array<MicrophoneChoice, 5> microphoneChoices{{
    {"Room's own", "The room as its own microphones heard it. Turn a knob, or choose a pair, to "
                   "hear it through microphones that were never there."},
    {"Custom", "Any pair, from spaced omnis to crossed figures of eight. More spacing widens the "
               "reverb down into the bass."},
    {"XY", "Two cardioids in one spot. A narrow, stable picture that folds down to mono well."},
    {"ORTF", "Two cardioids, a head's width apart. Wide in the highs and solid in the lows."},
    {"Blumlein", "Two crossed figures of eight in one spot. Wide at every frequency."},
}};

constexpr std::array<std::pair<const char*, float>, 3> namedPatterns{
    {{"Omni", 0.0f}, {"Cardioid", 0.5f}, {"Eight", 1.0f}}};

juce::String nameOfPattern(float pattern)
{
    for (const auto& [name, value] : namedPatterns)
        if (value == pattern)
            return name;
    return {};
}

std::optional<float> patternNamed(const juce::String& text)
{
    for (const auto& [name, value] : namedPatterns)
        if (text.trim().equalsIgnoreCase(name))
            return value;
    return std::nullopt;
}

/** Returns the polar plot of a first-order microphone, from omnidirectional (pattern 0) to figure
    of eight (pattern 1). */
juce::Path polarPattern(double pattern, float radius)
{
    std::vector<PointF> vertices;
    for (int degrees = 0; degrees < 360; degrees += 3)
    {
        const auto radians = juce::degreesToRadians(static_cast<float>(degrees));
        const auto gain = std::abs(1 - pattern + pattern * std::cos(radians));
        vertices.push_back(
            PointF().getPointOnCircumference(radius * static_cast<float>(gain), radians));
    }
    auto path = pathThrough(vertices);
    path.closeSubPath();
    return path;
}
} // namespace

MicrophonePage::MicrophonePage(ViewModel& owner) : Observer(owner)
{
    setTitle("Virtual microphones");
    for (const auto& [name, help] : microphoneChoices)
        choice.add(name, help);
    choice.onChoice = [this](int index)
    { viewModel.set(Control::mics, static_cast<float>(index)); };

    pattern.formatValue = nameOfPattern;
    pattern.parseValue = patternNamed;
    addChildren(*this, {&choice, &spacing, &angle, &pattern, &turn, &tilt});
    for (auto* dial : std::initializer_list<Dial*>{&spacing, &angle, &pattern, &turn, &tilt})
        dial->setName(
            capitalised(dial->getTitle().fromFirstOccurrenceOf(" ", false, false).toStdString()));
    for (auto* dial : {&spacing, &angle, &pattern})
    {
        connectGestures(*dial, viewModel);
        dial->onEdit = [this](float) { editCustomPair(); };
    }
}

void MicrophonePage::editCustomPair()
{
    // Each set() refreshes the dials, so all three values are read before any is set.
    for (const auto& [control, value] : {std::pair{Control::micSpacing, spacing.value()},
                                         {Control::micAngle, angle.value()},
                                         {Control::micPattern, pattern.value()},
                                         {Control::mics, customMicrophones}})
        if (viewModel.controls()[control] != value)
            viewModel.set(control, value);
}

void MicrophonePage::refresh()
{
    const auto& controls = viewModel.controls();
    const auto chosen = pickupFor(Layout::stereo, controls).microphones;
    const auto pair = chosen.value_or(MicrophonePair{
        controls[Control::micSpacing], controls[Control::micAngle], controls[Control::micPattern]});
    choice.select(static_cast<int>(controls[Control::mics]));
    spacing.show(static_cast<float>(pair.spacingMetres));
    angle.show(static_cast<float>(pair.angleDegrees));
    pattern.show(static_cast<float>(pair.pattern));
    for (const auto& [dial, control] : {std::pair{&spacing, Control::micSpacing},
                                        {&angle, Control::micAngle},
                                        {&pattern, Control::micPattern}})
        dial->dimBecause(whyIneffective(control, viewModel.status(), controls));
    setReason(choice, whyIneffective(Control::mics, viewModel.status(), controls));

    const auto& room = viewModel.status().main.room;
    const auto isDirectional = room != nullptr && !(room->model().field.octaves.empty() &&
                                                    room->model().field.arrivals.empty());
    if (assignIfChanged(hasDirections, isDirectional) ||
        !shown.agrees(controls, ControlStage::draw))
        repaint();
    shown = controls;
}

void MicrophonePage::resized()
{
    choice.setBounds(560, 26, 480, 34);
    juce::Rectangle knob(552, 150, 99, 104);
    for (auto* dial : std::initializer_list<Dial*>{&spacing, &angle, &pattern, &turn, &tilt})
        dial->setBounds(std::exchange(knob, knob.translated(knob.getWidth(), 0)));
}

void MicrophonePage::paintPolarPatterns(juce::Graphics& g, Area area) const
{
    const auto centre = area.getCentre();
    const auto radius = area.getHeight() / 2;
    g.setColour(colours::grid);
    for (const auto share : {1.0f, 0.75f, 0.5f, 0.25f})
        g.drawEllipse(squareAround(centre, share * radius), 1);
    for (int degrees = 0; degrees < 360; degrees += 30)
        g.drawLine({centre, centre.getPointOnCircumference(
                                radius, juce::degreesToRadians(static_cast<float>(degrees)))});
    drawTextLine(g, "Front", area.withY(area.getY() - 20).withHeight(18), styles::axis,
                 colours::hint, juce::Justification::centred);

    const auto isOn = shown.isOn(Control::mics);
    const auto halfSpacing = 0.4f * radius * spacing.value() / (spacing.value() + 0.4f);
    for (const auto side : {-1.0f, 1.0f})
    {
        const auto placed =
            juce::AffineTransform::rotation(juce::degreesToRadians(side * angle.value() / 2))
                .translated(side * halfSpacing, 0)
                .rotated(juce::degreesToRadians(-shown[Control::micTurn]))
                .translated(centre);
        const auto colour = !isOn      ? colours::hint
                            : side < 0 ? colours::modelLow
                                       : colours::modelHigh;
        auto lobes = polarPattern(pattern.value(), 0.96f * radius - halfSpacing);
        lobes.applyTransform(placed);
        g.setColour(colour.withAlpha(0.1f));
        g.fillPath(lobes);
        strokeWithGlow(g, lobes, colour.withAlpha(isOn ? 1.0f : 0.5f), 1.8f);

        juce::Path body;
        body.addEllipse(squareAround({}, 4.5f));
        body.addRectangle(-0.75f, -0.45f * (radius - halfSpacing), 1.5f,
                          0.45f * (radius - halfSpacing));
        g.setColour(colour);
        g.fillPath(body, placed);
        drawTextLine(
            g, side < 0 ? "L" : "R",
            squareAround(PointF(0, -0.6f * (radius - halfSpacing)).transformedBy(placed), 10),
            styles::strong, colour, juce::Justification::centred);
    }
}

void MicrophonePage::paint(juce::Graphics& g)
{
    paintPolarPatterns(g, {140, 30, 300, 300});
    drawParagraph(g, microphoneChoices[static_cast<size_t>(shown[Control::mics])].help,
                  {562, 78, 476, 60}, styles::body, colours::label);
    drawParagraph(g,
                  hasDirections ? "This room knows where its sound comes from, so turning and "
                                  "tilting the pair changes the reflections and the decay."
                                : "This room's sound comes evenly from all sides. Turn and Tilt "
                                  "matter most in B-format measurements and designed rooms.",
                  {562, 282, 476, 50}, styles::small, colours::hint);
}
} // namespace tailfit::ui
