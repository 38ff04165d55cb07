#include "Fit/LateReverb.h"

#include "Analysis/EnergyDecay.h"
#include "Dsp/Error.h"
#include "Dsp/Fft.h"
#include "Dsp/Random.h"

#include <string>

namespace tailfit
{
namespace
{
/** The mixing time over the square root of the volume, from eq. 1. */
constexpr double mixingSecondsPerRootVolume = 2e-3;

/** The factor by which the paper scales eq. 12 to match measured rooms. */
constexpr double empiricalVarianceFactor = 75;

using ComplexDouble = std::complex<double>;

constexpr size_t highestArmaOrder = 64;

size_t mixingSamples(const DiffuseRoom& room)
{
    return static_cast<size_t>(mixingSecondsPerRootVolume * std::sqrt(room.volume) *
                               room.sampleRate);
}

/** 2 / tau (eq. 6). */
double powerDecayPerSample(const DiffuseRoom& room)
{
    return sixtyDecibels / (room.t60Seconds * room.sampleRate);
}

/** The sum of exp(-rate n) over as many samples as lie between the mixing time and the end. */
ComplexDouble lateSum(const DiffuseRoom& room, ComplexDouble rate)
{
    const auto count = static_cast<double>(room.numSamples() - mixingSamples(room) + 1);
    return (1.0 - std::exp(-rate * count)) / (1.0 - std::exp(-rate));
}

void checkDiffuseRoom(const DiffuseRoom& room)
{
    if (!(room.volume >= 1 && room.volume <= 1e7))
        throw Error("the room's volume must be from 1 to 10,000,000 cubic metres");
    if (!(std::isfinite(room.surface) && room.surface >= std::cbrt(36 * pi * square(room.volume))))
        throw Error("the room's surface is too small to enclose its volume");
    if (!(room.t60Seconds >= 0.02 && room.t60Seconds <= 60))
        throw Error("T60 must be from 0.02 to 60 seconds");
    if (!(room.sampleRate >= 8000 && room.sampleRate <= 384000))
        throw Error("the sample rate must be from 8000 to 384000 Hz");
    if (room.schroederHz() > 0.4 * room.sampleRate)
        throw Error("the room's Schroeder frequency is too high for the sample rate");
    if (room.absorption() > 0.999)
        throw Error("T60 is too short for a room of this size, even with walls that absorb all");
}

/** Tests stability by the step-down recursion. The spectrum cannot show it, because a pole and its
    reflection in the unit circle give the same shape. */
bool isStable(std::vector<ComplexDouble> ar)
{
    for (; !ar.empty(); ar.pop_back())
    {
        const auto k = ar.back();
        if (!(std::norm(k) < 1))
            return false;

        const auto before = ar;
        for (size_t i = 0; i + 1 < ar.size(); ++i)
            ar[i] = (before[i] - k * std::conj(before[ar.size() - 2 - i])) / (1 - std::norm(k));
    }
    return true;
}

/** Runs the recursion of eq. 16, and discards its initial transient. */
std::vector<ComplexDouble> drawArmaProcess(const Arma<ComplexDouble>& arma, size_t count,
                                           uint64_t seed)
{
    constexpr size_t numWarmUpSamples = 4096;
    Random random(seed);
    std::vector<ComplexDouble> noise(numWarmUpSamples + count), output(noise.size());
    for (auto k = highestArmaOrder; k < noise.size(); ++k)
    {
        const auto magnitude = std::sqrt(arma.variance * random.exponential());
        output[k] = noise[k] = std::polar(magnitude, twoPi * random.uniform());
        for (size_t i = 0; i < arma.ma.size(); ++i)
            output[k] += arma.ma[i] * noise[k - 1 - i];
        for (size_t i = 0; i < arma.ar.size(); ++i)
            output[k] -= arma.ar[i] * output[k - 1 - i];
    }
    output.erase(output.begin(), output.begin() + numWarmUpSamples);
    return output;
}
} // namespace

size_t DiffuseRoom::numSamples() const
{
    return fastFftSize(
        toSamples(std::max(1.5 * t60Seconds, 1.35 * t60Seconds + mixingSeconds()), sampleRate));
}

double DiffuseRoom::mixingSeconds() const
{
    return static_cast<double>(mixingSamples(*this)) / sampleRate;
}

double DiffuseRoom::schroederHz() const
{
    return 2000 * std::sqrt(t60Seconds / volume);
}

double DiffuseRoom::absorption() const
{
    return -std::expm1(-4 * sixtyDecibels * volume / (speedOfSound * surface * t60Seconds));
}

double DiffuseRoom::variance() const
{
    return empiricalVarianceFactor * (1 - absorption()) / (pi * absorption() * surface);
}

double DiffuseRoom::powerAt(size_t sample) const
{
    if (sample < mixingSamples(*this))
        return 0;
    const auto decay = powerDecayPerSample(*this);
    return variance() * std::exp(-decay * static_cast<double>(sample - mixingSamples(*this))) /
           lateSum(*this, decay).real();
}

std::vector<ComplexDouble> DiffuseRoom::autocovariance(size_t numLags) const
{
    // Eq. 10, summed from the mixing time instead of from the end, so that nothing overflows.
    const auto first = mixingSamples(*this);
    std::vector<ComplexDouble> lags(numLags);
    for (size_t m = 0; m < numLags; ++m)
    {
        const auto radians = twoPi * static_cast<double>(m) / static_cast<double>(numSamples());
        lags[m] = std::polar(powerAt(first), -radians * static_cast<double>(first)) *
                  lateSum(*this, {powerDecayPerSample(*this), radians});
    }
    return lags;
}

std::vector<double> LateReverb::powers() const
{
    std::vector<double> result(room.numSamples());
    const auto size = static_cast<double>(result.size());
    for (size_t t = 0; t < result.size(); ++t)
        result[t] = armaSpectrum(arma, -twoPi * static_cast<double>(t) / size) / size;
    return result;
}

size_t LateReverb::numDecayingSamples() const
{
    const auto all = powers();
    const auto peak = std::max_element(all.begin(), all.end());
    return static_cast<size_t>(std::min_element(peak, all.end()) - all.begin()) + 1;
}

std::optional<double> LateReverb::t30Seconds() const
{
    BlockEnergies blocks{1 / room.sampleRate, powers()};
    const auto end = numDecayingSamples();
    const auto peak = *std::max_element(blocks.energies.begin(), blocks.energies.end());
    const NoiseFloor ending{.endBlock = end,
                            .decayDbPerBlock = 1,
                            .rangeDb = powerToDb(peak / blocks.energies[end - 1])};
    return EnergyDecay(blocks, ending).t30Seconds();
}

LateReverb fitLateReverb(const DiffuseRoom& room, size_t p, size_t q)
{
    checkDiffuseRoom(room);
    if (p < 1 || p > highestArmaOrder || q > highestArmaOrder)
        throw Error("the AR order must be from 1 to 64, and the MA order from 0 to 64");

    const auto arma = estimateArma<ComplexDouble>(room.autocovariance(numArmaLags(p, q)), p, q);
    if (!arma || !isStable(arma->ar))
        throw Error("ARMA(" + std::to_string(p) + "," + std::to_string(q) +
                    ") has no stable fit to this room: try lower orders, or an MA order of 0");
    return {room, *arma};
}

Signal drawLateReverb(const LateReverb& model, uint64_t seed)
{
    const auto& room = model.room;
    const RealFft fft(room.numSamples());
    const auto size = static_cast<double>(fft.size());
    const auto process = drawArmaProcess(model.arma, fft.numBins(), seed);

    // The band edges are tapered, because their ringing would be louder than the end of the decay.
    AlignedVector<Complex> bins(fft.numBins());
    const auto edgeHz = std::min(20 / room.t60Seconds, 0.05 * room.sampleRate);
    for (size_t k = 0; k < bins.size(); ++k)
    {
        const auto hz = static_cast<double>(k) * room.sampleRate / size;
        const auto gain = square(sineRise(hz - room.schroederHz(), 0, edgeHz) *
                                 sineRise(room.sampleRate / 2 - hz, 0, edgeHz));
        bins[k] = Complex(process[k] * (gain / size));
    }

    AlignedVector<float> samples(fft.size());
    fft.inverse(bins.data(), samples.data());
    samples.resize(model.numDecayingSamples());
    return {room.sampleRate, {{samples.begin(), samples.end()}}};
}
} // namespace tailfit
