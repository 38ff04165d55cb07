#include "Editor/Pages/AnalysisPage.h"

#include "Editor/Widgets/Axes.h"
#include "Playback/Tone.h"

namespace tailfit::ui
{
namespace
{
constexpr float headroomDb = 6;

float levelY(float db, Area plot)
{
    return juce::jmap(std::max(db, -2 * spectrogramRangeDb), headroomDb, -spectrogramRangeDb,
                      plot.getY(), plot.getBottom());
}

juce::Path levelPath(const std::vector<float>& levelsDb, Area plot)
{
    const auto step = plot.getWidth() / static_cast<float>(levelsDb.size() - 1);
    std::vector<PointF> vertices;
    vertices.reserve(levelsDb.size());
    for (const auto db : levelsDb)
        vertices.emplace_back(plot.getX() + step * static_cast<float>(vertices.size()),
                              levelY(db, plot));
    return pathThrough(vertices);
}

void drawPlotTitle(juce::Graphics& g, Area plot, const juce::String& title, juce::Colour colour,
                   const juce::String& remark)
{
    const auto row = plot.withY(plot.getY() - 26).withHeight(20);
    drawTextLine(g, title, row, {styles::small.height, true}, colour);
    drawTextLine(g, remark, row, styles::axis, colours::hint, juce::Justification::centredRight);
}
} // namespace

AnalysisPage::AnalysisPage(ViewModel& owner) : Observer(owner)
{
    setTitle("Spectrograms and decay of the measurement and the draw");
}

void AnalysisPage::refresh()
{
    const auto& status = viewModel.status();
    if (!isVisible() || status.main.room == nullptr)
        return;

    const auto hasNewRoom = assignIfChanged(room, status.main.room);
    const auto hasNewResponse = assignIfChanged(response, status.response);
    const auto hasNewControls = assignIfChanged(drawnWith, viewModel.controls());
    if (!hasNewRoom && !hasNewResponse && !(hasNewControls && response == nullptr))
        return;

    viewModel.plotWorker().run(
        this,
        [this, status, controls = drawnWith,
         isCompared = viewModel.isComparing()](const Progress& progress) -> Worker::Completion
        {
            // There is no playing response until the host starts the audio, so one is drawn here.
            const auto drawn = status.response ? withLiveTone(*status.response, controls)
                                               : viewModel.session().exportedResponse();
            return [this, computed = compare(status.main, drawn, progress), isCompared]
            {
                comparison = computed;
                showsCompare = isCompared;
                repaint();
            };
        });
}

void AnalysisPage::paintTimeAxis(juce::Graphics& g, Area plot) const
{
    const auto step = roundStepAbove(comparison->seconds / 6);
    for (int tick = 0; tick * step < 0.97 * comparison->seconds; ++tick)
    {
        const auto x =
            plot.getX() + plot.getWidth() * static_cast<float>(tick * step / comparison->seconds);
        g.setColour(colours::grid);
        g.fillRect(plot.withX(x - 0.5f).withWidth(1));
        drawTextLine(g, tick == 0 ? "0" : shortSecondsText(tick * step),
                     {x - 30, plot.getBottom() + 3, 60, 18}, styles::axis, colours::hint,
                     juce::Justification::centred);
    }
}

void AnalysisPage::paintSpectrogram(juce::Graphics& g, Area plot, const ResponsePlots& plots,
                                    bool hasLabels) const
{
    g.setOpacity(1);
    g.drawImage(plots.spectrogram, plot);
    g.setColour(colours::grid);
    g.drawRect(plot);
    paintTimeAxis(g, plot);

    const LogAxis axis{spectrogramLowHz, spectrogramHighHz, plot.getBottom(), plot.getY()};
    for (const auto hz : {50, 100, 200, 500, 1000, 2000, 5000, 10000})
        drawHorizontalGridLine(g, axis.at(hz),
                               hasLabels ? shortHzText(hz) + (hz == 50 ? " Hz" : "") : "", plot);
}

void AnalysisPage::paintDecays(juce::Graphics& g, Area plot) const
{
    paintTimeAxis(g, plot);
    for (int db = 0; db > -spectrogramRangeDb; db -= 20)
        drawHorizontalGridLine(g, levelY(static_cast<float>(db), plot),
                               numberText(db, 0) + (db == 0 ? " dB" : ""), plot);

    const juce::Graphics::ScopedSaveState state(g);
    g.reduceClipRegion(plot.toNearestInt());

    // What follows a recorded gate may look like noise, and is part of the effect.
    if (const auto noiseDb = comparison->noiseDb;
        noiseDb && !std::holds_alternative<Sampled>(room->sound))
    {
        const auto floor = plot.withTop(levelY(*noiseDb, plot));
        g.setGradientFill(juce::ColourGradient::vertical(
            colours::measured.withAlpha(0.14f), colours::measured.withAlpha(0.02f), floor));
        g.fillRect(floor);
        drawDashed(g, pathThrough(std::array{floor.getTopLeft(), floor.getTopRight()}),
                   colours::measured.withAlpha(0.6f));
        drawTextLine(g, showsCompare ? "Noise floor" : "Noise floor, removed",
                     floor.withHeight(18).translated(8, 4), styles::axis, colours::measured);
    }
    g.setColour(colours::measured);
    g.strokePath(levelPath(comparison->original.levelsDb, plot),
                 {1.4f, juce::PathStrokeType::curved});
    strokeWithGlow(g, levelPath(comparison->drawn.levelsDb, plot), colours::model, 1.4f);
}

void AnalysisPage::paint(juce::Graphics& g)
{
    if (!comparison)
        return;

    auto row = juce::BorderSize<float>(32, 64, 28, 32).subtractedFrom(getLocalBounds().toFloat());
    const auto original = row.removeFromLeft(316);
    const auto drawn = row.removeFromLeft(332).withTrimmedLeft(16);
    const auto decays = row.withTrimmedLeft(60);

    const auto* const unmeasured = comparison->noiseDb ? "with the noise that was measured" : "";
    drawPlotTitle(g, original, comparison->isMeasured ? "Measured" : "Model", colours::measured,
                  comparison->isMeasured ? "" : unmeasured);
    drawPlotTitle(g, drawn, showsCompare ? "Measured" : "Playing", colours::model,
                  "with every edit");
    drawPlotTitle(g, decays, "Decay", colours::label, "all frequencies");
    paintSpectrogram(g, original, comparison->original, true);
    paintSpectrogram(g, drawn, comparison->drawn, false);
    paintDecays(g, decays);
}
} // namespace tailfit::ui
