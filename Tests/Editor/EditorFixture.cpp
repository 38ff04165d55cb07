#include "Editor/EditorFixture.h"

#include "Analysis/RoomAcoustics.h"
#include "Design/Designer.h"
#include "Files/Audio/AudioWriter.h"

namespace tailfit::test
{
EditorFixture::EditorFixture()
{
    // Without a window manager JUCE's windows raise harmless X errors, which only an app ignores.
    juce::JUCEApplicationBase::createInstance = []() -> juce::JUCEApplicationBase*
    { return nullptr; };

    setVariable("TAILFIT_PRESETS", (folder / "Presets").string());
    setVariable("TAILFIT_CACHE", (folder / "Cache").string());
    setVariable("TAILFIT_FILE_DIALOG", "builtin");

    auto small = designRoom({.t60Seconds = 0.3});
    small.info.name = "Start";
    small.origin = Designed();
    processor.setScene({asLoaded(std::move(small)), {}, Controls().set(Control::mix, 1)});
    processor.setRateAndBufferSizeDetails(rate, 512);
    processor.prepareToPlay(rate, 512);
}

std::filesystem::path EditorFixture::writeRoom(const std::string& name, double t60Seconds) const
{
    auto signal = decayingNoise(rate, 2, 1.8 * t60Seconds, t60Seconds, 1);
    const auto noise = whiteNoise(rate, 2, signal.seconds() + 0.01, 2);
    for (size_t c = 0; c < signal.numChannels(); ++c)
        for (size_t n = 0; n < signal.numSamples(); ++n)
            signal.channels[c][n] = 0.1f * (signal.channels[c][n] + 1e-3f * noise.channels[c][n]);

    auto path = folder / (name + ".wav");
    writeAudio(path, signal, Layout::stereo);
    return path;
}

Signal EditorFixture::renderResponse()
{
    processor.setNonRealtime(true);
    processor.prepareToPlay(rate, 512);
    auto signal = Signal::silence(rate, 2, static_cast<size_t>(3 * rate));
    signal.channels[0][0] = signal.channels[1][0] = 1;

    const std::array channels{signal.channels[0].data(), signal.channels[1].data()};
    juce::AudioBuffer<float> buffer(channels.data(), 2, static_cast<int>(signal.numSamples()));
    juce::MidiBuffer midi;
    processor.processBlock(buffer, midi);
    return signal;
}

double octaveT30(const Signal& response, double hz)
{
    const auto acoustics = analyseResponse(response, {false, false, false});
    const auto& octaves = acoustics.channels.at(0).octaves;
    const auto band = std::ranges::find(octaves, hz, &BandAcoustics::hz);
    return band == octaves.end() ? 0 : band->t30Seconds.value_or(0);
}
} // namespace tailfit::test
