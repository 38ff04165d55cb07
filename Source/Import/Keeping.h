#pragma once

#include "Dsp/Progress.h"
#include "Import/ResponseShape.h"
#include "Import/Takes.h"
#include "Model/Room.h"

namespace tailfit
{
/** Makes each kind of Sound from a measurement and the room that was fitted to it, whose sound is
    Modelled. The results' findings say what was done. */
class Keeper
{
public:
    /** The take must outlive this. */
    explicit Keeper(const Take& take);

    /** Whether the response dies away as a room does, so that a model may suit it. */
    bool isRoomLike() const { return shape == ResponseShape::decay; }

    /** Whether a draw of the model follows the measurement's level against time. */
    bool isFollowedBy(const Signal& drawn) const;

    /** Leaves the room a model, with its pre-delay, and with its direct sound if it is a filter. */
    Room asModel(Room fitted) const;

    /** Returns an Extended room where the model can continue the samples, with the reason among its
        findings, and else a Sampled one. Returns nothing if a preset could not hold the samples. */
    std::optional<Room> asSamples(const Room& fitted, const Finding& reason,
                                  const Progress& progress) const;

    /** Takes the score from a room that was kept whole, or whose early samples fill its file. */
    Room withoutEmptyScore(Room room) const;

private:
    double findPreDelaySeconds() const;
    std::optional<Room> asExtended(Room room, const Finding& reason,
                                   const Progress& progress) const;
    std::optional<Room> asSampled(Room room) const;
    bool decaysLike(const RoomModel& room) const;

    const Measurement& measurement;

    /** The measurement without its offset and the silence at its end. */
    Signal response;
    LevelTracks tracks;
    double onsetSeconds;
    ResponseShape shape;
};
} // namespace tailfit
