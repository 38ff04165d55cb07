#include "Playback/ArrayParts.h"

#include "Design/Designer.h"
#include "Edit/Morph.h"
#include "Playback/PartsMixing.h"
#include "Playback/PlayedModel.h"
#include "Playback/SampledParts.h"
#include "Space/Channels.h"
#include "Space/Directions.h"
#include "Space/Incidence.h"
#include "Synthesis/ArrayDraw.h"

namespace tailfit
{
namespace
{
/** Samples hold no directions, so the model stands in for them. */
Modelled modelAtCentre(const Room& room)
{
    if (std::holds_alternative<Sampled>(room.sound))
        throw Error("this response is an effect that plays as it was recorded, so it has no room "
                    "to put an array in");

    Modelled centre{roomAtCentre(room.model())};
    if (const auto* modelled = std::get_if<Modelled>(&room.sound))
    {
        centre.preDelaySeconds = modelled->preDelaySeconds;
        centre.kind = modelled->kind;
    }
    return centre;
}

/** In a morph the source moves from one place to the other, in the field of the nearer room. */
Modelled morphedModelAtCentre(const ResponseRequest& request)
{
    const auto rooms = heardRooms(request);
    auto from = modelAtCentre(*rooms.front().room);
    if (rooms.size() == 1)
        return from;

    const auto to = modelAtCentre(*rooms.back().room);
    const auto amount = request.morphAmount();
    auto between = morph(from, to, amount);
    between.model.field = (amount < 0.5 ? from : to).model.field;
    between.model.field.arrivals = {
        directionOf(arrivalDirection(from.model, 0, 0, 1) * (1 - amount) -
                    arrivalDirection(to.model, 0, 0, 1) * -amount)};
    return between;
}

/** edit() leaves the field alone, since other layouts have used it by then. */
void stretchField(SoundField& field, const Controls& controls)
{
    for (size_t octave = 0; octave < field.octaves.size(); ++octave)
    {
        const auto factor = decayFactorAt(controls, octaveCentreHz(octave));
        field.octaves[octave].spanSeconds *= factor;
        for (auto& rate : field.octaves[octave].decayDbPerSecond)
            rate /= factor;
    }
}

bool knowsSourceDistance(const HeardRoom& heard)
{
    return std::holds_alternative<Designed>(heard.room->origin) &&
           !heard.room->model().field.arrivals.empty();
}

void checkInsideWalls(const SensorArray& array, const RoomDesign& design, double sizeFactor)
{
    // A microphone may lie on a wall, as a boundary microphone does.
    constexpr double toleranceMetres = 0.001;
    constexpr std::array<std::array<const char*, 2>, 3> outsides{
        {{"behind the back wall", "beyond the front wall"},
         {"beyond the right wall", "beyond the left wall"},
         {"under the floor", "above the ceiling"}}};

    const auto size = componentsOf(design.size * sizeFactor);
    const auto listener = componentsOf(listenerOf(design) * sizeFactor);
    for (size_t sensor = 0; sensor < array.size(); ++sensor)
        for (size_t axis = 0; axis < size.size(); ++axis)
            if (const auto at = listener[axis] + componentsOf(array.position(sensor))[axis];
                at < -toleranceMetres || at > size[axis] + toleranceMetres)
                throw Error("microphone " + std::to_string(sensor + 1) + " is " +
                            outsides[axis][at > 0 ? 1 : 0] + " of this room of " +
                            describeSize(design.size * sizeFactor) +
                            ": positions count from the listener");
}
} // namespace

ResponseParts arrayParts(const ResponseRequest& request, DrawOptions options,
                         const Progress& progress)
{
    const auto& controls = request.controls;
    const auto rooms = heardRooms(request);
    const Pickup pickup{
        *request.target.layout, {}, controls[Control::micTurn], controls[Control::micTilt]};
    if (const auto* design = rooms.front().room->recipe(); design != nullptr && rooms.size() == 1)
        checkInsideWalls(SensorArray(pickup), *design, controls[Control::size]);

    // The edits come first, since Size would also stretch the delays between the microphones.
    auto centre = edit(morphedModelAtCentre(request), controls, imageLevelFor(request));
    stretchField(centre.model.field, controls);
    if (options.sampleRate <= 0)
        options.sampleRate = centre.model.sampleRate;
    const auto wavefronts =
        std::ranges::all_of(rooms, knowsSourceDistance) ? Wavefronts::spherical : Wavefronts::plane;
    const auto room =
        roomAtArray(std::move(centre.model), pickup, wavefronts, options.sampleRate, options.seed);
    auto drawn = drawArray(room, options, progress);

    ResponseParts parts{{std::move(drawn.reverberant), pickup.layout},
                        std::move(drawn.direct),
                        room.centre.early.mixingSeconds};
    if (const auto& omni = room.centre.channels.front(); omni.directEndSeconds > 0)
        for (size_t c = 0; c < drawn.delaysSeconds.size(); ++c)
            separateDirectSound(parts, c, drawn.delaysSeconds[c] + directEndSeconds(omni));
    if (centre.kind == ModelledKind::filter)
        mergeDirectSound(parts);
    delayParts(parts, centre.preDelaySeconds);
    return parts;
}
} // namespace tailfit
