#include "Import/Melody.h"

#include "Analysis/BandFilters.h"
#include "Analysis/Onset.h"
#include "Dsp/Fft.h"
#include "Dsp/Maths.h"
#include "Dsp/Statistics.h"
#include "Dsp/WindowedFft.h"

#include <bit>
#include <optional>

namespace tailfit
{
namespace
{
// The ranges of pitch are those of voices and bass drums.

/** A frame holds about three periods of the lowest pitch. A longer one blurs the changing pitch of
    a voice. */
constexpr double pitchFrameSeconds = 0.06;
constexpr double highestPitchHz = 500, pitchBandHighHz = 4000;

/** The lowest pitch that is sought, and the lowest frequency that is used to find it. */
struct PitchRange
{
    double lowestPitchHz, bandLowHz;
};

/** A steady bass would hide the voices above it, so the two are tried in turn. */
constexpr PitchRange voiceRange{70, 80}, bassRange{48, 35};

/** The normalised autocorrelation of a frame with a clear pitch. A lower limit finds pitch in more
    reverberant sound, but also in the resonances of a room. */
constexpr double minPitchCorrelation = 0.8;

/** Half a semitone. */
constexpr double otherPitchOctaves = 1.0 / 24;

constexpr double loudFrameDb = -20;
constexpr size_t mostPitchFrames = 100;

/** Finds the period of a frame from its autocorrelation, divided by that of the window. */
class PeriodFinder
{
public:
    explicit PeriodFinder(double sampleRate)
        : rate(sampleRate), window(hannWindow<float>(toSamples(pitchFrameSeconds, rate))),
          fft(std::bit_ceil(2 * window.size())), buffer(fft.size()), bins(fft.numBins())
    {
        std::ranges::copy(window, buffer.begin());
        correlate(0, rate);
        windowCorrelation = buffer;
    }

    size_t frameSize() const { return window.size(); }

    std::optional<double> periodOf(std::span<const float> frame, PitchRange range)
    {
        const auto scale = 1 / std::max(peakMagnitude(frame), 1e-30f);
        std::ranges::fill(buffer, 0.0f);
        for (size_t n = 0; n < frame.size(); ++n)
            buffer[n] = scale * frame[n] * window[n];
        correlate(range.bandLowHz, pitchBandHighHz);

        std::optional<double> period;
        auto best = minPitchCorrelation * buffer[0] / windowCorrelation[0];
        auto hasDipped = false;
        for (size_t lag = 1; lag < toSamples(1 / range.lowestPitchHz, rate); ++lag)
        {
            hasDipped = hasDipped || buffer[lag] < 0;
            if (const double value = buffer[lag] / windowCorrelation[lag];
                hasDipped && lag >= toSamples(1 / highestPitchHz, rate) && value > best)
            {
                best = value;
                period = static_cast<double>(lag);
            }
        }
        return period;
    }

private:
    void correlate(double lowHz, double highHz)
    {
        fft.forward(buffer.data(), bins.data());
        for (size_t k = 0; k < bins.size(); ++k)
        {
            const auto hz = rate * static_cast<double>(k) / static_cast<double>(fft.size());
            bins[k] = hz >= lowHz && hz <= highHz ? std::norm(bins[k]) : 0;
        }
        fft.inverse(bins.data(), buffer.data());
    }

    double rate;
    std::vector<float> window;
    RealFft fft;
    AlignedVector<float> buffer, windowCorrelation;
    AlignedVector<Complex> bins;
};

double countOtherPitches(const std::vector<double>& periods)
{
    if (periods.empty())
        return 0;

    const auto middle = median(periods);
    double count = 0;
    for (const auto period : periods)
        count += std::abs(std::log2(period / middle)) > otherPitchOctaves ? 1 : 0;
    return count;
}
} // namespace

double melodicShare(std::span<const float> samples, double sampleRate)
{
    PeriodFinder finder(sampleRate);
    if (samples.size() < finder.frameSize())
        return 0;

    const auto blocks = blockEnergies(samples, sampleRate, 0, pitchFrameSeconds / 2);
    const auto loud = std::ranges::max(blocks.energies) * dbToPower(loudFrameDb);
    std::vector<size_t> starts;
    for (size_t block = 0; block < blocks.energies.size(); ++block)
        if (blocks.energies[block] > loud)
            starts.push_back(std::min(
                toSamples((static_cast<double>(block) - 0.5) * blocks.stepSeconds, sampleRate),
                samples.size() - finder.frameSize()));

    const auto numFrames = std::min(starts.size(), mostPitchFrames);
    double share = 0;
    for (const auto range : {voiceRange, bassRange})
    {
        std::vector<double> periods;
        for (size_t i = 0; i < numFrames; ++i)
            if (const auto period = finder.periodOf(
                    samples.subspan(starts[i * starts.size() / numFrames], finder.frameSize()),
                    range))
                periods.push_back(*period);
        share = std::max(share, countOtherPitches(periods) /
                                    std::max(static_cast<double>(numFrames), 1.0));
    }
    return share;
}
} // namespace tailfit
