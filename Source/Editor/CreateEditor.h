#pragma once

#include "Editor/SessionProcessor.h"

namespace tailfit::ui
{
/** Creates the plugin's editor window. The caller takes ownership of it. */
juce::AudioProcessorEditor* createEditor(SessionProcessor& processor);
} // namespace tailfit::ui
