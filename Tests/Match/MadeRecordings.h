#pragma once

#include "Dsp/Fft.h"
#include "Dsp/Random.h"
#include "Support/Fixtures.h"

namespace tailfit::test
{
/** Dry syllables with a gliding pitch and some hiss, in phrases with pauses between them. */
inline Signal babble(double sampleRate, double seconds, uint64_t seed)
{
    Random random(seed);
    auto signal = Signal::silence(sampleRate, 1, toSamples(seconds, sampleRate));
    auto& samples = signal.channels.front();
    for (auto start = toSamples(0.2, sampleRate); start < samples.size();)
    {
        const auto length = toSamples(random.uniform(0.1, 0.3), sampleRate);
        const auto fromHz = random.uniform(100, 190), toHz = fromHz * random.uniform(0.8, 1.2);
        const auto level = random.uniform(0.1, 0.3), hiss = random.uniform(0.01, 0.05);
        const auto dullness = std::exp(-twoPi * random.uniform(300, 1500) / sampleRate);
        double phase = 0, voice = 0;
        for (size_t n = 0; n < length && start + n < samples.size(); ++n)
        {
            const auto along = static_cast<double>(n) / static_cast<double>(length);
            phase += std::lerp(fromHz, toHz, along) / sampleRate;
            voice = dullness * voice + std::floor(phase) + hiss * random.gaussian();
            phase -= std::floor(phase);
            const auto envelope = square(sineRise(along, 0, 0.15) * sineRise(-along, -1, -0.75));
            samples[start + n] = static_cast<float>(level * envelope * voice);
        }
        const auto pause = random.below(4) == 0 ? random.uniform(0.4, 0.9) : random.uniform(0, 0.1);
        start += length + toSamples(pause, sampleRate);
    }
    return signal;
}

/** A direct sound of 1, and from 3 ms on a decaying noise that is unrelated between channels. */
inline Signal plainResponse(double sampleRate, size_t numChannels, double t60Seconds,
                            double directRatioDb, uint64_t seed = 7)
{
    auto response = decayingNoise(sampleRate, numChannels, 1.2 * t60Seconds, t60Seconds, seed);
    const auto gain =
        std::sqrt(dbToPower(-directRatioDb) * sixtyDecibels / t60Seconds / sampleRate);
    for (auto& channel : response.channels)
    {
        for (auto& sample : channel)
            sample *= static_cast<float>(gain);
        channel.insert(channel.begin(), toSamples(0.003, sampleRate), 0.0f);
        channel.front() = 1;
    }
    return response;
}

/** Plays a mono sound through a response, over white noise, for as long as the sound lasts. */
inline Signal recordThrough(const Signal& dry, const Signal& response, double snrDb = 40)
{
    const RealFft fft(fastFftSize(dry.numSamples() + response.numSamples()));
    const auto spectrumOf = [&](const std::vector<float>& samples)
    {
        AlignedVector<float> padded(samples.begin(), samples.end());
        padded.resize(fft.size());
        AlignedVector<Complex> bins(fft.numBins());
        fft.forward(padded.data(), bins.data());
        return bins;
    };

    auto wet = whiteNoise(dry.sampleRate, response.numChannels(), dry.seconds(), 99);
    const auto source = spectrumOf(dry.channels.front());
    for (size_t c = 0; c < wet.numChannels(); ++c)
    {
        auto bins = spectrumOf(response.channels[c]);
        for (size_t k = 0; k < bins.size(); ++k)
            bins[k] = multiply(bins[k], source[k]) / static_cast<float>(fft.size());
        AlignedVector<float> samples(fft.size());
        fft.inverse(bins.data(), samples.data());

        double power = 0;
        for (size_t n = 0; n < wet.numSamples(); ++n)
            power += square(samples[n]) / static_cast<double>(wet.numSamples());
        const auto noise = static_cast<float>(std::sqrt(power) * dbToGain(-snrDb));
        for (size_t n = 0; n < wet.numSamples(); ++n)
            wet.channels[c][n] = samples[n] + noise * wet.channels[c][n];
    }
    return wet;
}

/** Puts mono signals of one length side by side. */
inline Signal polyOf(const std::vector<Signal>& tracks)
{
    Signal poly{tracks.front().sampleRate, {}};
    for (const auto& track : tracks)
        poly.channels.insert(poly.channels.end(), track.channels.begin(), track.channels.end());
    return poly;
}

/** Random bits in the biphase mark code of LTC, at 25 frames a second. */
inline Signal linearTimecode(double sampleRate, double seconds)
{
    Random random(25);
    auto signal = Signal::silence(sampleRate, 1, toSamples(seconds, sampleRate));
    auto level = 0.25f;
    size_t lastHalfBit = 0;
    for (size_t n = 0; n < signal.numSamples(); ++n)
    {
        const auto halfBit = static_cast<size_t>(4000 * static_cast<double>(n) / sampleRate);
        if (halfBit != lastHalfBit && (halfBit % 2 == 0 || random.below(3) == 0))
            level = -level;
        lastHalfBit = halfBit;
        signal.channels.front()[n] = level;
    }
    return signal;
}

/** Babble in a mono room at 16 kHz. */
inline Signal babbleInRoom(double t60Seconds, double seconds = 10, uint64_t seed = 1)
{
    return recordThrough(babble(16000, seconds, seed),
                         plainResponse(16000, 1, t60Seconds, 0, seed));
}
} // namespace tailfit::test
