#include "Synthesis/PlaneWaveNoise.h"

#include "Space/Directions.h"
#include "Space/Incidence.h"
#include "Synthesis/Excitation.h"

#include <numeric>

namespace tailfit
{
namespace
{
/** With this many, widely spaced sensors keep a coherence of about 0.02 at any one frequency. */
constexpr size_t numWaveDirections = 1024;

/** Rounding a phase to one of this many leaves an error 55 dB down. */
constexpr size_t numWavePhases = 1024;

/** A changing field is followed in steps of this ratio of time. */
constexpr double fieldTimeStep = 1.3;

/** An image source is interpolated over this many samples on each side. */
constexpr int imageReachSamples = 12;

/** A spherical Fibonacci lattice, whose points have equal areas. */
const auto& waveDirections()
{
    static const auto directions = []
    {
        std::array<Vector3, numWaveDirections> points;
        for (size_t d = 0; d < points.size(); ++d)
        {
            const auto index = static_cast<double>(d), z = (2 * index + 1) / numWaveDirections - 1;
            const auto level = std::polar(std::sqrt(1 - z * z), twoPi * std::numbers::phi * index);
            points[d] = {level.real(), level.imag(), z};
        }
        return points;
    }();
    return directions;
}

const auto& wavePhasors()
{
    static const auto phasors = []
    {
        std::array<Complex, numWavePhases> table;
        for (size_t i = 0; i < table.size(); ++i)
            table[i] = Complex(std::polar(1.0, twoPi * static_cast<double>(i) / numWavePhases));
        return table;
    }();
    return phasors;
}

/** Adds a windowed sinc at a fractional position. */
void addBetweenSamples(std::span<float> samples, double position, double gain)
{
    const auto whole = static_cast<ptrdiff_t>(std::floor(position));
    const auto fraction = std::max(position - static_cast<double>(whole), 1e-9);
    const auto scale = gain * std::sin(pi * fraction) / pi;
    for (int tap = 1 - imageReachSamples; tap <= imageReachSamples; ++tap)
        if (const auto n = whole + tap; n >= 0 && n < std::ssize(samples))
        {
            const auto offset = fraction - tap;
            const auto window = square(1 - square(offset / imageReachSamples));
            samples[n] += static_cast<float>((tap % 2 == 0 ? scale : -scale) * window / offset);
        }
}
} // namespace

PlaneWaveNoise::PlaneWaveNoise(const ArrayRoom& roomToUse)
    : room(roomToUse), numSensors(room.array.size()), gains(numWaveDirections * numSensors),
      leadsSeconds(gains.size())
{
    const auto& directions = waveDirections();
    for (size_t sensor = 0; sensor < numSensors; ++sensor)
    {
        const auto position = room.array.position(sensor);
        for (size_t d = 0; d < directions.size(); ++d)
        {
            const auto gain = room.array.microphoneGain(sensor, directions[d]);
            gains[d * numSensors + sensor] =
                isVisible(d + 1, position, room.centre.field) ? static_cast<float>(gain) : 0;
            leadsSeconds[d * numSensors + sensor] =
                static_cast<float>(dot(directions[d], position) / speedOfSound);
        }
    }
}

PlaneWaveNoise::Mixture PlaneWaveNoise::mixtureOf(const DirectionalDecay& decay,
                                                  double seconds) const
{
    Mixture mixture{std::vector<uint16_t>(numWaveDirections), std::vector<float>(numSensors)};
    std::iota(mixture.directions.begin(), mixture.directions.end(), uint16_t{0});

    auto levelDb = decay.levelDb;
    for (size_t term = 0; term < levelDb.size(); ++term)
        levelDb[term] -= decay.decayDbPerSecond[term] * std::min(seconds, decay.spanSeconds);
    if (std::ranges::any_of(levelDb, [](auto term) { return term != 0; }))
    {
        // This is systematic resampling.
        std::vector<double> sums;
        sums.reserve(numWaveDirections);
        for (const auto& direction : waveDirections())
            sums.push_back(valueAt(levelDb, direction));
        const auto peakDb = std::ranges::max(sums);
        double total = 0;
        for (auto& sum : sums)
            sum = total += dbToPower(sum - peakDb);

        uint16_t d = 0;
        for (size_t i = 0; i < numWaveDirections; ++i)
        {
            while (sums[d] < total * (static_cast<double>(i) + 0.5) / numWaveDirections)
                ++d;
            mixture.directions[i] = d;
        }
    }

    for (const auto d : mixture.directions)
        for (size_t sensor = 0; sensor < numSensors; ++sensor)
            mixture.scales[sensor] += square(gains[d * numSensors + sensor]);
    for (auto& scale : mixture.scales)
        scale = std::sqrt(numWaveDirections / (scale + 1e-20f));
    return mixture;
}

void PlaneWaveNoise::moveTo(double seconds)
{
    const auto& field = room.centre.field.octaves;
    const auto hasSettled = [&](const auto& octave) { return octave.spanSeconds <= fieldSeconds; };
    if (!octaves.empty() &&
        (seconds < fieldTimeStep * fieldSeconds || std::ranges::all_of(field, hasSettled)))
        return;

    fieldSeconds = seconds;
    octaves.clear();
    for (const auto& octave : field)
        octaves.push_back(mixtureOf(octave, seconds));
    if (field.empty())
        octaves.push_back(mixtureOf({}, seconds));
}

void PlaneWaveNoise::fill(std::span<Spectrum> spectra, double binHz, Random random) const
{
    const auto& phasors = wavePhasors();
    size_t octave = 0;
    for (size_t k = 1; k + 1 < spectra.front().size(); ++k)
    {
        const auto hz = binHz * static_cast<double>(k);
        while (octave + 1 < octaves.size() && hz > std::numbers::sqrt2 * octaveCentreHz(octave))
            ++octave;
        const auto& [directions, scales] = octaves[octave];

        // The whole turns that are added keep the phase positive, so that truncation rounds it.
        constexpr auto wholeTurns = static_cast<double>(numWavePhases << 20) + 0.5;
        const auto bits = random.bits();
        const auto first = directions[bits % numWaveDirections] * numSensors;
        const auto phase = wholeTurns + static_cast<double>((bits >> 32) % numWavePhases);
        for (size_t sensor = 0; sensor < numSensors; ++sensor)
        {
            const auto index = phase + hz * numWavePhases * leadsSeconds[first + sensor];
            spectra[sensor][k] =
                scales[sensor] * gains[first + sensor] *
                phasors[static_cast<size_t>(static_cast<int64_t>(index)) % numWavePhases];
        }
    }
}

void PlaneWaveNoise::addImages(std::span<float> samples, size_t sensor,
                               std::span<const float> images, double sampleRate,
                               uint64_t seed) const
{
    const auto imageRate = room.centre.sampleRate;
    const auto& [directions, scales] = octaves[octaves.size() / 2];
    const auto scale = scales[sensor] * std::sqrt(sampleRate / imageRate);
    for (size_t n = 0; n < images.size(); ++n)
        if (images[n] != 0)
        {
            const auto at =
                directions[Random(~seed, n).below(numWaveDirections)] * numSensors + sensor;
            const auto seconds =
                leadSeconds + static_cast<double>(n) / imageRate - leadsSeconds[at];
            addBetweenSamples(samples, seconds * sampleRate, scale * gains[at] * images[n]);
        }
}

std::vector<Spectrum> PlaneWaveNoise::excitations(const PaddedFft& fft, double seconds,
                                                  uint64_t seed) const
{
    const auto& early = room.centre.early;
    const auto rate = fft.sampleRate(), imageRate = room.centre.sampleRate;
    const auto images = drawImageSources(
        early, imageRate, toSamples(std::min(early.mixingSeconds, seconds), imageRate), seed, 0);

    // Bins of power 1 give samples whose variance is 1 over the size of the transform.
    std::vector<float> noiseGains(toSamples(seconds, rate),
                                  static_cast<float>(std::sqrt(rate * fft.seconds())));
    for (auto n = toSamples(leadSeconds, rate); n < noiseGains.size(); ++n)
    {
        const auto time = std::max(static_cast<double>(n) / rate - leadSeconds, 0.0);
        if (time >= early.mixingSeconds)
            break;
        noiseGains[n] *= static_cast<float>(std::sqrt(diffuseFractionAt(early, time)));
    }

    std::vector<Spectrum> spectra(numSensors, Spectrum(fft.numBins()));
    fill(spectra, 1 / fft.seconds(), Random(seed));
    const auto scale = static_cast<float>(1 / std::sqrt(rate));
    for (size_t sensor = 0; sensor < numSensors; ++sensor)
    {
        auto samples = fft.samples(std::move(spectra[sensor]), rate, noiseGains.size());
        for (size_t n = 0; n < samples.size(); ++n)
            samples[n] *= noiseGains[n];
        addImages(samples, sensor, images, rate, seed);
        for (auto& sample : samples)
            sample *= scale;
        spectra[sensor] = fft.transform(samples);
    }
    return spectra;
}
} // namespace tailfit
