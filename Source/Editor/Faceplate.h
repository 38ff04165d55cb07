#pragma once

#include "Editor/Panels/Console.h"
#include "Editor/Panels/Display.h"
#include "Editor/Panels/Header.h"
#include "Editor/Panels/Notice.h"
#include "Editor/Sheets/Browser.h"
#include "Editor/Sheets/FitSheet.h"
#include "Editor/Sheets/SaveSheet.h"
#include "Editor/Widgets/Look.h"

namespace tailfit::ui
{
/** The whole window, in canvas units. It joins the panels, and takes dropped files and shortcuts.
 */
class Faceplate : public juce::Component, public juce::FileDragAndDropTarget, private juce::Timer
{
public:
    explicit Faceplate(Session& sessionToShow);
    ~Faceplate() override;

    void open(const juce::StringArray& paths) { library.open(paths); }
    void openSaveSheet() { saveSheet.open(); }

    bool isInterestedInFileDrag(const juce::StringArray& paths) override;
    void fileDragMove(const juce::StringArray&, int x, int) override;
    void fileDragExit(const juce::StringArray&) override;
    void filesDropped(const juce::StringArray& paths, int x, int) override;
    bool keyPressed(const juce::KeyPress& key) override;

private:
    void resized() override;
    void childrenChanged() override;
    void paintOverChildren(juce::Graphics& g) override;
    void mouseDown(const juce::MouseEvent& event) override;
    void timerCallback() override;

    bool hasOpenSheet() const;

    /** On the morph page, the right half of the window takes the second room. */
    Slot slotAt(int x) const;

    Session& session;
    Look look;
    Library library{session};
    std::optional<Slot> dropTarget;

    Header header{session, library};
    Display display{session, library};
    Console console{session};
    Browser browser{session, library};
    SaveSheet saveSheet{session, library};
    FitSheet fitSheet{session};
    Notice notice{session};
    juce::TooltipWindow tooltips{this, 900};
};
} // namespace tailfit::ui
