#include "Playback/Request.h"

namespace tailfit
{
std::vector<HeardRoom> heardRooms(const ResponseRequest& request)
{
    const auto amount = request.morphAmount();
    std::vector<HeardRoom> rooms{{request.room.get(), 1 - amount}, {request.partner.get(), amount}};
    std::erase_if(rooms, [](const HeardRoom& heard) { return heard.share <= 0; });
    return rooms;
}

ResponseRequest settingsKey(ResponseRequest request)
{
    request.target = {};
    return request;
}

ResponseRequest drawKey(ResponseRequest request)
{
    request.original.reset();
    request.target.hasLiveTone = false;
    request.beatsPerMinute = usualBeatsPerMinute;
    request.controls.resetIf([](const auto& info) { return info.stage != ControlStage::draw; });
    return request;
}

ResponseRequest undecayedKey(ResponseRequest request)
{
    request.controls.resetIf([](const auto& info) { return isDecayControl(info.control); });
    return drawKey(std::move(request));
}

ResponseRequest pickupKey(ResponseRequest request)
{
    using enum Control;
    for (const auto control : {size, density, character, seed})
        request.controls.set(control, infoOf(control).initial);
    request.target.sampleRate = 0;
    request.target.conditioned = true;
    request.target.seedOffset = 0;
    request.target.longestSeconds = longestResponseSeconds;
    return undecayedKey(std::move(request));
}
} // namespace tailfit
