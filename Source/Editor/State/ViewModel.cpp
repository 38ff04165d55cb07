#include "Editor/State/ViewModel.h"

#include "Editor/Widgets/Theme.h"
#include "Session/Loading.h"

namespace tailfit::ui
{
namespace
{
juce::var windowSettingsOf(const Session& session)
{
    const auto settings = juce::JSON::parse(fromUtf8(session.windowState()));
    return settings.getDynamicObject() != nullptr ? settings : juce::var(new juce::DynamicObject);
}
} // namespace

std::function<void(const std::string&)> errorReporterFor(Session& session)
{
    return [&session](const std::string& cause)
    { session.post(Message::Kind::error, asSentence(cause).toStdString()); };
}

ViewModel::Observer::Observer(ViewModel& toObserve) : viewModel(toObserve)
{
    viewModel.observers.add(this);
    viewModel.needsRefresh = true;
}

ViewModel::Observer::~Observer()
{
    viewModel.observers.remove(this);
}

ViewModel::ViewModel(SessionProcessor& processorToShow)
    : processor(processorToShow), cachedStatus(session().status()),
      cachedControls(processor.controls()), plots(errorReporterFor(session())),
      files(errorReporterFor(session()))
{
    updateProfile(Slot::main);
    updateProfile(Slot::partner);
}

ViewModel::~ViewModel()
{
    for (const auto control : gesture.touched)
        processor.parameter(control).endChangeGesture();

    // Changes that are made while the window is closed are not recorded.
    session().history().forgetSteps();
}

bool ViewModel::updateCache()
{
    needsRefresh |= assignIfChanged(cachedControls, processor.controls());
    needsRefresh |= assignIfChanged(cachedBeatsPerMinute, session().player().beatsPerMinute());
    if (session().changeCount() == cachedStatus.changeCount)
        return false;

    needsRefresh = true;
    const auto earlier = std::exchange(cachedStatus, session().status());
    const auto hasNewMain = earlier.main.room != cachedStatus.main.room;
    const auto hasNewPartner = earlier.partner.room != cachedStatus.partner.room;
    if (hasNewMain)
        updateProfile(Slot::main);
    if (hasNewPartner)
        updateProfile(Slot::partner);
    return hasNewMain || hasNewPartner;
}

void ViewModel::poll()
{
    // A room that changes outside a gesture, as when a fit finishes, is an undo step too. Host
    // automation is not.
    if (auto before = scene(); updateCache() && gestureDepth == 0 && before.main.room != nullptr)
    {
        if (before.main.room == cachedStatus.main.room && awaitsPartner)
            bringInPartner();
        session().history().record(std::move(before));
    }
    awaitsPartner = awaitsPartner && cachedStatus.fit.isBusy;
    if (std::exchange(needsRefresh, false))
        observers.call(&Observer::refresh);
}

bool ViewModel::isComparing() const
{
    return cachedStatus.isComparing(cachedControls);
}

HeardTime ViewModel::heardTime() const
{
    auto controls = cachedControls;
    if (isComparing())
        controls.resetIf([](const ControlInfo& info) { return info.stage == ControlStage::draw; });
    return cachedProfiles.heardTime(controls, cachedBeatsPerMinute);
}

void ViewModel::bringInPartner()
{
    if (session().scene().partner.room == nullptr || processor.controls().isOn(Control::morph))
        return;

    auto& morph = processor.parameter(Control::morph);
    morph.beginChangeGesture();
    morph.setValueNotifyingHost(0.5f);
    morph.endChangeGesture();
    cachedControls = processor.controls();
}

void ViewModel::updateProfile(Slot slot)
{
    auto& cached = slot == Slot::main ? cachedProfiles.main : cachedProfiles.partner;
    plots.run(&cached,
              [this, &cached, room = scene()[slot]](const Progress& progress) -> Worker::Completion
              {
                  return [this, &cached, computed = makeDecayProfile(room, progress)]
                  {
                      cached = computed;
                      needsRefresh = true;
                  };
              });
}

void ViewModel::beginGesture()
{
    if (gestureDepth == 0)
    {
        poll();
        gesture = {scene(), History::Clock::now()};
    }
    ++gestureDepth;
}

void ViewModel::endGesture()
{
    if (--gestureDepth > 0)
        return;

    for (const auto control : gesture.touched)
        processor.parameter(control).endChangeGesture();

    // Observers are not notified here, because a widget may end its gesture in its destructor.
    updateCache();
    needsRefresh |=
        session().history().record(std::exchange(gesture, {}), scene(), History::Clock::now());
}

void ViewModel::set(Control control, float value)
{
    beginGesture();
    auto& parameter = processor.parameter(control);
    if (std::ranges::count(gesture.touched, control) == 0)
    {
        gesture.touched.push_back(control);
        parameter.beginChangeGesture();
    }
    parameter.setValueNotifyingHost(infoOf(control).toPosition(value));
    endGesture();
    poll();
}

void ViewModel::setRoom(LoadedRoom room, Slot slot)
{
    beginGesture();
    session().setRoom(std::move(room), slot);
    endGesture();
    poll();
}

void ViewModel::setScene(Scene scene)
{
    beginGesture();
    processor.setScene(std::move(scene));
    endGesture();
    poll();
}

void ViewModel::choose(Scene chosen)
{
    setScene(afterChoosing(std::move(chosen), session().scene()));
}

void ViewModel::noteFitStarted(Slot slot)
{
    cachedStatus.fit.isBusy = true;
    cachedStatus.fit.slot = slot;
    awaitsPartner = slot == Slot::partner;
    observers.call(&Observer::refresh);
    --cachedStatus.changeCount; // This makes the next poll read the session's real status.
    poll();
}

void ViewModel::restore(std::optional<Scene> scene)
{
    if (scene)
        processor.setScene(std::move(*scene));
    updateCache();
    needsRefresh = true;
    poll();
}

void ViewModel::switchSide()
{
    poll();
    restore(session().history().switchSide(scene()));
}

void ViewModel::copyToOtherSide()
{
    poll();
    session().history().copyToOtherSide(scene());
    session().post(Message::Kind::note, isOnSideB() ? "Copied B to A." : "Copied A to B.");
}

int ViewModel::setting(const juce::Identifier& name, int fallback) const
{
    const auto value = windowSettingsOf(processor.session())[name];
    return value.isInt() ? static_cast<int>(value) : fallback;
}

void ViewModel::setSetting(const juce::Identifier& name, int value)
{
    const auto settings = windowSettingsOf(session());
    settings.getDynamicObject()->setProperty(name, value);
    session().setWindowState(juce::JSON::toString(settings, true).toStdString());
}

ImportOptions ViewModel::fitOptions() const
{
    if (cachedStatus.main.take != nullptr)
        return cachedStatus.main.options;

    const auto keep = setting("keep", static_cast<int>(Keep::automatic));
    return {static_cast<Keep>(std::clamp(keep, 0, static_cast<int>(Keep::all))),
            setting("exactFit", 0) != 0 ? FitMethod::exact : FitMethod::subband};
}

void ViewModel::setFitOptions(const ImportOptions& options)
{
    setSetting("keep", static_cast<int>(options.keep));
    setSetting("exactFit", options.method == FitMethod::exact ? 1 : 0);
}
} // namespace tailfit::ui
