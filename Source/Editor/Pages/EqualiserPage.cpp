#include "Editor/Pages/EqualiserPage.h"

#include "Editor/Pages/DecayNode.h"
#include "Playback/Tone.h"

namespace tailfit::ui
{
namespace
{
constexpr int spectrumRateHz = 30, eqDialRowHeight = 62;

/** The level at the top of the plot. A band of music rarely exceeds it. */
constexpr double spectrumTopDb = -6;
} // namespace

EqualiserPage::Band::Band(ViewModel& viewModel, const EqAxes& axes, size_t index)
    : node(viewModel, axes, index),
      shape(fromUtf8(infoOf(eqBand(index).shape).name), {"Bell", "Low shelf", "High shelf"},
            fromUtf8(infoOf(eqBand(index).shape).help)),
      frequency(viewModel, eqBand(index).hz, Dial::Style::bar),
      gain(viewModel, eqBand(index).gain, Dial::Style::bar),
      q(viewModel, eqBand(index).q, Dial::Style::bar)
{
    frequency.setName("Frequency");
    gain.setName("Gain");
    q.setName("Q");
    for (auto* dial : {&frequency, &gain, &q})
        dial->setAccent(eqBandColour(index));
    node.horizontalDial = &frequency;
    node.verticalDial = &gain;
    shape.onChange = [this, &viewModel, index]
    { viewModel.set(eqBand(index).shape, static_cast<float>(shape.getSelectedItemIndex())); };
}

EqualiserPage::EqualiserPage(ViewModel& owner) : Observer(owner)
{
    setTitle("Equaliser curve");
    addChildren(*this, {&lowCutNode, &highCutNode, &lowCut, &lowSlope, &highCut, &highSlope, &tilt,
                        &bandChoice});
    bandChoice.onChoice = [this](int index)
    {
        selected = static_cast<size_t>(index);
        showControls();
    };
    for (size_t index = 0; index < numEqBands; ++index)
    {
        auto& band = *bands.emplace_back(std::make_unique<Band>(viewModel, axes, index));
        addChildren(*this, {&band.node, &band.shape, &band.frequency, &band.gain, &band.q});
        band.node.onSelect = [this, index] { bandChoice.onChoice(static_cast<int>(index)); };
        bandChoice.add(juce::String(index + 1), "Shows this band's values.")
            .setAccent(eqBandColour(index));
    }
}

EqualiserPage::~EqualiserPage()
{
    viewModel.session().player().wetTap().close();
}

void EqualiserPage::visibilityChanged()
{
    if (isVisible())
    {
        viewModel.session().player().wetTap().open();
        return startTimerHz(spectrumRateHz);
    }
    stopTimer();
    viewModel.session().player().wetTap().close();
}

void EqualiserPage::updateSpectrum()
{
    if (isShowing() && liveSpectrum.update(viewModel.session().player().wetTap()))
        repaint(axes.plot.getSmallestIntegerContainer());
}

void EqualiserPage::refresh()
{
    if (!shown.agrees(viewModel.controls(), ControlStage::shape))
        showControls();
}

void EqualiserPage::showControls()
{
    shown = viewModel.controls();
    bandChoice.select(static_cast<int>(selected));
    for (size_t index = 0; index < bands.size(); ++index)
    {
        auto& band = *bands[index];
        band.node.update(index == selected);
        band.shape.select(static_cast<int>(shown[eqBand(index).shape]));
        for (auto* widget :
             std::initializer_list<Component*>{&band.shape, &band.frequency, &band.gain, &band.q})
            widget->setVisible(index == selected);
        bandChoice.button(static_cast<int>(index)).setMarked(shown.isOn(eqBand(index).gain));
    }
    lowCutNode.update(false);
    highCutNode.update(false);
    repaint();
}

void EqualiserPage::resized()
{
    auto area = getLocalBounds().withTrimmedLeft(64).withTrimmedRight(32);
    auto row =
        area.removeFromBottom(eqDialRowHeight).withHeight(50).translated(0, 2).expanded(4, 0);
    axes.plot = area.withTrimmedTop(2).withTrimmedBottom(26).toFloat();
    axes.hz.start = axes.plot.getX();
    axes.hz.end = axes.plot.getRight();

    for (const auto& [cut, slope] : {std::pair{&lowCut, &lowSlope}, {&highCut, &highSlope}})
    {
        cut->setBounds(row.removeFromLeft(160).withTrimmedRight(10));
        slope->setBounds(cut->getRight() - 74, cut->getY() + 7, 70, 24);
    }
    tilt.setBounds(row.removeFromLeft(104));
    row.removeFromLeft(26);
    bandChoice.setBounds(row.removeFromLeft(144).reduced(0, 9));
    for (const auto& band : bands)
    {
        auto rest = row.withTrimmedLeft(12);
        band->shape.setBounds(rest.removeFromLeft(106).reduced(0, 10));
        rest.removeFromLeft(4);
        for (auto* dial : {&band->frequency, &band->gain, &band->q})
            dial->setBounds(rest.removeFromLeft(105).withTrimmedLeft(10));
    }
    showControls();
}

juce::Path EqualiserPage::curveOf(const std::function<double(double hz)>& gainAt) const
{
    constexpr int numSteps = 512;
    std::vector<PointF> vertices;
    for (int step = 0; step <= numSteps; ++step)
    {
        const auto x = std::lerp(axes.hz.start, axes.hz.end, static_cast<float>(step) / numSteps);
        const auto db = gainToDb(gainAt(axes.hz.valueAt(x)));
        vertices.emplace_back(
            x, axes.yAt(std::clamp<double>(db, -2 * EqAxes::rangeDb, 2 * EqAxes::rangeDb)));
    }
    return pathThrough(vertices);
}

void EqualiserPage::paintSpectrum(juce::Graphics& g) const
{
    // The floor lies just below the plot, so that silence draws nothing.
    const auto bottom = axes.plot.getBottom() + 2;
    std::vector<PointF> vertices;
    for (size_t point = 0; point < LiveSpectrum::numPoints; ++point)
        vertices.emplace_back(axes.hz.at(LiveSpectrum::hzAt(point)),
                              static_cast<float>(juce::jmap<double>(
                                  liveSpectrum.levelsDb()[point], LiveSpectrum::floorDb,
                                  spectrumTopDb, bottom, axes.plot.getY())));

    const auto outline = pathThrough(vertices);
    g.setGradientFill(juce::ColourGradient::vertical(
        colours::modelDeep.withAlpha(0.5f), colours::modelDeep.withAlpha(0.08f), axes.plot));
    g.fillPath(regionUnder(outline, bottom));
    g.setColour(colours::modelLow.withAlpha(0.5f));
    g.strokePath(outline, juce::PathStrokeType(1));
}

void EqualiserPage::paintCurves(juce::Graphics& g) const
{
    for (size_t band = 0; band < numEqBands; ++band)
        if (shown.isOn(eqBand(band).gain))
        {
            g.setColour(eqBandColour(band).withAlpha(band == selected ? 0.24f : 0.1f));
            g.fillPath(
                regionUnder(curveOf([&](double hz) { return std::abs(eqBandAt(shown, band, hz)); }),
                            axes.yAt(0)));
        }
    strokeWithGlow(g, curveOf([&](double hz) { return std::abs(toneAt(shown, hz)); }),
                   decayCurveColours(axes.hz), 2.4f);
}

void EqualiserPage::paint(juce::Graphics& g)
{
    drawFrequencyGrid(g, axes.hz, axes.plot);
    for (const auto db : {-12, -6, 0, 6, 12})
        drawHorizontalGridLine(g, axes.yAt(db), (db > 0 ? "+" : "") + numberText(db, 0) + " dB",
                               axes.plot);
    g.setColour(colours::outline.withAlpha(0.7f));
    g.fillRect(tilt.getBounds()
                   .withX((tilt.getRight() + bandChoice.getX()) / 2)
                   .withWidth(1)
                   .reduced(0, 6));

    g.reduceClipRegion(axes.plot.toNearestInt());
    paintSpectrum(g);
    paintCurves(g);
    auto legend = axes.plot.reduced(10, 6).removeFromTop(18);
    drawTextLine(g, "Level of the reverb", legend, styles::axis, colours::hint);
    drawLegendEntry(g, legend, "Wet signal", LegendMark::layers, colours::modelLow);
    drawLegendEntry(g, legend, "Bands, cuts and tilt", LegendMark::line, colours::model);
}
} // namespace tailfit::ui
