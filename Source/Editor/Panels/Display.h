#pragma once

#include "Editor/Pages/AnalysisPage.h"
#include "Editor/Pages/DecayPage.h"
#include "Editor/Pages/DesignPage.h"
#include "Editor/Pages/MicrophonePage.h"
#include "Editor/Pages/MorphStrip.h"

namespace tailfit::ui
{
/** The middle of the window: its pages, with the fit's result and the compare switch above them. */
class Display : public juce::Component, private Session::Watcher
{
public:
    Display(Session& owner, Library& library);

    bool isShowingMorph() const { return morph.isVisible(); }

    std::function<void(Slot)> onBrowse;
    std::function<void()> onShowFit;

private:
    /** In the order of the tabs. A project keeps the number. */
    enum class Page
    {
        decay,
        analysis,
        microphones,
        morph,
        design
    };

    void refresh() override;
    void paint(juce::Graphics& g) override;
    void paintOverChildren(juce::Graphics& g) override;
    void resized() override;

    void show(Page page);
    void chooseCompare(bool shouldCompare);

    bool isBypassed = false;
    Segments tabs{"Pages"}, compareSwitch{"Compare"};
    Pill fit{"Fit", Icon::sliders, Pill::Style::quiet,
             "How well the model matches the measurement, and the options for fitting."};
    DecayPage decay{session};
    AnalysisPage analysis{session};
    MicrophonePage microphones{session};
    MorphStrip morph;
    DesignPage design{session};
};
} // namespace tailfit::ui
