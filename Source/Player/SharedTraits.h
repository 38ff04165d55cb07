#pragma once

#include "Player/Audio/AudioPath.h"
#include "Player/PlayedResponse.h"

namespace tailfit
{
/** Hands the traits of the response that plays from the thread that draws to the audio thread. A
    reader may meet a mixture of the old and the new ones. */
class SharedTraits
{
public:
    void store(const ResponseRequest& request, const PlayedResponse& response);

    /** Real-time. */
    ResponseTraits load() const;

private:
    std::atomic<double> sideFraction{uncorrelatedSideFraction};
    std::array<std::atomic<double>, numOctaves> t60Seconds{};
    std::atomic<bool> carriesWholeSound{false};
};
} // namespace tailfit
