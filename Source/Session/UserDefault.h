#pragma once

#include "Session/SavedState.h"

namespace tailfit
{
// The rooms, controls and window with which the user wants a new plugin or the app to start. They
// are one file in the user's preset folder. All but the first function throw Error.

bool hasUserDefault();

/** Returns nothing if none was saved. */
std::optional<SavedState> readUserDefault();

/** Leaves out Bypass, Freeze, Compare, the sidechain and the files that the rooms came from. */
void saveUserDefault(Scene scene, std::string window, std::shared_ptr<const Head> head = {});
void removeUserDefault();
} // namespace tailfit
