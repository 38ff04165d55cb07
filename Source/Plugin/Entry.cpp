#include "Plugin/Processor.h"

juce::AudioProcessor* JUCE_CALLTYPE createPluginFilter()
{
    return new tailfit::Processor();
}
