#include "Player/SharedTraits.h"

#include "Player/Requests.h"

namespace tailfit
{
namespace
{
/** The longest release time of a freeze, as a fraction of the response's length. With it, the sound
    has fallen 80 dB by the end of the tail that is reported to the host. */
constexpr double longestReleaseFraction = 60.0 / 80;
} // namespace

void SharedTraits::store(const ResponseRequest& request, const PlayedResponse& response)
{
    sideFraction = response.sideFraction;
    carriesWholeSound = request.room->location && request.controls.isOn(Control::direct);

    const auto times = playedDecayTimes(request);
    const auto longest = longestReleaseFraction * response.response->signal.seconds();
    for (size_t octave = 0; octave < numOctaves; ++octave)
        t60Seconds[octave] = std::min(times[octave], longest);
}

ResponseTraits SharedTraits::load() const
{
    ResponseTraits result{sideFraction, {}, carriesWholeSound};
    std::copy(t60Seconds.begin(), t60Seconds.end(), result.t60Seconds.begin());
    return result;
}
} // namespace tailfit
