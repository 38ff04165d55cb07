#include "Reverb/Audio/Freezer.h"

#include <numeric>

namespace tailfit
{
namespace
{
constexpr double freezeFrameSeconds = 0.25;

/** The mean power that counts as sound, and the gain at which a release ends. */
constexpr float quietestHeldPower = 1e-11f, lastReleaseGain = 1e-4f;

/** A whole number of ticks, with time for one to choose phases and one for each channel. */
size_t freezeHopSamples(double sampleRate, size_t numChannels)
{
    const auto ticks = toSamples(freezeFrameSeconds, sampleRate) / tickSamples;
    return fastFftSize(std::max(ticks, 2 * (numChannels + 1))) / 2 * tickSamples;
}
} // namespace

Freezer::Freezer(double sampleRate, size_t numChannels)
    : rate(sampleRate), leadSamples(numChannels * tickSamples),
      hopSamples(freezeHopSamples(sampleRate, numChannels)), fft(2 * hopSamples),
      channels(numChannels,
               {SampleRing(fft.size() + leadSamples), SampleRing(fft.size() + leadSamples),
                AlignedVector<Complex>(fft.numBins())}),
      window(fft.size()), binOctaves(fft.numBins()), frame(fft.size()), bins(fft.numBins()),
      binFactors(fft.numBins()), tickEnergies(fft.size() / tickSamples)
{
    const auto size = static_cast<double>(fft.size());
    for (size_t n = 0; n < window.size(); ++n)
        window[n] = static_cast<float>(std::sin(pi * (static_cast<double>(n) + 0.5) / size));

    for (size_t k = 1; k < binOctaves.size(); ++k)
    {
        const auto octave = std::log2(static_cast<double>(k) * rate / size / octaveCentreHz(0));
        binOctaves[k] = static_cast<float>(std::clamp(octave, 0.0, numOctaves - 1.0));
    }

    for (size_t i = 0; i < phasors.size(); ++i)
        phasors[i] = Complex(
            std::polar(1.0, twoPi * static_cast<double>(i) / static_cast<double>(phasors.size())));
    reset();
}

void Freezer::reset()
{
    for (auto& channel : channels)
    {
        channel.past.clear();
        channel.future.clear();
    }
    std::fill(tickEnergies.begin(), tickEnergies.end(), 0.0f);
    numSoundingTicks = 0;
    phase = Phase::idle;
    position = fft.size();
    random = Random(0);
}

double Freezer::lagSeconds() const
{
    return phase == Phase::idle ? 0 : static_cast<double>(2 * fft.size() + leadSamples) / rate;
}

void Freezer::noteLastTick()
{
    std::array<float, tickSamples> powers{};
    for (auto& channel : channels)
        channel.past.forEach(position - tickSamples, tickSamples,
                             [&](float sample, size_t n) { powers[n] += sample * sample; });

    const auto energy = std::reduce(powers.begin(), powers.end());
    tickEnergies[(position / tickSamples - 1) % tickEnergies.size()] = energy;
    numSoundingTicks = energy > quietestHeldPower * tickSamples ? numSoundingTicks + 1 : 0;
}

void Freezer::tick()
{
    noteLastTick();
    if (phase == Phase::takingOver && position >= takeOverStart + hopSamples)
        phase = Phase::holding;
    else if (phase == Phase::holding && !isWanted)
        phase = Phase::releasing;
    else if (phase == Phase::endingLastFrame && position >= frameStart + fft.size())
        phase = Phase::idle;

    const auto isMakingFrames = phase != Phase::idle && phase != Phase::endingLastFrame;
    if (!isMakingFrames || ++ticksIntoFrame == hopSamples / tickSamples)
        return startFrame();

    if (ticksIntoFrame <= channels.size())
    {
        auto& channel = channels[ticksIntoFrame - 1];
        if (isCapturing)
            capture(channel);
        addFrame(channel);
    }
}

void Freezer::startFrame()
{
    const auto isHeld = phase == Phase::takingOver || phase == Phase::holding;
    isCapturing = isWanted && !isHeld && 2 * numSoundingTicks >= tickEnergies.size();
    if (isCapturing)
        startCapture();
    else if (phase == Phase::releasing)
        fadeOctaves();

    if (phase == Phase::idle || phase == Phase::endingLastFrame)
        return;
    frameStart = position + leadSamples;
    ticksIntoFrame = 0;
    choosePhases();
}

void Freezer::startCapture()
{
    phase = Phase::takingOver;
    takeOverStart = position + leadSamples;
    octaveGains.fill(1);

    // The Hann window centres on the past, so the level is taken from its last quarter instead.
    const auto numTicks = tickEnergies.size(), numRecent = numTicks / 4;
    double windowed = 0, recent = 0;
    for (size_t i = 0; i < numTicks; ++i)
    {
        const auto energy = tickEnergies[(position / tickSamples + i) % numTicks];
        windowed += energy * square(square(window[i * tickSamples + tickSamples / 2]));
        recent += i >= numTicks - numRecent ? energy : 0;
    }

    constexpr double hannPower = 0.375;
    const auto change = (recent / static_cast<double>(numRecent)) /
                        (windowed / (hannPower * static_cast<double>(numTicks)));
    captureGain = static_cast<float>(std::sqrt(std::min(change, 4.0) / hannPower) /
                                     static_cast<double>(fft.size()));
}

void Freezer::fadeOctaves()
{
    const auto hopSeconds = static_cast<double>(hopSamples) / rate;
    for (size_t octave = 0; octave < numOctaves; ++octave)
        octaveGains[octave] *=
            static_cast<float>(dbToGain(-60 * hopSeconds / std::max(releaseSeconds[octave], 0.05)));

    octaveGains.back() = 0; // Only ever read with a weight of 0.
    if (*std::max_element(octaveGains.begin(), octaveGains.end()) < lastReleaseGain)
        phase = Phase::endingLastFrame;
}

void Freezer::choosePhases()
{
    // The first and last bins stay 0: they are real, and a held offset would be no use.
    for (size_t k = 1; k + 1 < binFactors.size(); ++k)
    {
        const auto octave = static_cast<size_t>(binOctaves[k]);
        const auto above = binOctaves[k] - static_cast<float>(octave);
        const auto gain = (1 - above) * octaveGains[octave] + above * octaveGains[octave + 1];
        binFactors[k] = gain * phasors[random.bits() % phasors.size()];
    }
}

void Freezer::capture(Channel& channel)
{
    channel.past.forEach(frameStart - leadSamples - fft.size(), fft.size(),
                         [&](float sample, size_t n)
                         { frame[n] = sample * square(window[n]) * captureGain; });
    fft.forward(frame.data(), channel.spectrum.data());
}

void Freezer::addFrame(Channel& channel)
{
    for (size_t k = 0; k < bins.size(); ++k)
        bins[k] = multiply(channel.spectrum[k], binFactors[k]);
    fft.inverse(bins.data(), frame.data());
    channel.future.forEach(frameStart, fft.size(),
                           [&](float& sample, size_t n) { sample += frame[n] * window[n]; });
}

void Freezer::process(const Chunk& wet, size_t count)
{
    for (size_t c = 0; c < channels.size(); ++c)
    {
        auto* samples = wet[c];

        // The reverb leaves as the first frame rises, with equal power.
        if (phase == Phase::holding)
            std::fill_n(samples, count, 0.0f);
        else if (phase == Phase::takingOver && position >= takeOverStart)
            for (size_t n = 0; n < count; ++n)
                samples[n] *= window[hopSamples + (position - takeOverStart) + n];

        if (phase != Phase::idle)
            channels[c].future.forEach(position, count,
                                       [samples](float& held, size_t n)
                                       {
                                           samples[n] += held;
                                           held = 0;
                                       });
        channels[c].past.write(position, samples, count);
    }
    position += count;
}
} // namespace tailfit
