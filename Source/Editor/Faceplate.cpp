#include "Editor/Faceplate.h"

#include "Editor/Session/Export.h"

namespace tailfit::ui
{
namespace
{
constexpr int headerHeight = 52, consoleHeight = 248;
} // namespace

Faceplate::Faceplate(Session& sessionToShow) : session(sessionToShow)
{
    addChildren(*this, {&header, &display, &console});
    for (auto* hidden : std::initializer_list<Component*>{&browser, &saveSheet, &fitSheet, &notice})
        addChildComponent(hidden);
    header.onBrowse = [this] { browser.openFor(Slot::main); };
    header.onSave = [this] { openSaveSheet(); };
    display.onBrowse = [this](Slot slot) { browser.openFor(slot); };
    display.onShowFit = [this] { fitSheet.open(); };

    look.setMenuParent(this);
    setLookAndFeel(&look);
    setWantsKeyboardFocus(true);
    addMouseListener(this, true);
    setSize(canvasWidth, canvasHeight);
    session.poll();
    startTimerHz(30);
}

Faceplate::~Faceplate()
{
    removeAllChildren(); // While childrenChanged() still has its notice.
    setLookAndFeel(nullptr);
}

void Faceplate::timerCallback()
{
    if (!isShowing())
        return;
    session.poll();
    console.showPeaks(session.reverb().takePeaks());
}

void Faceplate::mouseDown(const juce::MouseEvent& event)
{
    // JUCE gives the focus of a click on a panel to the panel's first widget, and keys with it.
    if (!hasOpenSheet() && event.eventComponent->findParentComponentOfClass<Dial>() == nullptr &&
        !event.eventComponent->hasKeyboardFocus(false) &&
        !isCurrentlyBlockedByAnotherModalComponent())
        grabKeyboardFocus();
}

void Faceplate::resized()
{
    juce::Rectangle area(canvasWidth, canvasHeight);
    header.setBounds(area.removeFromTop(headerHeight));
    console.setBounds(area.removeFromBottom(consoleHeight));
    display.setBounds(area);
}

bool Faceplate::hasOpenSheet() const
{
    return std::ranges::any_of(
        getChildren(), [](Component* child)
        { return child->isVisible() && dynamic_cast<Sheet*>(child) != nullptr; });
}

void Faceplate::childrenChanged()
{
    // The notice lies between the decay curve and the dials of a node, or under an open sheet.
    notice.standOn(canvasHeight - (hasOpenSheet() ? canvasMargin : consoleHeight + 110));
}

bool Faceplate::keyPressed(const juce::KeyPress& key)
{
    const auto is = [&](char letter, int alsoHeld = 0)
    { return key == juce::KeyPress(letter, juce::ModifierKeys::commandModifier | alsoHeld, 0); };

    if (is('z'))
        session.undo();
    else if (is('z', juce::ModifierKeys::shiftModifier) || is('y'))
        session.redo();
    else
        return false; // The rest are the host's.
    return true;
}

Slot Faceplate::slotAt(int x) const
{
    return display.isShowingMorph() && x > canvasWidth / 2 ? Slot::partner : Slot::main;
}

bool Faceplate::isInterestedInFileDrag(const juce::StringArray& paths)
{
    // Any file is taken, and one that is no room gets a message. Only a drag from here is not.
    const auto isOwnDrag =
        header.isMouseButtonDown(true) && juce::File(paths[0]).isAChildOf(dragExportFolder());
    return !isOwnDrag;
}

void Faceplate::fileDragMove(const juce::StringArray&, int x, int)
{
    if (changeTo(dropTarget, slotAt(x)))
        repaint();
}

void Faceplate::fileDragExit(const juce::StringArray&)
{
    dropTarget.reset();
    repaint();
}

void Faceplate::filesDropped(const juce::StringArray& paths, int x, int)
{
    fileDragExit(paths);
    library.open(paths, slotAt(x));
}

void Faceplate::paintOverChildren(juce::Graphics& g)
{
    if (!dropTarget)
        return;

    g.fillAll(colours::display.withAlpha(0.8f));
    const auto isPartner = dropTarget == Slot::partner;
    const auto ink = isPartner ? colours::partner : colours::model;
    auto zone = getLocalBounds().toFloat();
    if (display.isShowingMorph())
        zone = zone.withWidth(zone.getWidth() / 2).withX(isPartner ? zone.getCentreX() : 0);
    zone.reduce(canvasMargin, canvasMargin);

    g.setColour(ink.withAlpha(0.06f));
    g.fillRoundedRectangle(zone, 14);
    g.setColour(ink);
    g.drawRoundedRectangle(zone, 14, 1.5f);
    drawIcon(g, Icon::open, squareAround(zone.getCentre().translated(0, -44), 24), ink);
    drawLine(g, isPartner ? "Drop the second room" : "Drop a room or a preset",
             zone.translated(0, 12), styles::figure, colours::text, juce::Justification::centred);
}
} // namespace tailfit::ui
