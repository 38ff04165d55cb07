#include "Fit/ModePursuit.h"

#include "Dsp/Maths.h"
#include "Dsp/VectorLoops.h"

#include <array>
#include <bit>

namespace tailfit
{
namespace
{
/** The least prominence of a mode. Lower values keep more resonances, but also turn peaks of noise
    into tones: noise reaches the first in one of 20,000 bins. The second applies below
    sparseModesHz, where modes are few enough to be told apart in most rooms. Tuned on the rooms of
    docs/reference/accuracy.md. */
constexpr double leastProminence = 10, leastLowProminence = 3.5;
constexpr double sparseModesHz = 354;

/** There, modes also shape the early decay, so they are fitted from when the filter has settled:
    this over the bandwidth. Tuned on the same rooms. */
constexpr double settlingFreedoms = 1.5;

/** A tone is kept from this share of the prominence at which it would be heard. */
constexpr double shareOfCriticalRatio = 0.5;

/** A sinusoid must explain this share of the least prominence, or the peak was a passing one. */
constexpr double leastExplainedShare = 0.6;

/** A mode's decay rate lies between these multiples of its band's. A wider range lets a badly
    fitted mode ring on after the room. */
constexpr double slowestModeRate = 0.25, fastestModeRate = 1.6;

/** A tone that falls more slowly than this multiple of its band's rate is taken to be noise. A
    higher multiple also drops the longest real modes, and a lower one keeps hum. */
constexpr double steadyToneRate = 0.1;

/** Taking modes out lowers the floor and shows more, so a band is searched this many times. */
constexpr int numPursuitRounds = 3;

/** What has less than this share of the strongest mode's energy is the error of that mode's fit. */
constexpr double faintestModeShare = 1e-4;

/** This bounds the time of a fit. */
constexpr size_t mostModesInBand = 96;

/** The search for one sinusoid sees the tail as this many block sums, which makes it cheap. */
constexpr size_t numPursuitBlocks = 32;

/** A damped sinusoid, as amplitude * exp(exponent * n) times the band's own mean decay. */
struct Ringing
{
    std::complex<double> exponent, amplitude;

    /** The energy that it takes out of the flattened tail. */
    double explained = 0;

    /** The power of the floor around it, and the least prominence at its frequency. */
    double floor = 1, threshold = 1;

    double salience() const { return explained / floor / threshold; }
};

/** For each block, the sum of the tail times the envelope, and the energy of the envelope. */
template <size_t Count>
struct BlockSums
{
    std::array<double, Count> reals, imags, norms;
};

/** Sums block k times z^k, and its norm times |z|^2k. Leap n is z to the power 2^n. The upper half
   of the blocks is folded onto the lower, which vectorises where Horner's rule does not. */
template <size_t Count>
BlockSums<1> folded(const BlockSums<Count>& blocks, std::span<const std::complex<double>> leaps)
{
    constexpr auto half = Count / 2;
    const auto real = leaps.back().real(), imag = leaps.back().imag();
    BlockSums<half> sums;
    for (size_t k = 0; k < half; ++k)
    {
        sums.reals[k] =
            blocks.reals[k] + (blocks.reals[k + half] * real - blocks.imags[k + half] * imag);
        sums.imags[k] =
            blocks.imags[k] + (blocks.reals[k + half] * imag + blocks.imags[k + half] * real);
        sums.norms[k] = blocks.norms[k] + blocks.norms[k + half] * (square(real) + square(imag));
    }
    if constexpr (half > 1)
        return folded(sums, leaps.first(leaps.size() - 1));
    else
        return sums;
}

/** The least-squares fit of a sinusoid whose exponent lies at an offset from the gathered one. Its
    amplitude is that at the middle of the first block. */
struct BlockProjection
{
    std::complex<double> offset, amplitude;
    double explained = 0;
};

/** Matching pursuit of damped sinusoids in one band. What is found is taken out of the tail. */
class ModePursuit
{
public:
    explicit ModePursuit(FlatTail flatTail)
        : tail(std::move(flatTail)), envelope(tail.gains.size()),
          blockSize((envelope.size() + numPursuitBlocks - 1) / numPursuitBlocks),
          numBlocks((envelope.size() + blockSize - 1) / blockSize), wave(blockSize),
          scaledWave(blockSize)
    {
        const auto step = std::exp(-tail.decayPerSample);
        double scale = 1 / tail.gains.front();
        for (size_t n = 0; n < envelope.size(); ++n, scale *= step)
            envelope[n] = tail.gains[n] * static_cast<float>(scale);
        for (size_t k = 0; k < numBlocks; ++k)
            blocks.norms[k] = vectorLoops().sumOfSquares(
                reinterpret_cast<const float*>(&envelope[k * blockSize]),
                2 * std::min(blockSize, envelope.size() - k * blockSize));
    }

    std::vector<Ringing> run()
    {
        std::vector<Ringing> found;
        for (int round = 0; round < numPursuitRounds && found.size() < mostModesInBand; ++round)
        {
            const auto numBefore = found.size();
            for (const auto& peak : peaks())
                if (const auto ringing = fitAt(peak);
                    ringing.salience() > leastExplainedShare && found.size() < mostModesInBand)
                    add(found.emplace_back(ringing), -1);
            if (found.size() == numBefore)
                break;

            // Neighbours bias each other's estimates, so each is fitted again without the others.
            for (auto& ringing : found)
            {
                add(ringing, 1);
                gather(ringing.exponent.imag());
                ringing = refined(ringing, project(ringing.exponent.real()));
                add(ringing, -1);
            }
        }
        return found;
    }

    /** Is empty for a steady tone, and for one that belongs to a neighbouring band. */
    std::optional<Mode> toMode(Ringing ringing, const Subband& subband)
    {
        const auto& filter = tail.band->filter;
        const auto offsetHz = ringing.exponent.imag() / twoPi * tail.sampleRate;
        const auto hz = filter.lowestHz() + offsetHz;
        if (hz < tail.band->lowHz || hz >= tail.band->highHz ||
            ringing.exponent.real() > (1 - steadyToneRate) * tail.decayPerSample)
            return std::nullopt;

        if (const auto slowest = (1 - slowestModeRate) * tail.decayPerSample;
            ringing.exponent.real() > slowest)
        {
            add(ringing, 1);
            gather(ringing.exponent.imag());
            ringing = withProjection(ringing, project(slowest));
            add(ringing, -1);
        }

        const auto alpha = (tail.decayPerSample - ringing.exponent.real()) * tail.sampleRate;
        const auto phase = std::arg(ringing.amplitude) - twoPi * offsetHz * tail.firstSeconds -
                           twoPi * filter.lowestHz() * subband.firstSeconds;
        return Mode{hz, sixtyDecibels / 2 / alpha,
                    2 * std::abs(ringing.amplitude) / tail.gains.front() *
                        std::sqrt(filter.bandwidthHz()) * std::exp(alpha * tail.firstSeconds),
                    std::remainder(phase, twoPi)};
    }

private:
    double thresholdAt(double hz) const
    {
        return std::max(hz < sparseModesHz ? leastLowProminence : leastProminence,
                        shareOfCriticalRatio * tail.criticalRatio(hz));
    }

    /** Returns the local maxima of the spectrum that stand out enough, the highest first. */
    std::vector<TailBin> peaks() const
    {
        const auto bins = tail.spectrum();
        std::vector<TailBin> result;
        for (size_t k = 0; k < bins.size(); ++k)
            if (const auto height = bins[k].prominence;
                height > leastLowProminence && (k == 0 || height > bins[k - 1].prominence) &&
                (k + 1 == bins.size() || height >= bins[k + 1].prominence) &&
                height > thresholdAt(bins[k].hz))
                result.push_back(bins[k]);

        std::stable_sort(result.begin(), result.end(),
                         [](const auto& a, const auto& b) { return a.prominence > b.prominence; });
        result.resize(std::min(result.size(), mostModesInBand));
        return result;
    }

    /** Fills one block of the wave with exp(exponent * n), and returns the factor between blocks.
     */
    std::complex<double> makeWave(std::complex<double> exponent)
    {
        const auto step = std::exp(exponent);
        std::complex<double> value = 1;
        for (auto& sample : wave)
        {
            sample = Complex(value);
            value *= step;
        }
        return value;
    }

    /** Shifts a frequency to 0, and sums the tail times the envelope over each block. */
    void gather(double radians)
    {
        gatheredRadians = radians;
        const auto step = std::conj(makeWave({0, radians}));
        std::complex<double> turn = 1;
        for (size_t k = 0; k < numBlocks; ++k, turn *= step)
        {
            const auto first = k * blockSize, count = std::min(blockSize, envelope.size() - first);
            vectorLoops().multiply(wave.data(), &envelope[first], 1, scaledWave.data(), count);
            const auto sum =
                turn * vectorLoops().innerProduct(&tail.samples[first], scaledWave.data(), count);
            blocks.reals[k] = sum.real();
            blocks.imags[k] = sum.imag();
        }
    }

    BlockProjection project(std::complex<double> offset) const
    {
        std::array<std::complex<double>, std::bit_width(numPursuitBlocks / 2)> leaps;
        auto step = std::exp(std::conj(offset) * static_cast<double>(blockSize));
        for (auto& leap : leaps)
        {
            leap = step;
            step = {square(step.real()) - square(step.imag()), 2 * step.real() * step.imag()};
        }
        const auto [reals, imags, norms] = folded(blocks, leaps);
        const std::complex product(reals[0], imags[0]);
        return {offset, product / norms[0], (square(reals[0]) + square(imags[0])) / norms[0]};
    }

    Ringing withProjection(Ringing ringing, const BlockProjection& fit) const
    {
        ringing.exponent = fit.offset + std::complex(0.0, gatheredRadians);
        ringing.amplitude =
            fit.amplitude * std::exp(fit.offset * ((1 - static_cast<double>(blockSize)) / 2));
        ringing.explained = fit.explained;
        return ringing;
    }

    /** A pattern search over decay and frequency, down to a fiftieth of a radian over the tail. */
    Ringing refined(const Ringing& ringing, BlockProjection best) const
    {
        constexpr int mostSteps = 24;
        constexpr double finestStride = 0.02;
        const auto length = static_cast<double>(envelope.size());
        auto stride = 1.0;
        for (int step = 0; step < mostSteps && stride > finestStride; ++step)
        {
            const auto before = best.explained;
            for (const auto move : {std::complex(2.0, 0.0), {-2.0, 0.0}, {0.0, 1.0}, {0.0, -1.0}})
            {
                const auto offset = best.offset + move * (stride / length);
                if (offset.real() <= tail.decayPerSample &&
                    offset.real() >= (1 - fastestModeRate) * tail.decayPerSample)
                    if (const auto trial = project(offset); trial.explained > best.explained)
                        best = trial;
            }
            if (best.explained == before)
                stride /= 3;
        }
        return withProjection(ringing, best);
    }

    Ringing fitAt(const TailBin& peak)
    {
        gather(twoPi * (peak.hz - tail.band->filter.lowestHz()) / tail.sampleRate);
        auto best = project(0);

        // The whole tail resolves frequency more finely than the frame that showed the peak.
        const auto length = static_cast<double>(envelope.size());
        const auto numFrames = static_cast<int>(length / tail.sampleRate / tail.frameSeconds());
        const auto reach = std::min(numFrames, static_cast<int>(numPursuitBlocks / 4));
        for (auto k = -reach; k <= reach; ++k)
            if (const auto trial = project({0, pi * k / length}); trial.explained > best.explained)
                best = trial;
        return refined({.floor = peak.floor, .threshold = thresholdAt(peak.hz)}, best);
    }

    void add(const Ringing& ringing, double sign)
    {
        const auto step = makeWave(ringing.exponent);
        auto value = sign * ringing.amplitude;
        for (size_t first = 0; first < envelope.size(); first += blockSize, value *= step)
        {
            const Complex scale(value);
            const auto count = std::min(blockSize, envelope.size() - first);
            vectorLoops().combineRows(wave.data(), {&scale, 1}, scaledWave.data(), count);
            vectorLoops().addConjugateProducts(scaledWave.data(), &envelope[first], 1,
                                               &tail.samples[first], count);
        }
    }

    FlatTail tail;

    /** What the flattening makes of the band's mean decay. It starts at 1, and stays near it. */
    std::vector<Complex> envelope;

    size_t blockSize, numBlocks;
    std::vector<Complex> wave, scaledWave;
    double gatheredRadians = 0;
    BlockSums<numPursuitBlocks> blocks{};
};

} // namespace

std::vector<RankedMode> pursueModes(const TailBand& band, const Subband& subband, TailSpan span)
{
    if (band.highHz < sparseModesHz)
        span.startSeconds =
            std::min(span.startSeconds, settlingFreedoms / (band.highHz - band.lowHz));

    FlatTail tail(band, subband, span);
    if (!(tail.decayPerSample > 0))
        return {};

    std::vector<RankedMode> modes;
    ModePursuit pursuit(std::move(tail));
    const auto found = pursuit.run();
    double strongest = 0;
    for (const auto& ringing : found)
        strongest = std::max(strongest, ringing.explained);
    for (const auto& ringing : found)
        if (const auto mode = pursuit.toMode(ringing, subband);
            mode && ringing.explained > faintestModeShare * strongest)
            modes.push_back({*mode, ringing.salience()});
    return modes;
}
} // namespace tailfit
