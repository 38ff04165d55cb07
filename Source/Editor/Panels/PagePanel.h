#pragma once

#include "Editor/Pages/AnalysisPage.h"
#include "Editor/Pages/DecayPage.h"
#include "Editor/Pages/DesignPage.h"
#include "Editor/Pages/EnvelopePage.h"
#include "Editor/Pages/EqualiserPage.h"
#include "Editor/Pages/MatchBar.h"
#include "Editor/Pages/MicrophonePage.h"
#include "Editor/Pages/MorphBar.h"
#include "Editor/Pages/StagePage.h"

namespace tailfit::ui
{
/** The tabbed pages in the middle of the window. The tab row also holds the fit's match and, for a
    room that came from a file, the switch between model and measurement. */
class PagePanel : public juce::Component, private ViewModel::Observer
{
public:
    PagePanel(ViewModel& owner, PresetLibrary& library);

    bool isShowingMorph() const { return morph.isVisible(); }

    /** One of these is called about 30 times a second, the second while the window is hidden. */
    void showPeaks(const Peaks& peaks) { decay.followSound(std::max(peaks.wet[0], peaks.wet[1])); }
    void rest() { decay.followSound(std::nullopt); }

    std::function<void(Slot)> onBrowse;
    std::function<void()> onShowFit;

private:
    /** Host projects store these numbers, so a new page goes at the end. */
    enum class Page
    {
        decay,
        analysis,
        microphones,
        morph,
        design,
        equaliser,
        stage,
        match,
        envelope
    };

    static constexpr std::array tabOrder{Page::decay,  Page::envelope,    Page::equaliser,
                                         Page::stage,  Page::microphones, Page::morph,
                                         Page::design, Page::match,       Page::analysis};

    void refresh() override;
    void paint(juce::Graphics& g) override;
    void paintOverChildren(juce::Graphics& g) override;
    void resized() override;

    void show(Page page);

    /** While Decay is the user's page, Envelope stands in for it in the rooms that it says more of.
     */
    void followRoom();

    /** Returns whether anything on the page is changing the sound, which its tab then shows. */
    bool changesSound(Page page) const;
    void chooseCompare(bool shouldCompare);

    Page chosenPage = Page::decay, shownPage = Page::decay;
    std::shared_ptr<const Room> shownRoom;
    bool isBypassed = false, prefersEnvelope = false;
    SegmentedControl tabs{"Pages"}, compareSwitch{"Compare"};
    FlatButton fit{"Fit", Icon::sliders, FlatButton::Style::quiet,
                   "How well the model matches the measurement, and the options for fitting."};
    DecayPage decay{viewModel};
    EnvelopePage envelope{viewModel};
    EqualiserPage equaliser{viewModel};
    StagePage stage{viewModel};
    AnalysisPage analysis{viewModel};
    MicrophonePage microphones{viewModel};
    MorphBar morph;
    MatchBar match{viewModel};
    ControlDial roomTone{viewModel, Control::roomTone, Dial::Style::row};
    DesignPage design{viewModel};
};
} // namespace tailfit::ui
