#pragma once

#include "Model/Room.h"

namespace tailfit
{
/** Rounds a room from designRoom() to numbers that a preset's file holds exactly, so that it draws
    the same after it is saved. Writing and parsing its text would take a fifth as long as a draw.
 */
Room roundedAsStored(Room designed);
} // namespace tailfit
