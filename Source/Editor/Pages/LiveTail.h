#pragma once

#include "Editor/Plots/LiveSpectrum.h"
#include "Editor/Widgets/Axes.h"

#include <functional>

namespace tailfit::ui
{
/** Lights the area under the decay curve with the sound that is ringing at each frequency. It has
    no timer, and holds the tap open only while there is sound to show. */
class LiveTail : public juce::Component
{
public:
    /** The function returns the curve's point at a frequency, in the parent's coordinates. */
    LiveTail(WetTap& tapToRead, std::function<PointF(double hz)> curveAt);
    ~LiveTail() override { rest(); }

    /** Call this about 30 times a second, with the wet signal's peak since the last call. */
    void follow(float wetPeak);
    void rest();

    bool isResting() const { return !isListening; }

    /** Returns how far up to the curve the light reaches at a point of the spectrum, from 0 to 1.
     */
    float heightAt(size_t point) const;

private:
    void paint(juce::Graphics& g) override;

    WetTap& tap;
    std::function<PointF(double hz)> curvePointAt;
    LiveSpectrum spectrum;
    bool isListening = false;
};
} // namespace tailfit::ui
