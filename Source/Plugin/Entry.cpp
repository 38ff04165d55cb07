#include "Editor/CreateEditor.h"

juce::AudioProcessor* JUCE_CALLTYPE createPluginFilter()
{
    return new tailfit::Processor(tailfit::ui::createEditor);
}
