#include "Editor/Pages/MicrophonePage.h"

#include "Editor/State/SceneFacts.h"
#include "Editor/Widgets/Availability.h"
#include "Editor/Widgets/Axes.h"
#include "Playback/HeadRequest.h"

namespace tailfit::ui
{
namespace
{
struct MicrophoneChoice
{
    const char *name, *help;
};

/** These are in the order of the choices of Control::mics. The last is Control::binaural. */
constexpr std::array<MicrophoneChoice, 6> microphoneChoices{{
    {"Room's own", "The room as its own microphones heard it. Turn a knob, or choose a pair, to "
                   "hear it through microphones that were never there."},
    {"Custom", "Any pair, from spaced omnis to crossed figures of eight. More spacing widens the "
               "reverb down into the bass."},
    {"XY", "Two cardioids in one spot. A narrow, stable picture that folds down to mono well."},
    {"ORTF", "Two cardioids, a head's width apart. Wide in the highs and solid in the lows."},
    {"Blumlein", "Two crossed figures of eight in one spot. Wide at every frequency."},
    {"Binaural", "Two ears, for headphones. To stand in the room, set Mix to 100 % and Direct to "
                 "0 dB. It stays on while you try other rooms."},
}};
constexpr int binauralChoice = microphoneChoices.size() - 1;

int choiceIn(const Controls& controls)
{
    return controls.isOn(Control::binaural) ? binauralChoice
                                            : static_cast<int>(controls[Control::mics]);
}

juce::String describeHead(const Status& status, const Controls& controls)
{
    if (!controls.isOn(Control::binaural) || status.main.room == nullptr)
        return {};
    const auto request = requestFor({status.main, status.partner, controls});
    if (!status.busNeedsHead && !rendersHead(request))
        return "This room's own dummy head";
    return status.head ? fromUtf8(status.head->name) : "MIT KEMAR dummy head";
}

const char* turningHint(bool isHead, bool hasDirections)
{
    if (isHead)
        return hasDirections ? "This room knows where its sound comes from, so the source and the "
                               "reflections stay in their places as the head turns."
                             : "The source stands in front, and stays there as the head turns.";
    return hasDirections ? "This room knows where its sound comes from, so turning and tilting "
                           "change the reflections and the decay."
                         : "This room's sound comes evenly from all sides. Turn and Tilt matter "
                           "most in B-format measurements and designed rooms.";
}

void paintGrid(juce::Graphics& g, Area area)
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
}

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
    choice.onChoice = [this](int index) { choose(index); };
    loadHead.onClick = [this] { chooseHeadFile(); };
    builtIn.onClick = [this] { viewModel.session().useBuiltInHead(); };

    pattern.formatValue = nameOfPattern;
    pattern.parseValue = patternNamed;
    addChildren(*this, {&choice, &spacing, &angle, &pattern, &loadHead, &builtIn, &turn, &tilt});
    for (auto* dial : std::initializer_list<Dial*>{&spacing, &angle, &pattern, &turn, &tilt})
        dial->setName(
            capitalised(dial->getTitle().fromFirstOccurrenceOf(" ", false, false).toStdString()));
    for (auto* dial : {&spacing, &angle, &pattern})
    {
        connectGestures(*dial, viewModel);
        dial->onEdit = [this](float) { editCustomPair(); };
    }
}

void MicrophonePage::choose(int index)
{
    if (viewModel.status().busNeedsHead)
        return choice.select(binauralChoice);

    const auto isHead = index == binauralChoice;
    viewModel.beginGesture();
    if (!isHead)
        viewModel.set(Control::mics, static_cast<float>(index));
    if (isHead != viewModel.controls().isOn(Control::binaural))
        viewModel.set(Control::binaural, isHead ? 1 : 0);
    viewModel.endGesture();
}

void MicrophonePage::chooseHeadFile()
{
    dialog.open("Open a head", "*.sofa",
                [this](const juce::StringArray& paths)
                {
                    viewModel.session().loadHead(toPath(juce::File(paths[0])));
                    viewModel.noteFitStarted();
                });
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
    const auto& status = viewModel.status();
    const auto controls = controlsOnBus(status, viewModel.controls());
    const auto isHead = controls.isOn(Control::binaural);
    const auto chosen = pickupFor(Layout::stereo, controls).microphones;
    const auto pair = chosen.value_or(MicrophonePair{
        controls[Control::micSpacing], controls[Control::micAngle], controls[Control::micPattern]});
    choice.select(choiceIn(controls));
    spacing.show(static_cast<float>(pair.spacingMetres));
    angle.show(static_cast<float>(pair.angleDegrees));
    pattern.show(static_cast<float>(pair.pattern));
    for (const auto& [dial, control] : {std::pair{&spacing, Control::micSpacing},
                                        {&angle, Control::micAngle},
                                        {&pattern, Control::micPattern}})
    {
        dial->dimBecause(whyIneffective(control, status, controls));
        dial->setVisible(!isHead);
    }
    loadHead.setVisible(isHead);
    builtIn.setVisible(isHead && status.head != nullptr);

    const auto whyNoPair =
        whyIneffective(Control::mics, status, Controls(controls).set(Control::binaural, 0));
    for (int index = 1; index < binauralChoice; ++index)
        setReason(choice.button(index), whyNoPair);
    setReason(choice.button(binauralChoice), whyIneffective(Control::binaural, status, controls));
    if (assignIfChanged(headText, describeHead(status, controls)))
        repaint();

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
    loadHead.setBounds(562, 198, 120, 32);
    builtIn.setBounds(690, 198, 130, 32);
    juce::Rectangle knob(552, 150, 99, 104);
    for (auto* dial : std::initializer_list<Dial*>{&spacing, &angle, &pattern, &turn, &tilt})
        dial->setBounds(std::exchange(knob, knob.translated(knob.getWidth(), 0)));
}

void MicrophonePage::paintPolarPatterns(juce::Graphics& g, Area area) const
{
    const auto centre = area.getCentre();
    const auto radius = area.getHeight() / 2;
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

void MicrophonePage::paintHead(juce::Graphics& g, Area area) const
{
    const auto size = 0.2f * area.getHeight();
    const auto placed = juce::AffineTransform::scale(size)
                            .rotated(juce::degreesToRadians(-shown[Control::micTurn]))
                            .translated(area.getCentre());
    juce::Path outline;
    outline.addCentredArc(0, 0, 0.82f, 1, 0, 0.2f, juce::MathConstants<float>::twoPi - 0.2f, true);
    outline.lineTo(0, -1.22f);
    outline.closeSubPath();
    outline.applyTransform(placed);
    g.setColour(colours::display);
    g.fillPath(outline);
    strokeWithGlow(g, outline, colours::label, 1.8f);

    for (const auto side : {-1.0f, 1.0f})
    {
        const auto colour = side < 0 ? colours::modelLow : colours::modelHigh;
        juce::Path ear;
        ear.addEllipse(side * 0.9f - 0.09f, -0.24f, 0.18f, 0.48f);
        g.setColour(colour);
        g.fillPath(ear, placed);
        drawTextLine(g, side < 0 ? "L" : "R",
                     squareAround(PointF(side * 1.45f, 0).transformedBy(placed), 10),
                     styles::strong, colour, juce::Justification::centred);
    }
    drawTextLine(g, headText, {562, 166, 280, 22}, styles::strong, colours::label,
                 juce::Justification::centredLeft);
}

void MicrophonePage::paint(juce::Graphics& g)
{
    const Area plot{140, 30, 300, 300};
    paintGrid(g, plot);
    if (shown.isOn(Control::binaural))
        paintHead(g, plot);
    else
        paintPolarPatterns(g, plot);
    drawParagraph(g, microphoneChoices[static_cast<size_t>(choiceIn(shown))].help,
                  {562, 78, 476, 60}, styles::body, colours::label);
    drawParagraph(g, turningHint(shown.isOn(Control::binaural), hasDirections), {562, 282, 476, 50},
                  styles::small, colours::hint);
}
} // namespace tailfit::ui
