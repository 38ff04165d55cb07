#pragma once

#include "Dsp/Error.h"

#include <string>

namespace tailfit
{
/** What the samples of a file turn out to be. */
enum class InputKind
{
    response,        // A room or an effect. So is anything that could be one, even silence.
    maybeRecording,  // It could be an effect, or as well a recording of drums or noise.
    likelyRecording, // The same, but it is long and does not die away.
    speechOrMusic,
    sweep,
    steadyNoise,
    interruptedNoise // Noise that is switched off, and the decay after it.
};

/** Whether the room of such a sound is better matched than fitted. */
constexpr bool isRecording(InputKind kind)
{
    return kind == InputKind::likelyRecording || kind == InputKind::speechOrMusic;
}

/** Whether it could be an impulse response. */
constexpr bool mayBeResponse(InputKind kind)
{
    return kind == InputKind::response || kind == InputKind::maybeRecording ||
           kind == InputKind::likelyRecording;
}

/** Refuses a sound that is no response. The message says only what it is: Wording/RefusalText.h
    adds what to do about it. */
class NotAResponse : public Error
{
public:
    explicit NotAResponse(InputKind whatItIs)
        : Error(std::string(
                    whatItIs == InputKind::sweep ? "this is a sine sweep or a recording of one"
                    : whatItIs == InputKind::steadyNoise
                        ? "this is a steady sound that never dies away"
                    : whatItIs == InputKind::interruptedNoise
                        ? "this is steady noise that is switched off (the interrupted-noise method)"
                        : "this sounds like music or speech") +
                ", not an impulse response"),
          kind(whatItIs)
    {
    }

    InputKind kind;
};
} // namespace tailfit
