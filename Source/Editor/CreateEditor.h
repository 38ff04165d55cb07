#pragma once

#include "Plugin/Processor.h"

namespace tailfit::ui
{
/** A Processor::EditorFactory. The caller owns the window. */
juce::AudioProcessorEditor* createEditor(Processor& processor);
} // namespace tailfit::ui
