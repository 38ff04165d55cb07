#pragma once

#include "Editor/Pages/DecayNode.h"
#include "Editor/Plots/DecayContours.h"

namespace tailfit::ui
{
/** Draws the decay contours of the playing response as filled layers behind the decay curve. */
class ContourPlot
{
public:
    /** onNewContours is called when new contours are ready, so that the owner can animate them. */
    ContourPlot(ViewModel& owner, std::function<void()> onNewContours);

    /** Recomputes the contours on the plot worker if the view model's response has changed. */
    void update();

    /** Moves the displayed contours this fraction of the way to the newest ones, and returns
        whether they have arrived. */
    bool animateStep(double fraction);

    const std::optional<DecayContours>& shown() const { return contours; }
    void paint(juce::Graphics& g, const DecayAxes& axes, juce::Colour quiet,
               juce::Colour loud) const;

private:
    ViewModel& viewModel;
    std::function<void()> notifyOwner;
    std::weak_ptr<const Response> analysedResponse;
    std::optional<DecayContours> contours;
    DecayContours targetContours;
};
} // namespace tailfit::ui
