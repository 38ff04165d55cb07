#include "Reverb/FitRoom.h"

namespace tailfit
{
RoomModel fitRoom(const Measurement& measurement, const FitOptions& options,
                  const Progress& progress)
{
    return fitSubband(measurement, options.early, progress);
}
} // namespace tailfit
