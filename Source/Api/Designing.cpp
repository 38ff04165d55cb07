#include "Api/Handles.h"
#include "Api/SpaceOptions.h"
#include "Design/Chamber.h"
#include "Design/Designer.h"
#include "Design/Plate.h"
#include "Files/Preset/StoredDesign.h"

namespace tailfit::api
{
namespace
{
RoomDesign roomDesignOf(const DesignOptions& options)
{
    RoomDesign room{.size = vectorOf(options.size), .airAbsorbs = options.airAbsorbs};
    if (!options.materials.empty())
        parseMaterials(options.materials, room);
    room.t60Seconds = options.t60Seconds;
    if (options.source)
        room.source = vectorOf(*options.source);
    if (options.listener)
        room.listener = vectorOf(*options.listener);

    room.temperatureCelsius = options.temperatureCelsius.value_or(room.temperatureCelsius);
    room.humidityPercent = options.humidityPercent.value_or(room.humidityPercent);
    room.sourcePattern = options.sourcePattern.value_or(room.sourcePattern);
    room.sourceTurnDegrees = options.sourceTurnDegrees.value_or(room.sourceTurnDegrees);
    room.diffusion = options.diffusion.value_or(room.diffusion);
    room.obstruction = options.obstruction.value_or(room.obstruction);
    return room;
}
} // namespace

Room design(const DesignOptions& options)
{
    const auto room = roomDesignOf(options);
    const auto hasMaterials = !options.materials.empty();
    if (!options.plate.empty())
    {
        if (options.isChamber || hasMaterials ||
            room != RoomDesign{.size = room.size, .t60Seconds = room.t60Seconds})
            throw UsageError("a plate takes only --size and --t60: the other options are a room's");
        return asStored({{designPlate({room.size, options.plate, room.t60Seconds})}});
    }

    if (hasMaterials == room.t60Seconds.has_value())
        throw UsageError(hasMaterials ? "give --t60 or --materials, not both"
                                      : "give --t60 SECONDS or --materials LIST");
    if (options.isChamber)
        return asStored({{designChamber(room)}});
    return Room(std::make_shared<Room::Impl>(Room::Impl{{roundedAsStored(designRoom(room))}}));
}
} // namespace tailfit::api
