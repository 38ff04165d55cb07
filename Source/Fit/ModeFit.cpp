#include "Fit/ModeFit.h"

#include "Dsp/Maths.h"

#include <bit>

namespace tailfit
{
namespace
{
constexpr double highestModeHz = 330;
constexpr size_t mostModesInBand = 3, mostModes = 16;

/** Of the energy that a band's stronger modes leave over. */
constexpr double leastModeShare = 0.25;

/** A band's visible decay, weighted so that its quiet end counts as much as its start. */
struct ModeSearch
{
    std::vector<std::complex<double>> residual;
    std::vector<double> weights;

    /** Per sample: the real part is the decay and the imaginary part the frequency. */
    struct Ringing
    {
        std::complex<double> exponent, amplitude;
        double explained = 0;
    };

    double energy() const
    {
        double sum = 0;
        for (size_t n = 0; n < residual.size(); ++n)
            sum += weights[n] * (square(residual[n].real()) + square(residual[n].imag()));
        return sum;
    }

    Ringing project(std::complex<double> exponent) const
    {
        const auto step = std::exp(exponent);
        std::complex<double> wave = 1, product;
        double norm = 0;
        for (size_t n = 0; n < residual.size(); ++n, wave *= step)
        {
            product += weights[n] * residual[n] * std::conj(wave);
            norm += weights[n] * (square(wave.real()) + square(wave.imag()));
        }
        return {exponent, product / norm, std::norm(product) / norm};
    }

    double strongestFrequency(double decay) const
    {
        const ComplexFft fft(std::bit_ceil(4 * residual.size()));
        AlignedVector<Complex> padded(fft.size()), bins(fft.size());
        const auto step = std::exp(-decay);
        auto wave = 1 / std::sqrt(weights.front());
        for (size_t n = 0; n < residual.size(); ++n, wave *= step)
            padded[n] = Complex(weights[n] * wave * residual[n]);
        fft.forward(padded.data(), bins.data());
        const auto peak = std::max_element(bins.begin(), bins.end(),
                                           [](Complex a, Complex b)
                                           { return squaredMagnitude(a) < squaredMagnitude(b); });
        return twoPi * static_cast<double>(peak - bins.begin()) / static_cast<double>(fft.size());
    }

    /** A pattern search from the spectrum's peak, never ringing much longer than the band does. */
    Ringing refine(Ringing best, double slowestDecay) const
    {
        auto stride = 1 / static_cast<double>(residual.size());
        for (int round = 0; round < 14 && stride * static_cast<double>(residual.size()) > 0.05;
             ++round)
        {
            const auto start = best;
            for (const auto move :
                 {std::complex(stride, 0.0), {-stride, 0.0}, {0.0, stride}, {0.0, -stride}})
                if (const auto exponent = best.exponent + move; -exponent.real() >= slowestDecay)
                    if (const auto trial = project(exponent); trial.explained > best.explained)
                        best = trial;
            if (best.explained == start.explained)
                stride /= 2;
        }
        return best;
    }

    void remove(const Ringing& ringing)
    {
        const auto step = std::exp(ringing.exponent);
        auto wave = ringing.amplitude;
        for (auto& sample : residual)
        {
            sample -= wave;
            wave *= step;
        }
    }
};

void addBandModes(std::vector<Mode>& modes, const BandFilter& filter, const Subband& subband,
                  const BandDecay& band, double visibleSeconds)
{
    // The search starts once the filter has settled.
    const auto t60 = band.slopes.back().t60Seconds, rate = subband.sampleRate;
    const auto first = subband.indexOf(1.2 / filter.bandwidthHz());
    const auto end = subband.indexOf(std::min(visibleSeconds, 0.9 * t60));
    const auto freedom =
        (static_cast<double>(end) - static_cast<double>(first)) / rate * filter.bandwidthHz();
    if (freedom < 3)
        return;

    const auto firstSeconds = subband.firstSeconds + static_cast<double>(first) / rate;
    const SlopeFit slopes{band.slopes};
    ModeSearch search;
    for (auto n = first; n < end; ++n)
    {
        const auto elapsed =
            firstSeconds + static_cast<double>(n - first) / rate - band.startSeconds;
        search.residual.emplace_back(subband.samples[n]);
        search.weights.push_back(1 / (slopes.signalPower(elapsed) + 3 * band.noisePower));
    }

    const auto decay = sixtyDecibels / 2 / t60 / rate;
    const auto total = search.energy();
    for (size_t found = 0; found < mostModesInBand && 2.5 * static_cast<double>(found) < freedom;
         ++found)
    {
        const auto guess = search.project({-decay, search.strongestFrequency(decay)});
        if (!(guess.explained > std::max(leastModeShare * search.energy(), 0.05 * total)))
            return;

        const auto ringing = search.refine(guess, decay / 1.15);
        search.remove(ringing);

        // A mode belongs to the band that holds most of it.
        const auto offsetHz = ringing.exponent.imag() / twoPi * rate;
        const auto hz = filter.lowestHz() + offsetHz, gain = filter.gainAt(hz);
        const auto alpha = -ringing.exponent.real() * rate;
        if (gain * gain < 0.5 || alpha * firstSeconds > 2)
            continue;

        const auto phase = std::arg(ringing.amplitude) - twoPi * offsetHz * firstSeconds -
                           twoPi * filter.lowestHz() * subband.firstSeconds;
        modes.push_back({hz, sixtyDecibels / 2 / alpha,
                         2 * std::abs(ringing.amplitude) * std::sqrt(filter.bandwidthHz()) / gain *
                             std::exp(alpha * firstSeconds),
                         std::remainder(phase, twoPi)});
    }
}
} // namespace

std::vector<Mode> fitModes(const BankFit& bank, size_t channel, std::span<const BandDecay> bands)
{
    std::vector<Mode> modes;
    for (size_t b = 1; b < bands.size() && bank.filters[b].centreHz() < highestModeHz; ++b)
        if (!bands[b].slopes.empty())
            addBandModes(modes, bank.filters[b], bank.subbands[b][channel], bands[b],
                         bank.fits[b][channel].visibleSeconds());

    modes.resize(std::min(modes.size(), mostModes));
    std::sort(modes.begin(), modes.end(), [](const Mode& a, const Mode& b) { return a.hz < b.hz; });
    return modes;
}
} // namespace tailfit
