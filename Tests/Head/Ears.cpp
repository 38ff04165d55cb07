#include "Head/Ears.h"

#include "Design/Designer.h"
#include "Dsp/Error.h"
#include "Dsp/Fft.h"

#include <mysofa.h>

#include <bit>

namespace tailfit::test
{
namespace
{
struct CrossPowers
{
    double left = 0, right = 0, product = 0;
};

std::array<AlignedVector<Complex>, 2> spectraOfEars(const Signal& ears, const RealFft& fft)
{
    std::array<AlignedVector<Complex>, 2> spectra;
    for (size_t ear = 0; ear < 2; ++ear)
    {
        AlignedVector<float> padded(fft.size());
        std::ranges::copy(ears.channels[ear], padded.begin());
        spectra[ear].resize(fft.numBins());
        fft.forward(padded.data(), spectra[ear].data());
    }
    return spectra;
}

size_t paddedSize(const Signal& ears)
{
    return std::bit_ceil(std::max<size_t>(ears.numSamples(), 4096));
}

/** Returns the sums over the pairs for each bin of an octave. */
std::vector<CrossPowers> binsInOctave(std::span<const Signal> pairs, double octaveHz)
{
    const RealFft fft(paddedSize(pairs.front()));
    const auto centre = octaveHz * static_cast<double>(fft.size()) / pairs.front().sampleRate;
    const auto first = toSamples(centre, std::sqrt(0.5));
    std::vector<CrossPowers> bins(toSamples(centre, std::sqrt(2.0)) - first);
    for (const auto& ears : pairs)
    {
        const auto [left, right] = spectraOfEars(ears, fft);
        for (size_t k = 0; k < bins.size(); ++k)
        {
            bins[k].left += std::norm(left[first + k]);
            bins[k].right += std::norm(right[first + k]);
            bins[k].product += (left[first + k] * std::conj(right[first + k])).real();
        }
    }
    return bins;
}

CrossPowers powersInOctave(std::span<const Signal> pairs, double octaveHz)
{
    CrossPowers sums;
    for (const auto& bin : binsInOctave(pairs, octaveHz))
        sums = {sums.left + bin.left, sums.right + bin.right, sums.product + bin.product};
    return sums;
}

MeasuredHead readMeasuredHead()
{
    int code = 0;
    const std::unique_ptr<MYSOFA_HRTF, decltype(&mysofa_free)> file(
        mysofa_load(TAILFIT_BUILT_IN_HEAD, &code), mysofa_free);
    if (!file)
        throw Error("the built-in head's file cannot be read");

    MeasuredHead head;
    for (size_t m = 0; m < file->M; ++m)
    {
        const auto* left = file->DataIR.values + 2 * m * file->N;
        const auto* right = left + file->N;
        head.responses.push_back(
            {file->DataSamplingRate.values[0], {{left, right}, {right, right + file->N}}});
        head.azimuthsAndElevations.emplace_back(file->SourcePosition.values[3 * m],
                                                file->SourcePosition.values[3 * m + 1]);
    }
    return head;
}
} // namespace

const Signal& MeasuredHead::atAzimuth(double degrees) const
{
    const auto found =
        std::ranges::find(azimuthsAndElevations, std::pair(std::fmod(degrees + 360, 360), 0.0));
    return responses.at(static_cast<size_t>(found - azimuthsAndElevations.begin()));
}

const MeasuredHead& measuredHead()
{
    static const auto head = readMeasuredHead();
    return head;
}

double interauralSeconds(const Signal& ears, double highestHz)
{
    const RealFft fft(paddedSize(ears));
    const auto [left, right] = spectraOfEars(ears, fft);
    const auto binHz = ears.sampleRate / static_cast<double>(fft.size());
    double best = 0, highest = 0;
    for (int step = -250; step <= 250; ++step)
    {
        const auto seconds = 4e-6 * step;
        double sum = 0;
        for (size_t k = 0; k < toSamples(highestHz, 1 / binHz); ++k)
            sum += (std::complex<double>(std::conj(left[k]) * right[k]) *
                    std::polar(1.0, twoPi * binHz * static_cast<double>(k) * seconds))
                       .real();
        best = sum > highest ? seconds : best;
        highest = std::max(highest, sum);
    }
    return best;
}

double interauralDb(const Signal& ears, double octaveHz)
{
    const auto sums = powersInOctave({&ears, 1}, octaveHz);
    return powerToDb(sums.left / sums.right);
}

double earCoherence(const Signal& ears, double octaveHz)
{
    const auto sums = powersInOctave({&ears, 1}, octaveHz);
    return sums.product / std::sqrt(sums.left * sums.right);
}

double measuredHeadCoherence(double octaveHz)
{
    const auto bins = binsInOctave(measuredHead().responses, octaveHz);
    double sum = 0;
    for (const auto& bin : bins)
        sum += bin.product / std::sqrt(bin.left * bin.right);
    return sum / static_cast<double>(bins.size());
}

double rawHeadCoherence(double octaveHz)
{
    const auto sums = powersInOctave(measuredHead().responses, octaveHz);
    return sums.product / std::sqrt(sums.left * sums.right);
}

Signal excerpt(Signal signal, double fromSeconds, double toSeconds)
{
    for (auto& channel : signal.channels)
    {
        channel.resize(std::min(channel.size(), toSamples(toSeconds, signal.sampleRate)));
        channel.erase(channel.begin(), channel.begin() + static_cast<ptrdiff_t>(toSamples(
                                                             fromSeconds, signal.sampleRate)));
    }
    return signal;
}

Room roomWithSourceAt(double azimuthDegrees, double t60Seconds)
{
    const auto offset = std::polar(5.0, azimuthDegrees * pi / 180);
    RoomDesign design;
    design.size = {15, 13, 8};
    design.t60Seconds = t60Seconds;
    design.listener = {7.5, 6.5, 4};
    design.source = {7.5 + offset.real(), 6.5 + offset.imag(), 4};
    return designRoom(design);
}
} // namespace tailfit::test
