#include "Editor/Pages/EnvelopePage.h"

#include "Playback/ResponseMaker.h"
#include "Playback/Tone.h"

namespace tailfit::ui
{
namespace
{
/** The plot shows this multiple of the sound's length. A gate has more, to be dragged into. */
constexpr double spanPerLength = 1.08, spanPerGate = 1.5, spanPerReversed = 1.2;
constexpr double shortestSpanSeconds = 0.03;

/** A recorded effect is plotted to this multiple of its length, and not to the end of its noise. */
constexpr double shownPerEffectLength = 1.4;

/** The share of the mixing time at which Tail starts to act. See Playback/Shaping.cpp. */
constexpr double tailStartShare = 0.8;

/** A part that starts further down than this has no handle, because its level is not heard. */
constexpr double quietestHandledDb = -60;

/** A handle at 0 dB stands no lower than this, so that it can be dragged down. */
constexpr double lowestRestingHandleDb = -40;

/** Tail's handle stands at this share of the tail, or further on if it would touch Early's. */
constexpr double tailHandleShare = 0.3, latestTailHandleShare = 0.85;
constexpr float levelHandleSpacing = 150;
} // namespace

EnvelopePage::EnvelopePage(ViewModel& owner) : Observer(owner)
{
    setTitle("Level against time");
    for (auto* handle : handles())
    {
        addChildren(*this, {handle});
        handle->onRelease = [this] { placeHandles(); };
    }
    addChildren(*this, {&reverse});
    reverse.setTitle("Reverse the envelope");

    using Drag = EnvelopeHandle::Drag;
    preDelayTime.valueFor = [this](const Drag& drag)
    { return static_cast<float>(1000 * secondsAt(drag.to.x)); };
    preDelayNote.valueFor = [this](const Drag& drag)
    { return nearestNote(Control::preDelaySync, secondsAt(drag.to.x)); };
    attack.valueFor = [this](const Drag& drag) { return attackFor(secondsAt(drag.to.x)); };
    gateTime.valueFor = [this](const Drag& drag) { return gateFor(secondsAt(drag.to.x)); };
    gateNote.valueFor = [this](const Drag& drag)
    { return nearestNote(Control::gateSync, secondsAt(drag.to.x) - preDelay()); };
    early.valueFor = tail.valueFor = [this](const Drag& drag)
    { return drag.firstValue + (drag.to.y - drag.from.y) / (yAt(1) - yAt(0)); };
}

std::array<EnvelopeHandle*, 7> EnvelopePage::handles()
{
    return {&preDelayTime, &preDelayNote, &attack, &early, &tail, &gateTime, &gateNote};
}

void EnvelopePage::refresh()
{
    if (!isVisible() || viewModel.status().main.room == nullptr)
        return;
    updateCurves();
    const auto hasNewTempo = assignIfChanged(beatsPerMinute, viewModel.beatsPerMinute());
    if (assignIfChanged(shown, viewModel.controls()) || hasNewTempo)
        placeHandles();
}

void EnvelopePage::updateCurves()
{
    const auto& response = viewModel.status().response;
    auto request = requestFor(viewModel.scene(), {response ? response->layout : Layout::stereo,
                                                  response ? response->signal.sampleRate : 0});
    request.target.levelled = true;

    // There is no playing response until the host starts the audio, so one is drawn here.
    if (response ? playedResponse.lock() != response : assignIfChanged(playedKey, request))
    {
        playedResponse = response;
        viewModel.plotWorker().run(
            &played,
            [this, response, request](const Progress& progress) -> Worker::Completion
            {
                const auto heard = response ? withLiveTone(*response, request.controls)
                                            : ResponseMaker().make(request, progress);
                const auto curve = std::make_shared<const LevelCurve>(heard.signal);
                return [this, curve]
                {
                    played = curve;
                    repaint();
                };
            });
    }

    if (assignIfChanged(unshapedKey, UnshapedResponse::keyOf(request)))
        viewModel.plotWorker().run(
            &unshaped,
            [this, key = unshapedKey](const Progress& progress) -> Worker::Completion
            {
                return [this, made = std::make_shared<const UnshapedResponse>(key, progress)]
                {
                    unshaped = made;
                    placeHandles();
                };
            });
}

double EnvelopePage::preDelay() const
{
    return preDelaySeconds(shown, beatsPerMinute);
}

double EnvelopePage::endSeconds() const
{
    const auto gate = withGateAtTempo(shown, beatsPerMinute)[Control::gate] / 1000.0;
    const auto cuts =
        shown.isOn(Control::gate) && unshaped->onsetSeconds + gate < unshaped->curve.seconds();
    return cuts || shown.isOn(Control::gateSync)
               ? gate
               : std::max(unshaped->curve.audibleSeconds() - unshaped->onsetSeconds, 0.0);
}

double EnvelopePage::heardAt(double secondsAfterOnset) const
{
    return preDelay() + (isReversed() ? endSeconds() - secondsAfterOnset
                                      : unshaped->onsetSeconds + secondsAfterOnset);
}

double EnvelopePage::unshapedDbAt(double secondsAfterOnset, double windowSeconds) const
{
    return unshaped->curve.levelDb(unshaped->onsetSeconds + secondsAfterOnset, windowSeconds) -
           unshaped->peakDb;
}

float EnvelopePage::gateFor(double seconds) const
{
    const auto gate = seconds - preDelay() - (isReversed() ? 0 : unshaped->onsetSeconds);
    return unshaped->onsetSeconds + gate >= unshaped->curve.audibleSeconds()
               ? infoOf(Control::gate).maximum
               : static_cast<float>(1000 * gate);
}

float EnvelopePage::attackFor(double seconds) const
{
    return static_cast<float>((isReversed() ? -1000 : 1000) * (seconds - heardAt(0)));
}

float EnvelopePage::nearestNote(Control sync, double seconds) const
{
    const auto distanceOf = [&](size_t note)
    {
        const auto controls = Controls().set(sync, static_cast<float>(note));
        return std::abs(seconds -
                        (sync == Control::gateSync
                             ? withGateAtTempo(controls, beatsPerMinute)[Control::gate] / 1000.0
                             : preDelaySeconds(controls, beatsPerMinute)));
    };
    size_t nearest = 1; // The first choice is Off.
    for (size_t note = 2; note < infoOf(sync).choices.size(); ++note)
        if (distanceOf(note) < distanceOf(nearest))
            nearest = note;
    return static_cast<float>(nearest);
}

void EnvelopePage::chooseSpan()
{
    auto length = unshaped->curve.audibleSeconds();
    const auto gated = unshaped->onsetSeconds + endSeconds();
    if (const auto heard = viewModel.heardTime(); heard.kind == TimeKind::length)
        length = std::min(length, shownPerEffectLength * heard.seconds);
    length = isReversed() ? spanPerReversed * gated
             : shown.isOn(Control::gateSync)
                 ? spanPerGate * gated
                 : std::min(spanPerLength * length, spanPerGate * gated);

    // The span moves in steps, so that a change of Decay is seen against a steady axis.
    const auto wanted = std::max(preDelay() + length, shortestSpanSeconds);
    spanSeconds = std::exp2(std::ceil(5 * std::log2(wanted)) / 5);
}

void EnvelopePage::placeHandles()
{
    reverse.setBounds(getWidth() - 32 - 96, 0, 96, 26);
    repaint();
    if (unshaped == nullptr)
    {
        for (auto* handle : handles())
            handle->setVisible(false);
        return;
    }
    if (std::ranges::none_of(handles(), &EnvelopeHandle::isDragged))
        chooseSpan();

    preDelayNote.setVisible(shown.isOn(Control::preDelaySync));
    preDelayTime.setVisible(!preDelayNote.isVisible());
    gateNote.setVisible(shown.isOn(Control::gateSync));
    gateTime.setVisible(!gateNote.isVisible());
    attack.setVisible(true);

    const auto area = plot();
    const auto lane = area.getY() + EnvelopeHandle::height / 2.0f;
    const auto at = [&](double seconds, float y) {
        return area.getConstrainedPoint({xAt(seconds), y});
    };
    for (auto* handle : {&preDelayTime, &preDelayNote})
        handle->placeAt(at(preDelay(), area.getBottom() - EnvelopeHandle::height / 2.0f), false,
                        area);

    // Reversed, the gate's length is the time until the peak, and the attack ends there.
    auto& gate = gateNote.isVisible() ? gateNote : gateTime;
    gate.placeAt(at(heardAt(isReversed() ? 0 : endSeconds()), lane), false, area);
    const auto attackEnd = heardAt(shown[Control::attack] / 1000.0);
    attack.placeAt(at(attackEnd, lane), isReversed(), area);
    if (attack.getBounds().reduced(1, 0).intersects(gate.getBounds()))
        attack.placeAt(at(attackEnd, lane + EnvelopeHandle::height + 2), isReversed(), area);
    placeLevelHandles();
}

void EnvelopePage::placeLevelHandles()
{
    const auto audible = unshaped->curve.audibleSeconds() - unshaped->onsetSeconds;
    const auto end = std::min({endSeconds(), audible, spanSeconds - preDelay()});
    const auto mixing = std::min(unshaped->mixingSeconds, end);
    const auto spacing = secondsAt(plot().getX() + levelHandleSpacing);
    const auto earlySeconds = mixing / 2;
    const auto tailSeconds =
        std::min(std::max(std::lerp(mixing, end, tailHandleShare), earlySeconds + spacing),
                 std::lerp(mixing, end, latestTailHandleShare));

    const auto dbAt = [&](double seconds)
    { return std::max(unshapedDbAt(seconds, spanSeconds / 50), lowestRestingHandleDb); };
    early.setVisible(unshapedDbAt(earlySeconds, unshaped->mixingSeconds) > quietestHandledDb);
    tail.setVisible(end > tailStartShare * unshaped->mixingSeconds);

    const auto limits = plot().reduced(0, 1.6f * EnvelopeHandle::height);
    const auto place = [&](EnvelopeHandle& handle, double seconds, double db, bool extendsLeft)
    {
        handle.placeAt(limits.getConstrainedPoint({xAt(heardAt(seconds)), yAt(db)}), extendsLeft,
                       limits);
    };
    place(early, earlySeconds, dbAt(earlySeconds) + shown[Control::early], isReversed());
    place(tail, tailSeconds, dbAt(tailSeconds) + shown[Control::tail], isReversed());
    if (early.isVisible() && tail.getBounds().intersects(early.getBounds()))
    {
        const auto below = early.anchor().y + EnvelopeHandle::height + 2;
        tail.placeAt(tail.anchor().withY(below < limits.getBottom()
                                             ? below
                                             : early.anchor().y - EnvelopeHandle::height - 2),
                     isReversed(), limits);
    }
}

Area EnvelopePage::plot() const
{
    return juce::BorderSize<float>(32, 64, 28, 32).subtractedFrom(getLocalBounds().toFloat());
}

float EnvelopePage::xAt(double seconds) const
{
    return plot().getX() + plot().getWidth() * static_cast<float>(seconds / spanSeconds);
}

double EnvelopePage::secondsAt(float x) const
{
    return spanSeconds * (x - plot().getX()) / plot().getWidth();
}

float EnvelopePage::yAt(double db) const
{
    return juce::jmap(static_cast<float>(db), topDb, bottomDb,
                      plot().getY() + EnvelopeHandle::height / 2.0f, plot().getBottom());
}
} // namespace tailfit::ui
