#include "Plugin/Lv2Window.h"

#define JUCE_GUI_BASICS_INCLUDE_XHEADERS 1
#include <juce_gui_basics/juce_gui_basics.h>

namespace tailfit
{
namespace
{
namespace x11 = juce::XWindowSystemUtilities;

juce::X11Symbols& xlib()
{
    return *juce::X11Symbols::getInstance();
}

Display* juceDisplay()
{
    return juce::XWindowSystem::getInstance()->getDisplay();
}

Atom atomOf(const char* name)
{
    return x11::Atoms::getCreating(juceDisplay(), name);
}

std::optional<unsigned long> propertyOf(Window window, const char* name)
{
    const x11::GetXProperty property(juceDisplay(), window, atomOf(name), 0, 1, false,
                                     AnyPropertyType);
    if (!property.success || property.numItems == 0 || property.actualFormat != 32)
        return std::nullopt;
    return juce::readUnaligned<unsigned long>(property.data);
}

/** Returns the ancestor that the window manager looks after, or 0. */
Window topLevelOf(Window window)
{
    while (window != 0 && !propertyOf(window, "WM_STATE"))
    {
        Window root = 0, parent = 0, *children = nullptr;
        unsigned numChildren = 0;
        xlib().xQueryTree(juceDisplay(), window, &root, &parent, &children, &numChildren);
        if (children != nullptr)
            xlib().xFree(children);
        window = parent;
    }
    return window;
}

double areaOf(Window window)
{
    XWindowAttributes attributes{};
    xlib().xGetWindowAttributes(juceDisplay(), window, &attributes);
    return static_cast<double>(attributes.width) * attributes.height;
}

/** Drags go to top-level windows. We take those of the host's if it names our window as its proxy,
    as Ardour does, or if it names none and holds little else, as in jalv. */
bool mayTakeDrops(Window host, Window ours)
{
    constexpr double leastShareOfArea = 0.8; // Room for a menu and a toolbar.
    const auto proxy = propertyOf(host, "XdndProxy");
    return proxy ? *proxy == ours : areaOf(ours) > leastShareOfArea * areaOf(host);
}

void sendMessage(Display* display, Window window, XEvent event)
{
    event.xclient.window = window;
    xlib().xSendEvent(display, window, False, NoEventMask, &event);
    xlib().xFlush(display);
}

/** Xlib may read events from the connection while it waits for a reply, as it does when a dialog
    closes. JUCE looks for events only when more arrive, so until then nothing is repainted. */
void wakeIfEventsWait(Window window)
{
    if (xlib().xEventsQueued(juceDisplay(), QueuedAlready) == 0)
        return;

    XEvent event{};
    event.xclient.type = ClientMessage;
    event.xclient.message_type = atomOf("_TAILFIT_WAKE");
    event.xclient.format = 32;
    sendMessage(juceDisplay(), window, event);
}
} // namespace

/** An XDND proxy gets messages that bear the host's window, and must answer in its name. JUCE does
    neither, so this hidden window becomes the proxy, and passes each message on with the names that
    its receiver expects. */
class Lv2Window::DropRelay
{
public:
    DropRelay(Window hostWindow, Window juceWindow) : host(hostWindow), target(juceWindow)
    {
        if (!display)
            return;

        const auto root = xlib().xRootWindow(display.get(), xlib().xDefaultScreen(display.get()));
        relay = xlib().xCreateWindow(display.get(), root, 0, 0, 1, 1, 0, 0, InputOnly, nullptr, 0,
                                     nullptr);
        setProperty(relay, "XdndAware", XA_ATOM, x11::Atoms::DndVersion);
        setProperty(relay, "XdndProxy", XA_WINDOW, relay);
        setProperty(host, "XdndProxy", XA_WINDOW, relay);
        xlib().xFlush(display.get());
    }

    void passMessagesOn()
    {
        for (XEvent event{}; display && xlib().xPending(display.get()) > 0;)
        {
            xlib().xNextEvent(display.get(), &event);
            if (event.type == ClientMessage)
                passOn(event);
        }
    }

private:
    /** The first word of each message of the protocol is its sender. */
    void passOn(XEvent& event)
    {
        auto& words = event.xclient.data.l;
        const auto type = event.xclient.message_type;
        if (type == atomOf("XdndEnter"))
        {
            // JUCE would ask the sender for a longer list of types. Only files are of use.
            source = static_cast<Window>(words[0]);
            words[1] &= ~1L;
            words[2] = static_cast<long>(atomOf("text/uri-list"));
            words[3] = words[4] = 0;
        }

        const auto isAnswer = type == atomOf("XdndStatus") || type == atomOf("XdndFinished");
        words[0] = static_cast<long>(isAnswer ? host : relay);
        if (source != 0)
            sendMessage(display.get(), isAnswer ? source : target, event);

        // The source may close once the drag has left, and a message to it would then be an error.
        if (type == atomOf("XdndLeave") || type == atomOf("XdndFinished"))
            source = 0;
    }

    void setProperty(Window window, const char* name, Atom type, unsigned long value)
    {
        xlib().xChangeProperty(display.get(), window, atomOf(name), type, 32, PropModeReplace,
                               reinterpret_cast<const unsigned char*>(&value), 1);
    }

    /** A connection of its own keeps JUCE from taking the messages. The window ends with it. */
    std::unique_ptr<Display, void (*)(Display*)> display{
        xlib().xOpenDisplay(nullptr), [](Display* opened) { xlib().xCloseDisplay(opened); }};
    Window host, target, relay = 0, source = 0;
};

Lv2Window::Lv2Window(juce::Component& embeddedComponent) : component(embeddedComponent) {}

Lv2Window::~Lv2Window() = default;

void Lv2Window::idle()
{
    if (component.getPeer() == nullptr || juceDisplay() == nullptr)
        return;

    const x11::ScopedXLock lock;
    const auto ours = reinterpret_cast<Window>(component.getWindowHandle());

    // The host may put us into a window at any time. Hosts idle about 30 times a second.
    constexpr unsigned callsPerSearch = 16;
    if (numIdleCalls++ % callsPerSearch == 0)
        if (const auto host = topLevelOf(ours); host != 0 && mayTakeDrops(host, ours))
            dropRelay = std::make_unique<DropRelay>(host, ours);

    if (dropRelay)
        dropRelay->passMessagesOn();
    wakeIfEventsWait(ours);
}
} // namespace tailfit
