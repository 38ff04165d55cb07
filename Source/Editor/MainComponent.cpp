#include "Editor/MainComponent.h"

#include "Editor/State/Export.h"

namespace tailfit::ui
{
namespace
{
/** The rate at which the view model and the meters are polled. Meter assumes this rate. */
constexpr int pollRateHz = 30;

/** After a click on X11, the window manager offers the keyboard to the host's window. A host has
    taken it within this time if it is going to, perhaps after JUCE did. */
constexpr std::chrono::milliseconds focusRaceTime(250);

constexpr int headerHeight = 52, controlPanelHeight = 248, statusBarHeight = 36;
} // namespace

MainComponent::MainComponent(ViewModel& sessionToShow) : viewModel(sessionToShow)
{
    addChildren(*this, {&header, &pagePanel, &controlPanel, &statusBar});
    statusBar.setAlwaysOnTop(true);
    for (auto* hidden : std::initializer_list<Component*>{&browser, &saveDialog, &fitDialog,
                                                          &messageDialog, &notification})
        addChildComponent(hidden);
    header.onBrowse = [this] { browser.openFor(Slot::main); };
    header.onSave = [this] { openSaveDialog(); };
    header.menu.onShowText = [this](const juce::String& title, const juce::String& text)
    { messageDialog.openWith(text, title); };
    pagePanel.onBrowse = [this](Slot slot) { browser.openFor(slot); };
    pagePanel.onShowFit = [this] { fitDialog.open(); };
    notification.onMore = [this](const juce::String& text) { messageDialog.openWith(text); };

    editorLookAndFeel.setMenuParent(this);
    setLookAndFeel(&editorLookAndFeel);
    setWantsKeyboardFocus(true);
    addMouseListener(this, true);
    setSize(canvasWidth, canvasHeight);
    viewModel.poll();
    startTimerHz(pollRateHz);
}

MainComponent::~MainComponent()
{
    removeAllChildren();
    setLookAndFeel(nullptr);
}

void MainComponent::timerCallback()
{
    if (!isShowing())
        return pagePanel.rest();
    viewModel.session().attempt("The window could not be brought up to date",
                                [this] { viewModel.poll(); });
    const auto peaks = viewModel.session().player().takePeaks();
    controlPanel.showPeaks(peaks);
    pagePanel.showPeaks(peaks);

    const auto* pointedAt =
        juce::Desktop::getInstance().getMainMouseSource().getComponentUnderMouse();
    statusBar.showReason(pointedAt != nullptr && isParentOf(pointedAt) ? reasonOf(*pointedAt) : "");

    if (std::chrono::steady_clock::now() < lastClickTime + focusRaceTime)
        takeKeysFromHost();

#if JUCE_WINDOWS
    // JUCE 7 repaints only on the display's vertical blank, which Wine does not report.
    getPeer()->performAnyPendingRepaintsNow();
#endif
}

void MainComponent::takeKeysFromHost()
{
#if JUCE_LINUX
    if (auto* peer = getPeer())
        peer->grabFocus();
#endif
}

void MainComponent::mouseDown(const juce::MouseEvent& event)
{
    lastClickTime = std::chrono::steady_clock::now();

    controlPanel.closeCardUnless(event.eventComponent);

    // After a click on a panel's background, JUCE would give the keyboard focus to the panel's
    // first widget. Taking it here keeps later key presses from changing that widget.
    if (!hasOpenDialog() && event.eventComponent->findParentComponentOfClass<Dial>() == nullptr &&
        !event.eventComponent->hasKeyboardFocus(false) &&
        !isCurrentlyBlockedByAnotherModalComponent())
        grabKeyboardFocus();
}

void MainComponent::resized()
{
    juce::Rectangle area(canvasWidth, canvasHeight);
    header.setBounds(area.removeFromTop(headerHeight));
    statusBar.setBounds(area.removeFromBottom(statusBarHeight));
    notification.setBounds(statusBar.getBounds());
    controlPanel.setBounds(area.removeFromBottom(controlPanelHeight));
    pagePanel.setBounds(area);
}

bool MainComponent::hasOpenDialog() const
{
    return std::ranges::any_of(
        getChildren(), [](Component* child)
        { return child->isVisible() && dynamic_cast<Dialog*>(child) != nullptr; });
}

bool MainComponent::keyPressed(const juce::KeyPress& key)
{
    const auto is = [&](char letter, int alsoHeld = 0)
    { return key == juce::KeyPress(letter, juce::ModifierKeys::commandModifier | alsoHeld, 0); };

    if (is('z'))
        viewModel.undo();
    else if (is('z', juce::ModifierKeys::shiftModifier) || is('y'))
        viewModel.redo();
    else if (key == juce::KeyPress::escapeKey)
        return controlPanel.closeCardUnless(nullptr);
    else
        return false; // All other keys are passed on to the host.
    return true;
}

Slot MainComponent::slotAt(int x) const
{
    return pagePanel.isShowingMorph() && x > canvasWidth / 2 ? Slot::partner : Slot::main;
}

bool MainComponent::isInterestedInFileDrag(const juce::StringArray& paths)
{
    // Every file is accepted, so that an unreadable one gets an error message. The exception is a
    // response that is being dragged out of this window.
    const auto isOwnDrag =
        header.isMouseButtonDown(true) && juce::File(paths[0]).isAChildOf(dragExportFolder());
    return !isOwnDrag;
}

void MainComponent::fileDragMove(const juce::StringArray&, int x, int)
{
    if (assignIfChanged(dropTarget, slotAt(x)))
        repaint();
}

void MainComponent::fileDragExit(const juce::StringArray&)
{
    dropTarget.reset();
    repaint();
}

void MainComponent::filesDropped(const juce::StringArray& paths, int x, int)
{
    fileDragExit(paths);
    library.open(paths, slotAt(x));
}

void MainComponent::paintOverChildren(juce::Graphics& g)
{
    if (!dropTarget)
        return;

    g.fillAll(colours::display.withAlpha(0.8f));
    const auto isPartner = dropTarget == Slot::partner;
    const auto colour = isPartner ? colours::partner : colours::model;
    auto zone = getLocalBounds().toFloat();
    if (pagePanel.isShowingMorph())
        zone = zone.withWidth(zone.getWidth() / 2).withX(isPartner ? zone.getCentreX() : 0);
    zone.reduce(canvasMargin, canvasMargin);

    g.setColour(colour.withAlpha(0.06f));
    g.fillRoundedRectangle(zone, 14);
    g.setColour(colour);
    g.drawRoundedRectangle(zone, 14, 1.5f);
    drawIcon(g, Icon::open, squareAround(zone.getCentre().translated(0, -44), 24), colour);
    drawTextLine(
        g, isPartner ? "Drop the second room" : "Drop a room, a folder, a recording or a preset",
        zone.translated(0, 12), styles::figure, colours::text, juce::Justification::centred);
}
} // namespace tailfit::ui
