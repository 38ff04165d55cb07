#include "Editor/CreateEditor.h"
#include "Plugin/Processor.h"

juce::AudioProcessor* JUCE_CALLTYPE createPluginFilter()
{
    auto* processor = new tailfit::Processor(tailfit::ui::createEditor);
    processor->session().startFromUserDefault();
    return processor;
}
