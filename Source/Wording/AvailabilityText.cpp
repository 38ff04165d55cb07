#include "Wording/AvailabilityText.h"

namespace tailfit
{
namespace
{
const char* obstacleText(Obstacle obstacle, Audience audience)
{
    const auto isWindow = audience == Audience::window;
    using enum Obstacle;
    switch (obstacle)
    {
    case none:
        break;
    case filterKeepsDirect:
        return "The direct sound is the tone of a cabinet or a filter, so it always plays.";
    case effectPlaysWhole:
        return "This effect plays whole, as it was recorded.";
    case noDirectSound:
        return "This recording has no direct sound.";
    case noSteadyDecay:
        return "This response has no steady decay to change. Gate shortens it.";
    case sampledAtOnePoint:
        return "The recording was made at one point in space.";
    case sampledMicrophones:
        return "The microphones of a recording cannot be changed.";
    case sampledInMono:
        return "The recording is mono.";
    case sampledEchoes:
        return "Recorded echoes cannot be moved or reshaped.";
    case sampledOnce:
        return "There is only one recording, so it cannot drift.";
    case nothingDrawn:
        return "This response plays as it was recorded, and nothing is drawn.";
    case noCrossPaths:
        return "The recording has no cross paths.";
    case noSource:
        return "This is not a room, so it has no source to move.";
    case filterHasNoTail:
        return "A cabinet or a filter has no tail to modulate.";
    case noBackground:
        return isWindow ? "Only a room that was matched from a recording knows its background."
                        : "It needs a room from tailfit match, which knows the background.";
    case noSides:
        return isWindow ? "The output is mono, so it has no left and right."
                        : "It needs a left and a right, as from --layout stereo.";
    case notStereo:
        return "True stereo needs a left and a right, in the input and in the output.";
    case noPairInLayout:
        return "A pair of microphones needs a mono or stereo output.";
    case noEarsInLayout:
        return "A head needs a stereo output.";
    case headListens:
        return "A head is listening, in place of microphones.";
    case headHearsBothSides:
        return "On a head, each side always reaches both ears.";
    case followsTempo:
        return isWindow ? "The pre-delay follows the host's tempo. Set the note beside it to Off "
                          "to set a time."
                        : "It needs --set predelay_sync=off.";
    case gateFollowsTempo:
        return isWindow ? "The gate follows the host's tempo. Set the note beside it to Off to set "
                          "a time."
                        : "It needs --set gate_sync=off.";
    case notDucked:
        return isWindow ? "Ducking is off." : "It needs --set duck above 0.";
    case cutIsOff:
        return isWindow ? "This cut is off." : "It needs the cut's frequency to be set.";
    case notModulated:
        return isWindow ? "Modulation is off." : "It needs --set modulation above 0.";
    case noPartner:
        return isWindow ? "There is no second room to morph to. Choose one on the right."
                        : "It needs a second room, from --morph.";
    case noOriginal:
        return isWindow ? "There is no measurement to compare with."
                        : "It needs the measurement, which only the plugin keeps.";
    case originalPlays:
        return "The measurement is playing, and this edits the model. Switch to Model to hear it.";
    case cannotAim:
        return isWindow ? "This room's own microphones cannot be aimed. Choose a pair."
                        : "It needs virtual microphones, from --mics.";
    case ownMicrophones:
        return isWindow ? "The room's own microphones are playing. Turn this knob to start a "
                          "custom pair."
                        : "It needs --set mics=custom.";
    case standardMicrophones:
        return isWindow ? "A standard pair is playing. Turn this knob to start a custom pair."
                        : "It needs --set mics=custom.";
    }
    return "";
}
} // namespace

std::string describe(Availability availability, Audience audience)
{
    std::string text = obstacleText(availability.obstacle, audience);
    if (!availability.needsModel)
        return text;
    return text + (audience == Audience::window
                       ? " Fit it again, keeping only the early part, to use this control."
                       : " Fit it again with --keep early to use this control.");
}
} // namespace tailfit
