#include "Wording/RefusalText.h"

#include "Model/InputKind.h"

#include <new>

namespace tailfit
{
namespace
{
const char* adviceOn(InputKind kind, Audience audience, Purpose purpose)
{
    const auto isWindow = audience == Audience::window;
    if (kind == InputKind::sweep)
        return isWindow ? "deconvolve it with its sweep first, or use Measure in the Tailfit app"
                        : "turn the recording into a response with 'tailfit deconvolve RECORDING "
                          "SWEEP -o IR.wav'";

    const auto isNoise = kind == InputKind::steadyNoise || kind == InputKind::interruptedNoise;
    if (purpose == Purpose::analysing)
        return isNoise
                   ? "measure the room with a sweep ('tailfit sweep'), or with one clap or balloon"
                   : "estimate its room with 'tailfit match RECORDING -o ROOM.tailfit'";
    if (isNoise)
        return isWindow ? "choose a recording of one click, clap or balloon in a room, or set Keep "
                          "to All in the fit's options to play it as it is"
                        : "choose a recording of one click, clap or balloon in a room, or keep all "
                          "of it (--keep all) to play it as it is";
    return isWindow ? "open it on the Match page to estimate its room, or set Keep to All in the "
                      "fit's options to play it as it is"
                    : "estimate its room with 'tailfit match RECORDING -o ROOM.tailfit', or keep "
                      "all of it (--keep all) to play it as it is";
}
} // namespace

std::string causeText(const std::exception& failure, Audience audience, Purpose purpose)
{
    if (dynamic_cast<const std::bad_alloc*>(&failure) != nullptr)
        return "there is not enough memory";
    if (const auto* refusal = dynamic_cast<const NotAResponse*>(&failure))
        return std::string(refusal->what()) + ": " + adviceOn(refusal->kind, audience, purpose);
    return failure.what();
}
} // namespace tailfit
