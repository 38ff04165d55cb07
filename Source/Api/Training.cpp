#include "Api/Handles.h"
#include "Api/Requests.h"
#include "Augment/TrainingExample.h"
#include "Space/MicrophoneArray.h"

namespace tailfit::api
{
struct TrainingRooms::Impl
{
    TrainingRanges ranges;
    std::vector<RoomPrototype> prototypes = {};
};

TrainingRooms::TrainingRooms(const std::vector<Room>& rooms, const TrainingOptions& options,
                             const Observer& observer)
{
    if (rooms.empty())
        throw UsageError("give at least one room");
    if (!options.array.empty() && !options.mics.empty())
        throw UsageError("give the microphones by their positions or by name, not both");
    checkDrawRate(options.sampleRate);

    const auto layout = options.array.empty()
                            ? layoutOf({.mics = options.mics}).value_or(Layout::mono)
                            : parseArray(options.array);
    Impl made{{options.sampleRate, layout, options.t60Seconds, options.directRatioDb,
               options.azimuthDegrees, options.elevationDegrees, options.earlySeconds}};
    checkRanges(made.ranges);

    const auto progress = progressOf(observer);
    for (const auto& room : rooms)
    {
        progress.report(static_cast<double>(made.prototypes.size()) /
                            static_cast<double>(rooms.size()),
                        "Reading");
        made.prototypes.push_back(prototypeOf(room.impl->preset.room, options.sampleRate));
    }
    impl = std::make_shared<Impl>(std::move(made));
}

TrainingRooms::Example TrainingRooms::operator()(uint64_t seed, const std::vector<float>& dry,
                                                 const Observer& observer) const
{
    checkFinite(dry, 0, "the dry sound");
    const auto progress = progressOf(observer);
    auto drawn = drawExample(impl->prototypes, impl->ranges, seed, progress.part(0, 0.5));
    auto audio = convolved(dry, drawn.response, progress.part(0.5, 0.75));
    auto target = convolved(dry, drawn.target, progress.part(0.75, 1));

    const auto& layout = impl->ranges.layout;
    return {audioOf(std::move(drawn.response), layout),
            audioOf(std::move(drawn.target), layout),
            audioOf(std::move(audio), layout),
            audioOf(std::move(target), layout),
            drawn.prototype,
            drawn.azimuthDegrees,
            drawn.elevationDegrees};
}
} // namespace tailfit::api
