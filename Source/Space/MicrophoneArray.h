#pragma once

/* Layouts of microphone arrays. Positions are in metres from the listener's place, with x ahead, y
   to the left and z up. A pattern of 0 is omnidirectional, 0.5 a cardioid and 1 a figure of eight.

       const auto response = makeResponse(room, controls, {parseArray("circle:8,0.1"), 16000});
*/

#include "Model/Layout.h"

#include <span>
#include <string_view>

namespace tailfit
{
/** Returns microphones that face ahead. Throws Error unless there are from 1 to 64 positions, each
    within 100 m. */
Layout arrayAt(std::span<const Vector3> positions, double pattern = 0);

/** Returns true if the text starts with the name of a kind of array, however it goes on. */
bool namesArray(std::string_view text);

/** Reads one of these in any locale, or throws Error:

        line:COUNT,SPACING       from left to right, centred on the listener and facing ahead
        circle:COUNT,RADIUS      level, anticlockwise from the front and facing outwards
        array:X,Y,Z;X,Y,Z;...    as arrayAt()
*/
Layout parseArray(std::string_view text, double pattern = 0);
} // namespace tailfit
