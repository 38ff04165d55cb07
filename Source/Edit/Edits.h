#pragma once

#include "Model/Controls.h"
#include "Model/Sound.h"

namespace tailfit
{
/** Returns the factor on decay time at a frequency, from the decay control and the decay curve. */
double decayFactorAt(const Controls& controls, double hz);

/** What the factor of the decay controls applies to. */
enum class DecayAim
{
    t30,    // Each band's T30, echoes included.
    stretch // The decay between the echoes, for an effect or a filter whose T30 means little.
};

/** What an edit does to an image source, whose strength is known. */
enum class ImageLevel
{
    neverRises,
    followsTail // For a caller that then sets the level of all the reverberation.
};

/** Applies the decay, decay curve, size, density and character controls to a model. Every band
    keeps its energy, so the spectrum and loudness do not change.

        const auto controls = Controls().set(Control::decay, 2).set(Control::size, 1.5f);
        const auto larger = edit(room, controls);
        const auto halfway = morph({room}, {larger}, 0.5); // See Edit/Morph.h.
*/
RoomModel edit(const RoomModel& original, const Controls& controls, DecayAim aim = DecayAim::t30,
               ImageLevel images = ImageLevel::neverRises);

/** The same with early samples. They follow the decay, but cannot be moved or thinned, so under
    Size and Density the fitted reflections replace them. */
Modelled edit(Modelled room, const Controls& controls, ImageLevel images = ImageLevel::neverRises);
} // namespace tailfit
