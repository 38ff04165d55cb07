#pragma once

#include "Editor/State/ViewModel.h"
#include "Editor/Widgets/Theme.h"

namespace tailfit::ui
{
/** The stage from above, with the listener at the bottom. Dragging the source sets its distance,
    on a logarithmic scale, and its pan. */
class StageView : public juce::Component, public juce::SettableTooltipClient
{
public:
    explicit StageView(ViewModel& owner);
    ~StageView() override;

    /** Shows the view model's controls. The rings are in metres if the room's own distance is
     * known. */
    void show(std::optional<double> ownMetres);

    PointF project(float distanceFactor, float pan) const;

private:
    void paint(juce::Graphics& g) override;
    void mouseDown(const juce::MouseEvent& event) override;
    void mouseDrag(const juce::MouseEvent& event) override;
    void mouseUp(const juce::MouseEvent&) override;
    void mouseDoubleClick(const juce::MouseEvent&) override;

    PointF listener() const;
    float radiusAt(float distanceFactor) const;
    void paintFloor(juce::Graphics& g) const;

    ViewModel& viewModel;
    std::optional<double> metres;
    bool movesInDistance = true, movesSideways = true;
    float shownDistance = 1, shownPan = 0;

    /** From the pointer to the source, during a drag. */
    std::optional<PointF> grip;
};

/** Formats a distance with about two significant digits, such as "0.8 m" or "12 m". */
juce::String metresText(double metres);
} // namespace tailfit::ui
