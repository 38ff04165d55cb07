#pragma once

#include "Editor/Plots/Comparison.h"
#include "Editor/State/ViewModel.h"

namespace tailfit::ui
{
/** The page that compares the spectrograms and decays of the measured and the drawn response. It
    computes nothing while it is hidden. */
class AnalysisPage : public juce::Component, private ViewModel::Observer
{
public:
    explicit AnalysisPage(ViewModel& owner);

    const std::optional<Comparison>& shown() const { return comparison; }

private:
    void refresh() override;
    void visibilityChanged() override { refresh(); }
    void paint(juce::Graphics& g) override;

    void paintSpectrogram(juce::Graphics& g, Area plot, const ResponsePlots& plots,
                          bool hasLabels) const;
    void paintDecays(juce::Graphics& g, Area plot) const;
    void paintTimeAxis(juce::Graphics& g, Area plot) const;

    std::shared_ptr<const Room> room;
    std::shared_ptr<const Response> response;
    Controls drawnWith;
    std::optional<Comparison> comparison;
    bool showsCompare = false;
};
} // namespace tailfit::ui
