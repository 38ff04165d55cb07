#pragma once

#include "Import/LevelTracks.h"
#include "Model/InputKind.h"

namespace tailfit
{
/** Says what a signal is. It accepts any signal, and never throws an Error. */
InputKind classify(const Signal& signal, const LevelTracks& tracks);

inline InputKind classify(const Signal& signal)
{
    return classify(signal, levelTracksOf(signal));
}
} // namespace tailfit
