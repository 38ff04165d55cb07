// Makes a factory room from a preset that `tailfit fit --keep nothing` or `tailfit design` wrote.

#include "Files/Preset/Preset.h"
#include "Model/Salt.h"
#include "Restore/Restore.h"

#include <iostream>

namespace tailfit::restore
{
namespace
{
void restoreMeasured(Room& room)
{
    auto* sound = std::get_if<Modelled>(&room.sound);
    if (sound == nullptr || sound->kind != ModelledKind::room || !sound->early.empty())
        throw Error("a factory room must be a room with no samples: fit it with --keep nothing");

    // The lead of a measurement would add to the Pre-delay control unseen.
    sound->preDelaySeconds = 0;

    // The octaves and the report describe the measurement, which the model no longer follows.
    auto& model = sound->model;
    for (auto& channel : model.channels)
        channel.octaves.clear();
    room.fidelity = {};
    room.findings.clear();

    continueUnexcitedBands(model);
    shortenRinging(model);
    centreSides(model);
    removeSourceColour(model);
    turnDownRumble(model);
    widenTail(model);
    extendDirectOverBurst(room);
}

Room factoryRoomFrom(Room room)
{
    room.levelling = Levelling::balanced;
    room.salt = saltOf(room.info.name); // Two rooms may have the same times, but not the same name.
    if (std::holds_alternative<Fitted>(room.origin))
        restoreMeasured(room);
    else
        turnDownRumble(std::get<Modelled>(room.sound).model);
    return room;
}
} // namespace
} // namespace tailfit::restore

int main(int numArguments, char** arguments)
{
    using namespace tailfit;
    if (numArguments != 3)
    {
        std::cerr << "usage: tailfit-restore IN.tailfit OUT.tailfit\n";
        return 2;
    }

    try
    {
        savePreset(arguments[2], restore::factoryRoomFrom(loadPreset(arguments[1]).room));
        return 0;
    }
    catch (const std::exception& failure)
    {
        std::cerr << "tailfit-restore: " << failure.what() << "\n";
        return 1;
    }
}
