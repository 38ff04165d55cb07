#include "Plugin/Host.h"

#include "Files/FileSystem.h"
#include "Files/Text.h"

namespace tailfit::test
{
HostedPlugin::HostedPlugin()
{
    // Without a window manager JUCE's windows raise harmless X errors, which only an app ignores.
    juce::JUCEApplicationBase::createInstance = []() -> juce::JUCEApplicationBase*
    { return nullptr; };

    juce::VST3PluginFormat format;
    juce::OwnedArray<juce::PluginDescription> found;
#if JUCE_WINDOWS
    // There JUCE 7's host scans the module, and not its bundle.
    format.findAllTypesForFile(found, toUtf8(absolutePath(TAILFIT_VST3_MODULE)));
#else
    format.findAllTypesForFile(found, TAILFIT_PLUGINS "/VST3/Tailfit.vst3");
#endif

    juce::String why = "the scan did not find one plugin";
    if (found.size() == 1)
        instance = format.createInstanceFromDescription(*found[0], 44100, 512, why);
    if (!instance)
        throw Error("the VST3 did not load: " + why.toStdString());
}

void HostedPlugin::restore(const std::string& state)
{
    juce::XmlElement wrapped("VST3PluginState");
    wrapped.createNewChildElement("IComponent")
        ->addTextElement(juce::MemoryBlock(state.data(), state.size()).toBase64Encoding());

    juce::MemoryBlock bytes;
    juce::AudioProcessor::copyXmlToBinary(wrapped, bytes);
    instance->setStateInformation(bytes.getData(), static_cast<int>(bytes.getSize()));
}

std::string HostedPlugin::saved() const
{
    juce::MemoryBlock bytes, state;
    instance->getStateInformation(bytes);
    const auto wrapped =
        juce::AudioProcessor::getXmlFromBinary(bytes.getData(), static_cast<int>(bytes.getSize()));
    state.fromBase64Encoding(wrapped->getChildElementAllSubText("IComponent", {}));

    // JUCE's own additions start with zeros.
    return {state.begin(), std::find(state.begin(), state.end(), '\0')};
}

void HostedPlugin::prepare(double sampleRate, int blockSize, bool isOffline)
{
    instance->releaseResources();
    instance->setNonRealtime(isOffline);
    instance->prepareToPlay(sampleRate, blockSize);
}

juce::AudioProcessorParameter& HostedPlugin::parameter(Control control) const
{
    return *instance->getParameters()[static_cast<int>(control)];
}

void HostedPlugin::set(Control control, float value) const
{
    parameter(control).setValue(infoOf(control).toPosition(value));
}

Scene fittedScene()
{
    static const auto state = encodeState(
        {wetScene(asLoaded(importRoom(madeMeasurement(0.3, 48000))), {"seed=4", "decay=1.25"})});
    return decodeState(state).scene;
}

void runMessageLoop(int milliseconds)
{
    juce::MessageManager::getInstance()->runDispatchLoopUntil(milliseconds);
}

Signal play(juce::AudioProcessor& processor, Signal input, size_t blockSize)
{
    juce::MidiBuffer midi;
    forEachBlock(input, blockSize,
                 [&](float* const* channels, size_t, size_t count)
                 {
                     juce::AudioBuffer<float> block(channels, static_cast<int>(input.numChannels()),
                                                    static_cast<int>(count));
                     processor.processBlock(block, midi);
                 });
    return input;
}

std::string outputOf(const juce::StringArray& command)
{
    juce::ChildProcess process;
    const auto hasStarted = process.start(command);
    auto output = process.readAllProcessOutput().toStdString();
    if (!hasStarted || !process.waitForProcessToFinish(10000) || process.getExitCode() != 0)
        throw Error(command.joinIntoString(" ").toStdString() + " failed:\n" + output);
    return output;
}
} // namespace tailfit::test
