#include "Player/Audio/RoomTone.h"

#include "Dsp/BandPowers.h"

#include <bit>

namespace tailfit
{
namespace
{
/** A frame is at least this long, which resolves the lowest bands. */
constexpr double roomToneFrameSeconds = 0.08;

/** A hum moves to a new level with this time constant. */
constexpr double humSmoothingSeconds = 0.02;

constexpr double inaudibleHumAmplitude = 1e-9;

/** Both parts are uniform, and its mean power is 1. A frame sums many, and so is Gaussian. */
Complex randomBin(Random& random)
{
    constexpr auto scale = 0x1p-31f * std::numbers::sqrt3_v<float> / std::numbers::sqrt2_v<float>;
    const auto bits = random.bits();
    return {scale * static_cast<float>(static_cast<int32_t>(bits)),
            scale * static_cast<float>(static_cast<int32_t>(bits >> 32))};
}
} // namespace

void SharedBackground::store(const std::optional<Background>& background, uint32_t roomSalt)
{
    const auto played = background.value_or(Background());
    isPresent = background.has_value();
    isStereo = played.coherence.has_value();
    salt = roomSalt;
    for (size_t b = 0; b < numLocationBands; ++b)
    {
        densities[b] = static_cast<float>(played.powers[b] / bandWidthHz(b));
        coherence[b] = static_cast<float>(played.coherence ? played.coherence->at(b) : 1);
    }

    // An oscillator that is no longer needed fades out at its pitch.
    for (size_t i = 0; i < numLines; ++i)
    {
        const auto isUsed = i < played.hum.size();
        if (isUsed)
            humHz[i] = static_cast<float>(played.hum[i].hz);
        humAmplitudes[i] = isUsed ? static_cast<float>(std::sqrt(2 * played.hum[i].power)) : 0.0f;
    }
}

RoomTone::RoomTone(const Setup& setup, const SharedBackground& backgroundToPlay)
    : background(backgroundToPlay), sampleRate(setup.sampleRate),
      monoMix(Buses({setup.sampleRate, Layout::mono, setup.output}).dry),
      stereoMix(Buses({setup.sampleRate, Layout::stereo, setup.output}).dry),
      fft(std::bit_ceil(toSamples(roomToneFrameSeconds, setup.sampleRate))), window(fft.size()),
      frame(fft.size()), gain(toSamples(rampSeconds, setup.sampleRate))
{
    // The squares of overlapping sine windows add up to 1, so the noise is steady.
    const auto size = static_cast<double>(fft.size());
    for (size_t n = 0; n < fft.size(); ++n)
        window[n] = static_cast<float>(std::sin(pi * (static_cast<double>(n) + 0.5) / size));
    for (size_t b = 0; b < numLocationBands; ++b)
        centreBins.push_back(static_cast<float>(bandCentreHz(b) * size / sampleRate));
    for (size_t side = 0; side < 2; ++side)
    {
        spectra[side].resize(fft.numBins());
        overlapAdd[side].resize(fft.size());
    }

    // A stereo background keeps its level against a mono line. A mono bus and W take one side,
    // since the mean of two unrelated ones would be quieter.
    if (setup.output == Layout::mono || isAmbisonic(setup.output))
    {
        std::erase_if(stereoMix,
                      [&](const MixEntry& entry)
                      {
                          return std::ranges::any_of(
                              monoMix, [&](const MixEntry& ahead)
                              { return ahead.to == entry.to && std::abs(ahead.gain) > 1e-6f; });
                      });
        stereoMix.insert(stereoMix.end(), monoMix.begin(), monoMix.end());
    }
    else if (numChannelsOf(setup.output) > 2 && setup.input != Layout::stereo)
        for (auto& entry : stereoMix)
            entry.gain /= std::numbers::sqrt2_v<float>;
}

void RoomTone::set(const Controls& controls, double outputGain, uint64_t place)
{
    const auto isOn = background.isPresent && controls.isOn(Control::roomTone);
    gain.moveTo(isOn ? static_cast<float>(outputGain * dbToGain(controls[Control::roomTone])) : 0);
    if (isOn)
        seed = Random(place, static_cast<uint64_t>(controls[Control::seed])).bits();
}

void RoomTone::reset()
{
    gain.jumpToTarget();
    isPlaying = false;
}

void RoomTone::addFrame()
{
    isStereo = background.isStereo;
    const auto binHz = static_cast<float>(sampleRate / static_cast<double>(fft.size()));
    const auto amplitudeOf = [&](size_t band)
    { return band < numLocationBands ? std::sqrt(background.densities[band] * binHz / 2) : 0; };

    // The amplitude runs straight from centre to centre, and to 0 a little after the last.
    size_t k = 1;
    for (auto& spectrum : spectra)
        std::ranges::fill(spectrum, 0.0f);
    for (size_t b = 0; b < numLocationBands; ++b)
    {
        const auto from = centreBins[b];
        const auto to = b + 1 < numLocationBands ? centreBins[b + 1] : 1.15f * from;
        const auto first = amplitudeOf(b), slope = (amplitudeOf(b + 1) - first) / (to - from);
        const float low = background.coherence[b];
        const float high = background.coherence[std::min(b + 1, numLocationBands - 1)];
        for (; static_cast<float>(k) < to && k + 1 < fft.numBins(); ++k)
        {
            const auto along = static_cast<float>(k) - from, amplitude = first + slope * along;
            const auto coherence =
                std::clamp(low + (high - low) * along / (to - from), -1.0f, 1.0f);
            spectra[0][k] = amplitude * randomBin(random);
            spectra[1][k] = coherence * spectra[0][k];
            if (isStereo)
                spectra[1][k] +=
                    std::sqrt(1 - coherence * coherence) * amplitude * randomBin(random);
        }
    }

    const auto hop = fft.size() / 2;
    for (size_t side = 0; side < 2; ++side)
    {
        fft.inverse(spectra[side].data(), frame.data());
        auto& sums = overlapAdd[side];
        for (size_t n = 0; n < hop; ++n)
        {
            sums[n] = sums[hop + n] + window[n] * frame[n];
            sums[hop + n] = window[hop + n] * frame[hop + n];
        }
    }
    intoFrame = 0;
}

void RoomTone::makeHum(bool isStarting)
{
    const auto share =
        isStarting ? 1 : std::min(tickSamples / sampleRate / humSmoothingSeconds, 1.0);
    for (size_t i = 0; i < oscillators.size(); ++i)
    {
        auto& [phasor, amplitude] = oscillators[i];
        const double hz = background.humHz[i];
        const double wanted = hz < sampleRate / 2 ? background.humAmplitudes[i].load() : 0;
        if (isStarting)
        {
            phasor = std::polar(1.0, twoPi * random.uniform());
            amplitude = wanted;
        }
        if (std::max(amplitude, wanted) < inaudibleHumAmplitude)
            continue;

        const auto turn = std::polar(1.0, twoPi * hz / sampleRate);
        const auto step = share * (wanted - amplitude) / tickSamples;
        for (size_t n = 0; n < tickSamples; ++n)
        {
            amplitude += step;
            phasor *= turn;
            for (auto& side : samples)
                side[n] += static_cast<float>(amplitude * phasor.real());
        }
        phasor /= std::abs(phasor);
    }
}

void RoomTone::tick()
{
    const auto isStarting = !std::exchange(isPlaying, !gain.isSteadyAt(0));
    if (!isPlaying)
        return;

    // The first frame only overlaps the second, so that the noise starts at its full level.
    if (isStarting)
    {
        random = Random(seed, background.salt);
        addFrame();
    }
    if (isStarting || intoFrame == fft.size() / 2)
        addFrame();

    for (size_t side = 0; side < 2; ++side)
        std::copy_n(&overlapAdd[side][intoFrame], tickSamples, samples[side].begin());
    makeHum(isStarting);
    intoFrame += tickSamples;
    intoTick = 0;
}

void RoomTone::addTo(const AudioBlock& output, size_t count)
{
    if (!isPlaying)
        return;

    const auto* gains = gain.advance(count);
    for (const auto [from, to, weight] : isStereo ? stereoMix : monoMix)
        for (size_t n = 0; n < count; ++n)
            output[to][n] += weight * gains[n] * samples[from][intoTick + n];
    intoTick += count;
}
} // namespace tailfit
