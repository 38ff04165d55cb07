#include "Synthesis/Modes.h"

#include "Dsp/Random.h"
#include "Dsp/VectorLoops.h"
#include "Model/Response.h"
#include "Synthesis/ShortTimeFft.h"

namespace tailfit
{
namespace
{
/** The angle is drawn at frequencies this far apart, and is linear between them. Closer modes
    still beat as they did. Tuned on the plates of docs/reference/accuracy.md. */
constexpr double phaseKnotHz = 12.5;

/** Up to here, the beating of a few modes is the shape of the decay, so it is kept as measured. */
constexpr double highestFixedPhaseHz = 500;

/** The streams of a seed below this one belong to the channels' noise. */
constexpr uint64_t firstPhaseStream = 1 << 16;

double angleAtKnot(double knot, uint64_t seed)
{
    if (knot * phaseKnotHz <= highestFixedPhaseHz)
        return 0;
    return Random(seed, firstPhaseStream + static_cast<uint64_t>(knot)).uniform(-pi, pi);
}

/** A mode is rendered for this multiple of its T60, which is 102 dB. */
constexpr double modeLengthOverT60 = 1.7;

/** One block of each mode is computed once, then phase-shifted and scaled for each later block. The
    blocks of one group of modes fit in the cache. */
constexpr size_t modeBlockSize = 128, modesPerGroup = 16;

/** The mode is the real part of a multiple of exp(pole * t). */
std::complex<double> poleOf(const Mode& mode)
{
    return {-sixtyDecibels / 2 / mode.t60Seconds, twoPi * mode.hz};
}

/** The modes are in order of falling decay time, and the samples are whole blocks from the onset.
 */
void addModeGroup(std::span<const Mode> modes, double rate, std::span<float> samples)
{
    std::vector<float> rows(2 * modes.size() * modeBlockSize), gains(2 * modes.size());
    std::vector<std::complex<double>> phasors, blockSteps;
    for (size_t m = 0; m < modes.size(); ++m)
    {
        const auto step = std::exp(poleOf(modes[m]) / rate);
        auto& unit = blockSteps.emplace_back(1);
        for (size_t n = 0; n < modeBlockSize; ++n, unit *= step)
        {
            rows[2 * m * modeBlockSize + n] = static_cast<float>(unit.real());
            rows[(2 * m + 1) * modeBlockSize + n] = static_cast<float>(-unit.imag());
        }
        phasors.push_back(std::polar(std::abs(modes[m].amplitude) / rate, modes[m].phase));
    }

    for (size_t start = 0; start < samples.size() && !modes.empty(); start += modeBlockSize)
    {
        for (size_t m = 0; m < modes.size(); ++m)
        {
            gains[2 * m] = static_cast<float>(phasors[m].real());
            gains[2 * m + 1] = static_cast<float>(phasors[m].imag());
            phasors[m] *= blockSteps[m];
        }
        vectorLoops().addRealRows(rows.data(), std::span(gains).first(2 * modes.size()),
                                  &samples[start], modeBlockSize);
        while (!modes.empty() &&
               static_cast<double>(start) >= modeLengthOverT60 * modes.back().t60Seconds * rate)
            modes = modes.first(modes.size() - 1);
    }
}

/** The gain of one of the model's filters. */
double modelBandGainAt(double hz, double lowHz, double centreHz, double highHz)
{
    if (hz <= lowHz || hz >= highHz)
        return 0;
    const auto x =
        hz < centreHz ? (hz - lowHz) / (centreHz - lowHz) : (highHz - hz) / (highHz - centreHz);
    return std::sqrt(crossoverShare(static_cast<float>(x)));
}
} // namespace

std::vector<Mode> drawnModes(std::span<const Mode> modes, uint64_t seed, double sampleRate)
{
    std::vector<Mode> drawn;
    for (auto mode : modes)
    {
        const auto position = mode.hz / phaseKnotHz, knot = std::floor(position);
        mode.phase +=
            std::lerp(angleAtKnot(knot, seed), angleAtKnot(knot + 1, seed), position - knot);
        if (mode.hz < sampleRate / 2 && mode.amplitude != 0)
            drawn.push_back(mode);
    }
    return drawn;
}

std::vector<float> renderModes(std::vector<Mode> modes, double sampleRate, size_t numSamples)
{
    const auto onset = toSamples(leadSeconds, sampleRate);
    std::vector<float> samples(onset + (numSamples / modeBlockSize + 1) * modeBlockSize);
    std::ranges::stable_sort(modes, std::greater(), &Mode::t60Seconds);
    for (size_t first = 0; first < modes.size(); first += modesPerGroup)
        addModeGroup(std::span(modes).subspan(first, std::min(modesPerGroup, modes.size() - first)),
                     sampleRate, std::span(samples).subspan(onset));
    samples.resize(numSamples);
    return samples;
}

std::vector<double> modeEnergies(std::span<const Mode> modes, size_t band, double bandwidthHz,
                                 std::span<const double> edgesSeconds)
{
    const auto lowHz = band > 0 ? bandCentreHz(band - 1) : 0, centreHz = bandCentreHz(band),
               highHz = bandCentreHz(band + 1);

    // The energy after each edge is a sum over pairs of modes, whose products integrate exactly.
    std::vector<double> remaining(edgesSeconds.size());
    std::vector<std::complex<double>> poles, phasors;
    for (const auto& mode : modes)
    {
        const auto gain = modelBandGainAt(mode.hz, lowHz, centreHz, highHz);
        if (gain == 0)
            continue;

        const auto pole = poles.emplace_back(poleOf(mode));
        const auto amplitude = gain * std::abs(mode.amplitude) / 2 / std::sqrt(bandwidthHz);
        for (const auto seconds : edgesSeconds)
            phasors.push_back(std::polar(amplitude * std::exp(pole.real() * seconds),
                                         mode.phase + pole.imag() * seconds));

        const auto phasorsOf = [&](size_t m) { return &phasors[m * edgesSeconds.size()]; };
        const auto last = poles.size() - 1;
        for (size_t other = 0; other <= last; ++other)
        {
            const auto weight = (other == last ? -1.0 : -2.0) / (pole + std::conj(poles[other]));
            for (size_t e = 0; e < remaining.size(); ++e)
                remaining[e] +=
                    (weight * phasorsOf(last)[e] * std::conj(phasorsOf(other)[e])).real();
        }
    }

    for (size_t cell = 0; cell + 1 < remaining.size(); ++cell)
        remaining[cell] = std::max(remaining[cell] - remaining[cell + 1], 0.0);
    remaining.pop_back();
    return remaining;
}
} // namespace tailfit
