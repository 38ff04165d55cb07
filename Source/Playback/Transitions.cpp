#include "Playback/Transitions.h"

#include "Playback/PartsMixing.h"

namespace tailfit
{
namespace
{
/** A transition is complete this far from rest. A longer one changes the image more slowly, but
    each of its settings needs two draws, and has the reflections of both. */
constexpr double sizeTransitionFactor = 1.2, densityTransitionFactor = 1.5;
constexpr double morphTransitionAmount = 0.1;
constexpr double aimTransitionDegrees = 15, spacingTransitionMetres = 0.05;

struct Transition
{
    Controls atRest = {};

    /** How far the control has gone. The transition is under way between 0 and 1. */
    double amount = 0;

    bool isUnderWay() const { return amount > 0 && amount < 1; }
};

/** Returns null during a morph, and for samples. */
const Modelled* soleModel(const ResponseRequest& request)
{
    const auto amount = request.morphAmount();
    return amount > 0 && amount < 1
               ? nullptr
               : std::get_if<Modelled>(&(amount < 1 ? request.room : request.partner)->sound);
}

/** A morph has neither early samples nor octaves, and its direct sound is a reflection. */
Transition intoMorph(const ResponseRequest& request)
{
    if (!request.partner || !std::holds_alternative<Modelled>(request.room->sound) ||
        !std::holds_alternative<Modelled>(request.partner->sound))
        return {};
    const auto amount = request.morphAmount(), end = std::round(amount);
    return {Controls(request.controls).set(Control::morph, static_cast<float>(end)),
            std::abs(amount - end) / morphTransitionAmount};
}

/** A mono room is widened to stereo, and needs virtual microphones to be turned. */
Transition intoAiming(const ResponseRequest& request)
{
    using enum Control;
    const auto* room = soleModel(request);
    const auto& controls = request.controls;
    if (room == nullptr || controls.isOn(mics) || playedLayout(request) != Layout::stereo ||
        !needsWidening(room->model, request))
        return {};
    return {Controls(controls).set(micTurn, 0).set(micTilt, 0),
            std::hypot(controls[micTurn], controls[micTilt]) / aimTransitionDegrees};
}

/** Only microphones at one point can be mixed from early samples. */
Transition intoSpacing(const ResponseRequest& request)
{
    const auto* room = soleModel(request);
    const auto& controls = request.controls;
    if (room == nullptr || room->early.empty() || !isAmbisonic(room->model.layout) ||
        controls[Control::mics] != customMicrophones)
        return {};
    return {Controls(controls).set(Control::micSpacing, 0),
            controls[Control::micSpacing] / spacingTransitionMetres};
}

/** Early samples cannot be moved or thinned. */
Transition intoResizing(const ResponseRequest& request)
{
    using enum Control;
    const auto* room = soleModel(request);
    const auto& controls = request.controls;
    if (room == nullptr || room->early.empty())
        return {};
    return {Controls(controls).set(size, 1).set(density, 1),
            std::hypot(std::log(controls[size]) / std::log(sizeTransitionFactor),
                       std::log(controls[density]) / std::log(densityTransitionFactor))};
}

constexpr std::array transitionFinders{intoMorph, intoAiming, intoSpacing, intoResizing};

ResponseParts renderFromTransition(size_t index, const ResponseRequest& request, PickupCache& cache,
                                   const Progress& progress)
{
    if (index == transitionFinders.size())
        return render(request, cache, progress);
    const auto transition = transitionFinders[index](request);
    if (!transition.isUnderWay())
        return renderFromTransition(index + 1, request, cache, progress);

    const auto moved = renderFromTransition(index + 1, request, cache, progress.part(0, 0.5));

    // A morph may have another layout or rate than the room at its end.
    auto atRest = request;
    atRest.controls = transition.atRest;
    if (playedLayout(atRest) != moved.reverberant.layout)
        atRest.target.layout = moved.reverberant.layout;
    atRest.target.sampleRate = moved.reverberant.signal.sampleRate;
    return blendParts(renderFromTransition(index + 1, atRest, cache, progress.part(0.5, 1)), moved,
                      transition.amount);
}
} // namespace

bool isInTransition(const ResponseRequest& request)
{
    return !playsOnArray(request) && std::ranges::any_of(transitionFinders, [&](const auto find)
                                                         { return find(request).isUnderWay(); });
}

ResponseParts renderWithTransitions(const ResponseRequest& request, PickupCache& cache,
                                    const Progress& progress)
{
    // An array never plays early samples, and two draws together would blur its delays.
    return playsOnArray(request) ? render(request, cache, progress)
                                 : renderFromTransition(0, request, cache, progress);
}
} // namespace tailfit
