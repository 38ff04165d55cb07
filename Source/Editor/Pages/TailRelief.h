#pragma once

#include "Editor/Pages/DecayNode.h"
#include "Editor/Plots/TailContours.h"

namespace tailfit::ui
{
/** The contours of the response that is playing, as layers under the decay curve. */
class TailRelief
{
public:
    /** onNewShape is called when there is something to glide to. */
    TailRelief(Session& owner, std::function<void()> onNewShape);

    /** Traces the session's response on the plot worker, if it is a new one. */
    void follow();

    /** Moves this share of the way to the newest contours. Returns whether it is there. */
    bool glide(double share);

    const std::optional<TailContours>& shown() const { return contours; }
    void paint(juce::Graphics& g, const DecayAxes& axes, juce::Colour quiet,
               juce::Colour loud) const;

private:
    Session& session;
    std::function<void()> announce;
    std::weak_ptr<const Response> traced;
    std::optional<TailContours> contours;
    TailContours wanted;
};
} // namespace tailfit::ui
