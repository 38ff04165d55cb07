#pragma once

#include "Import/ImportRoom.h"
#include "Model/RoomParts.h"

namespace tailfit::test
{
/** Imports all of a measurement, with no take selected. It keeps the early part or nothing, so the
    room's sound is Modelled. */
inline Room importedModel(Measurement measurement, Keep keep, FitMethod method = FitMethod::subband)
{
    return importRoom(Take(std::move(measurement)), {keep, method});
}
} // namespace tailfit::test
