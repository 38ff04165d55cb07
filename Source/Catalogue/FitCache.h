#pragma once

#include "Catalogue/CacheFolder.h"
#include "Import/ImportRoom.h"

namespace tailfit
{
/** Returns importRoom()'s result as a preset stores it. It comes from the cache if the same samples
    were fitted before with the same layout and options, under whatever name. The listener is then
    not called. */
Room importThroughCache(const Take& take, const ImportOptions& options = {},
                        const Progress& progress = {}, const RoomListener& onModelled = {},
                        const Cache& cache = {});
} // namespace tailfit
