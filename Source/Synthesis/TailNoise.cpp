#include "Synthesis/TailNoise.h"

#include "Dsp/Random.h"
#include "Dsp/VectorLoops.h"
#include "Model/EchoHeight.h"
#include "Model/Response.h"
#include "Space/Channels.h"
#include "Synthesis/PlaneWaveNoise.h"
#include "Synthesis/ShortTimeFft.h"

namespace tailfit
{
namespace
{
/** The streams of a seed from this one on belong to the tail: one for each frame of each channel.
 */
constexpr uint64_t firstTailStream = uint64_t{1} << 48, tailStreamsPerChannel = uint64_t{1} << 32;

/** The integral of s * s * (1 - s) over a crossover, relative to that of its share s. */
constexpr float crossoverLeak = 25.0f / 231;

/** As many as conditioning gives the highest bands of the head. */
constexpr int numOverlapRounds = 2;

/** An echo is a burst of noise that fits in a reflection's filter. Fewer pulses are faster to
    render, but make it sparser. */
constexpr int pulsesPerEcho = 48;
constexpr double widestBurstSeconds = 0.008;

constexpr size_t framesPerReport = 64;

/** Fills the bins, whose number is a multiple of 8, with a magnitude of 1 and random phases. */
void drawPhasors(std::span<Complex> bins, Random random)
{
    static const auto phasors = []
    {
        std::array<Complex, 256> table;
        for (size_t i = 0; i < table.size(); ++i)
            table[i] = Complex(std::polar(1.0, twoPi * static_cast<double>(i) / table.size()));
        return table;
    }();

    for (size_t k = 0; k < bins.size(); k += 8)
    {
        const auto bits = random.bits();
        for (size_t byte = 0; byte < 8; ++byte)
            bins[k + byte] = phasors[(bits >> (8 * byte)) % phasors.size()];
    }
}

/** Returns the root of an envelope's mean power around each frame from the first on. */
std::vector<float> frameGainsOf(const NoiseEnvelope& envelope, double firstSeconds,
                                double hopSeconds, size_t numFrames)
{
    const auto& [edges, gains] = envelope;
    std::vector<float> result(numFrames);
    size_t cell = 0;
    auto from = firstSeconds - hopSeconds / 2;
    for (auto& gain : result)
    {
        double energy = 0;
        const auto end = from + hopSeconds;
        for (; cell < gains.size(); ++cell)
        {
            energy += square(gains[cell]) *
                      std::max(std::min(edges[cell + 1], end) - std::max(edges[cell], from), 0.0);
            if (edges[cell + 1] > end)
                break;
        }
        gain = static_cast<float>(std::sqrt(energy / hopSeconds));
        from = end;
    }
    return result;
}

/** Takes an echo's energy out of the gains of its frame, and returns it as a burst of pulses. */
Reflection takeEcho(const Echo& echo, std::vector<std::vector<float>>& gains, size_t frame,
                    double hopSeconds, Random random)
{
    std::array<double, numOctaves> energies{}, counts{};
    for (size_t b = 0; b < gains.size(); ++b)
    {
        const auto excess =
            std::max(echoHeightAt(echo, bandCentreHz(b)) - 1, 0.0) * echo.widthSeconds;
        gains[b][frame] /= static_cast<float>(std::sqrt(1 + excess / hopSeconds));
        const auto octave = std::min(octaveOfBand(b), numOctaves - 1);
        energies[octave] += excess * square<double>(gains[b][frame]);
        counts[octave] += 1;
    }

    Reflection burst{echo.seconds};
    for (size_t octave = 0; octave < numOctaves; ++octave)
        burst.gainsDb[octave] =
            static_cast<float>(powerToDb(energies[octave] / std::max(counts[octave], 1.0)));
    const auto width = std::min(echo.widthSeconds, widestBurstSeconds);
    for (int pulse = 0; pulse < pulsesPerEcho; ++pulse)
    {
        const auto delaySeconds = width * ((pulse + random.uniform()) / pulsesPerEcho - 0.5);
        burst.pulses.push_back(
            {delaySeconds, (random.below(2) == 0 ? 1 : -1) / std::sqrt(pulsesPerEcho)});
    }
    return burst;
}

/** A band's filter also passes its neighbours' noise. This changes the gains, which are by band and
    frame, so that each filter measures what its own gain asked for. */
void allowForOverlap(std::vector<std::vector<float>>& gains)
{
    const auto wanted = gains;
    for (int round = 0; round < numOverlapRounds; ++round)
    {
        const auto before = gains;
        for (size_t b = 1; b < gains.size(); ++b)
        {
            const auto lowWidth = bandCentreHz(b) - bandCentreHz(b - 1),
                       highWidth = bandCentreHz(b + 1) - bandCentreHz(b);
            const auto lowLeak =
                crossoverLeak * static_cast<float>(lowWidth / (lowWidth + highWidth));
            const auto highLeak = crossoverLeak - lowLeak;
            const auto &lower = before[b - 1], &higher = before[std::min(b + 1, gains.size() - 1)];
            for (size_t frame = 0; frame < gains[b].size(); ++frame)
            {
                const double own = before[b][frame], low = lower[frame], high = higher[frame];
                const auto power = (1 - 3 * crossoverLeak) * own * own +
                                   lowLeak * low * (low + 2 * own) +
                                   highLeak * high * (high + 2 * own);
                gains[b][frame] =
                    static_cast<float>(own * wanted[b][frame] / std::sqrt(power + 1e-100));
            }
        }
    }
}

/** Mixes the bins of each band to its coherence at the given time. */
void imposeCoherence(std::span<Spectrum> channels, std::span<const TargetBand> bands,
                     const ShortTimeFft& transform, double seconds, std::vector<Complex>& rows)
{
    const auto size = channels.size();
    for (size_t b = 0; b < bands.size(); ++b)
    {
        const auto root = bands[b].coherence.rootAt(seconds);
        const auto first = transform.firstBinOf(b), count = transform.firstBinOf(b + 1) - first;
        if (root.empty())
            continue;

        for (size_t c = 0; c < size; ++c)
            std::copy_n(channels[c].data() + first, count, rows.data() + c * count);
        for (size_t c = 0; c < size; ++c)
            vectorLoops().combineRows(rows.data(), root.subspan(c * size, size),
                                      channels[c].data() + first, count);
    }
}

/** Fills each channel's bins with noise of power 1 that has the model's coherence. */
void drawFrame(std::span<Spectrum> noise, const SynthesisContext& context,
               const ShortTimeFft& transform, size_t frame, uint64_t seed,
               std::vector<Complex>& rows)
{
    const auto seconds = context.secondsAt(frame * transform.hop());
    if (context.waves != nullptr)
    {
        context.waves->moveTo(seconds);
        context.waves->fill(noise, context.sampleRate / static_cast<double>(transform.size()),
                            Random(seed, firstTailStream + frame));
        return;
    }

    for (size_t c = 0; c < noise.size(); ++c)
    {
        drawPhasors(std::span(noise[c]).first(transform.hop()),
                    Random(seed, firstTailStream + c * tailStreamsPerChannel + frame));
        noise[c].front() = 0;
    }
    imposeCoherence(noise, context.bands, transform, seconds, rows);
}
} // namespace

void addTailNoise(std::span<std::vector<float>> channels, const SynthesisContext& context,
                  std::span<const std::vector<NoiseEnvelope>> envelopes,
                  const ArrivalRenderer& renderer, uint64_t seed, const Progress& progress)
{
    ShortTimeFft transform(context.sampleRate);
    const auto hop = transform.hop(), firstFrame = context.join->firstSample / hop;
    const auto numFrames = transform.numFramesFor(channels.front().size()) - firstFrame;

    const auto hopSeconds = static_cast<double>(hop) / context.sampleRate;
    std::vector<std::vector<std::vector<float>>> gains(channels.size());
    for (size_t c = 0; c < channels.size(); ++c)
    {
        for (const auto& envelope : envelopes[c])
            gains[c].push_back(
                frameGainsOf(envelope, context.secondsAt(firstFrame * hop), hopSeconds, numFrames));
        for (const auto& echo : context.room.channels[c].echoes)
            if (const auto frame = toSamples(echo.seconds + leadSeconds, 1 / hopSeconds);
                echo.seconds > context.join->startSeconds && frame < firstFrame + numFrames)
                renderer.add(takeEcho(echo, gains[c], frame - firstFrame, hopSeconds,
                                      Random(~seed, firstTailStream + frame)),
                             channels[c]);
        allowForOverlap(gains[c]);
    }

    // Bins of magnitude 1 give samples of variance size(), which have sampleRate times that power.
    const auto scale = static_cast<float>(
        1 / std::sqrt(context.sampleRate * static_cast<double>(transform.size())));
    std::vector<Spectrum> noise(channels.size(), Spectrum(transform.numBins()));
    std::vector<Complex> rows(channels.size() * transform.numBins());
    std::vector<float> bandGains(context.bands.size());
    for (auto frame = firstFrame; frame < firstFrame + numFrames; ++frame)
    {
        if (frame % framesPerReport == 0)
            progress.report(static_cast<double>(frame - firstFrame) /
                                static_cast<double>(numFrames),
                            "Drawing");
        drawFrame(noise, context, transform, frame, seed, rows);
        for (size_t c = 0; c < channels.size(); ++c)
        {
            for (size_t b = 0; b < bandGains.size(); ++b)
                bandGains[b] = scale * gains[c][b][frame - firstFrame];
            transform.addTo(channels[c], frame, noise[c].data(), bandGains);
        }
    }
}
} // namespace tailfit
