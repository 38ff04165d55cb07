#pragma once

#include "Editor/State/ViewModel.h"

namespace tailfit::ui
{
/** Returns the docs that were installed with this program or plugin, or an empty path. */
std::filesystem::path findInstalledDocs();

/** Makes one web page of those, in the cache, and shows it in the user's web browser. Few systems
    have a program for Markdown. */
void openManual(ViewModel& viewModel);
} // namespace tailfit::ui
