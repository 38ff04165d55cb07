#include "Editor/Driver.h"

namespace tailfit::test
{
namespace
{
/** Text fields and drops act through the message queue, which keeps its order. */
void deliverMessages()
{
    const auto isDelivered = std::make_shared<bool>(false);
    juce::MessageManager::callAsync([isDelivered] { *isDelivered = true; });
    runUntil([&] { return *isDelivered; });
}
} // namespace

void runFor(int milliseconds)
{
    juce::MessageManager::getInstance()->runDispatchLoopUntil(milliseconds);
}

void runUntil(const std::function<bool()>& condition)
{
    const auto deadline = juce::Time::getMillisecondCounterHiRes() + 60000;
    while (!condition())
    {
        if (juce::Time::getMillisecondCounterHiRes() > deadline)
            throw Error("the window did not reach the expected state");
        runFor(5);
    }
}

Driver::Driver(ui::Editor& editorToDrive) : editor(editorToDrive)
{
    if (juce::Desktop::getInstance().isHeadless())
        throw Error("there is no display: run this under xvfb-run");

    editor.addToDesktop(0);
    editor.setVisible(true);
    runUntil(
        [this]
        {
            editor.mainComponent().grabKeyboardFocus();
            return editor.hasKeyboardFocus(true);
        });
    settle();
}

void Driver::settle()
{
    auto& viewModel = editor.viewModel();
    deliverMessages();
    runUntil(
        [&]
        {
            if (!viewModel.fileWorker().isIdle() || viewModel.session().status().fit.isBusy)
                return false;
            viewModel.session().waitUntilSettled();
            viewModel.poll();
            const auto* curve = tryFind<ui::DecayPage>("Decay time against frequency");
            return viewModel.plotWorker().isIdle() && !(curve != nullptr && curve->isMoving());
        });
}

std::vector<juce::Component*> Driver::showing() const
{
    std::vector<juce::Component*> found;
    const std::function<void(juce::Component&)> visit = [&](juce::Component& component)
    {
        found.push_back(&component);
        for (auto* child : component.getChildren())
            if (child->isVisible())
                visit(*child);
    };
    visit(editor);
    return found;
}

juce::String Driver::nameOf(const juce::Component& component)
{
    const auto* button = dynamic_cast<const juce::Button*>(&component);
    return component.getTitle().isEmpty() && button ? button->getButtonText()
                                                    : component.getTitle();
}

ui::PointF Driver::inWindow(juce::Component& widget, std::optional<ui::PointF> place) const
{
    return editor.getLocalPoint(&widget,
                                place.value_or(widget.getLocalBounds().toFloat().getCentre()));
}

void Driver::moveMouse(ui::PointF position, bool isDown)
{
    using Mouse = juce::MouseInputSource;
    editor.getPeer()->handleMouseEvent(Mouse::InputSourceType::mouse, position,
                                       isDown ? juce::ModifierKeys::leftButtonModifier : 0,
                                       Mouse::defaultPressure, Mouse::defaultOrientation,
                                       mouseTimeMs += 10);
}

void Driver::click(juce::Component& widget, std::optional<ui::PointF> place, int numClicks)
{
    const auto position = inWindow(widget, place);
    // The delay keeps this click from forming a double click with the last one.
    mouseTimeMs += 5000;
    moveMouse(position, false);
    for (int i = 0; i < numClicks; ++i)
    {
        moveMouse(position, true);
        moveMouse(position, false);
    }
    moveMouse({-10, -10}, false);
}

void Driver::drag(juce::Component& widget, ui::PointF by, std::optional<ui::PointF> from)
{
    const auto start = inWindow(widget, from);
    const auto distance = inWindow(widget, by) - inWindow(widget, ui::PointF());
    mouseTimeMs += 5000;
    moveMouse(start, false);
    for (const auto along : {0.0f, 0.25f, 0.5f, 1.0f})
        moveMouse(start + distance * along, true);
    moveMouse(start + distance, false);
    moveMouse({-10, -10}, false);
}

void Driver::press(const juce::String& key)
{
    editor.getPeer()->handleKeyPress(juce::KeyPress::createFromDescription(key));
    deliverMessages();
}

void Driver::type(const juce::String& text)
{
    for (const auto letter : text)
        editor.getPeer()->handleKeyPress(juce::KeyPress(static_cast<int>(letter), {}, letter));
    deliverMessages();
}

void Driver::drop(const std::vector<std::filesystem::path>& files, float across)
{
    juce::ComponentPeer::DragInfo info;
    for (const auto& file : files)
        info.files.add(ui::toFile(file).getFullPathName());
    info.position = editor.getLocalBounds().getRelativePoint(across, 0.4f);
    editor.getPeer()->handleDragMove(info);
    editor.getPeer()->handleDragDrop(info);
    deliverMessages();
}
} // namespace tailfit::test
