#pragma once

#include "Engine/Convolver.h"
#include "Playback/HeadRequest.h"
#include "Player/Setup.h"

namespace tailfit
{
/** Brings the dry sound of a surround or Ambisonic input to two ears, through the head that the
    room is heard on. */
class VirtualSpeakers
{
public:
    explicit VirtualSpeakers(const Setup& setupToPlay);

    /** Follows the request's head and its pose. It is not for the audio thread. */
    void follow(const ResponseRequest& request);

    /** Its inputs are the first channels of the input, and its outputs are the ears. */
    Convolver& convolver() { return engine; }

private:
    Setup setup;
    Convolver engine;
    std::shared_ptr<const Head> head;
    std::optional<HeadPose> pose;
};
} // namespace tailfit
