#include "Import/ResponseShape.h"

#include "Analysis/EchoDensity.h"
#include "Analysis/Onset.h"
#include "Dsp/Fft.h"
#include "Dsp/Maths.h"
#include "Dsp/Statistics.h"
#include "Dsp/WindowedFft.h"
#include "Import/Bandwidth.h"
#include "Import/FilterShape.h"
#include "Import/LevelTracks.h"

namespace tailfit
{
namespace
{
// The limits in this file lie between the values of 73 measured rooms and those of 60 responses of
// hardware reverbs and effects.

/** A swell takes at least the first time from 30 dB under its peak to 3 dB under it. A slow one
    shows its rise only over the second. */
constexpr double minSwellSeconds = 0.3, slowSwellSeconds = 1.5;

/** A gate falls from the first level to the second, relative to the loudest of the tail, within
    this time, and this many times faster than it fell before. */
constexpr double gateOpenDb = -15, gateShutDb = -33;
constexpr double longestGateCloseSeconds = 0.12, gateSteepening = 2.4;

/** Anything that stays open for longer is not called a gate. */
constexpr double longestGateSeconds = 2;

/** A tail that ends less than this far under its loudest counts as not decaying. */
constexpr double leastTailFallDb = 12;

/** A rhythm rises this often and this far out of a trough, to within this depth of its peak. */
constexpr size_t minRhythmRises = 3;
constexpr double rhythmRiseDb = 10, rhythmDepthDb = 30;

/** The level of noise fluctuates by itself, the more the narrower its band. A rise must also exceed
    this, over the root of the number of independent samples in a window. It is seven standard
    deviations from trough to crest, which a tail of a minute does not reach three times. */
constexpr double chanceRiseDb = 30;

/** The median echo density of the later half of the tail. Hardware halls reach 0.8 or more. */
constexpr double minMergedDensity = 0.55;

/** How much less flat than noise the spectrum of a tail is. Rooms and hardware halls have up to
    1.2 dB, a spring 4 dB, small plates up to 13 dB, and combs over 20 dB. */
constexpr double springPeakinessDb = 2, combPeakinessDb = 17;

/** A plate is dense at once, while a spring falls this far between its first echoes. */
constexpr double minSpringGapDb = 9, longestSpringGapSeconds = 0.15;

/** A direct sound exceeds the mean level of the next 20 ms by this much, and is at most the second
    value under any later arrival. */
constexpr double minDirectExcessDb = 4.5, maxDirectShortfallDb = 2;

/** Echo density and spectrum are taken over the tail's first this many decibels. */
constexpr double examinedTailDb = 30;

/** The energy of all channels between any two times after the onset. */
class EnergyIntegral
{
public:
    /** No time may be later than this. */
    static constexpr double longestSeconds = 0.31;

    explicit EnergyIntegral(const Signal& response) : rate(response.sampleRate), sums(1)
    {
        const auto onset = findOnset(response);
        const auto end = std::min(onset + toSamples(longestSeconds, rate), response.numSamples());
        for (auto n = onset; n < end; ++n)
        {
            auto sum = sums.back();
            for (const auto& channel : response.channels)
                sum += square<double>(channel[n]);
            sums.push_back(sum);
        }
    }

    double between(double fromSeconds, double toSeconds) const
    {
        return upTo(toSeconds) - upTo(fromSeconds);
    }

private:
    double upTo(double seconds) const
    {
        return sums[std::min(toSamples(seconds, rate), sums.size() - 1)];
    }

    double rate;
    std::vector<double> sums;
};

/** The level in 20 ms windows, in decibels relative to the loudest one after the direct sound. */
class TailLevels
{
public:
    TailLevels(const Signal& response, const LevelTracks& tracks)
        : levels(forwardMean(sumOfTracks(tracks), windowSteps)),
          onsetSeconds(static_cast<double>(findOnset(response)) / response.sampleRate),
          tailStart(std::min(stepAt(onsetSeconds + directSpanSeconds), levels.size() - 1))
    {
        const auto loudestDb = powerToDb(std::ranges::max(std::span(levels).subspan(tailStart)));
        for (auto& level : levels)
            level = powerToDb(level) - loudestDb;
    }

    /** Noise before the response is not a swell, so the level must rise all the way. */
    bool swells() const
    {
        const auto peakDb = std::ranges::max(levels);
        const auto top = firstAbove(peakDb - 3);
        const auto risesOver = [&](double seconds)
        {
            const auto span = stepAt(seconds);
            return top >= span + windowSteps && levels[top - span] > peakDb - 30 &&
                   levels[top - span / 2] > levels[top - span] + 1.5;
        };
        return risesOver(minSwellSeconds) || risesOver(slowSwellSeconds);
    }

    /** The deepest trough between two arrivals, soon after the onset. */
    double earlyGapDb() const
    {
        const auto first = std::min(stepAt(onsetSeconds), tailStart);
        const auto early = std::span(levels).subspan(
            first, std::min(stepAt(longestSpringGapSeconds), levels.size() - first));
        double gapDb = 0;
        for (size_t n = 0; n < early.size(); ++n)
            gapDb = std::max(gapDb, std::min(std::ranges::max(early.first(n + 1)),
                                             std::ranges::max(early.subspan(n))) -
                                        early[n]);
        return gapDb;
    }

    bool isGated() const
    {
        return closesAbruptly() &&
               secondsAt(lastAbove(gateOpenDb)) < onsetSeconds + longestGateSeconds;
    }

    bool closesAbruptly() const
    {
        const auto openUntil = lastAbove(gateOpenDb);
        const auto openSeconds = secondsAt(openUntil) - onsetSeconds;
        return secondsAt(lastAbove(gateShutDb) - openUntil) <
               std::min(longestGateCloseSeconds, openSeconds / gateSteepening);
    }

    bool isSustained() const
    {
        return lateMedian(std::span(levels).subspan(tailStart)) > -leastTailFallDb ||
               closesAbruptly();
    }

    bool isRhythmic(std::span<const float> samples, double sampleRate) const
    {
        size_t numRises = 0;
        auto troughDb = levels[tailStart], crestDb = troughDb;
        auto isFalling = true;
        for (auto step = tailStart; step < levels.size() && numRises < minRhythmRises; ++step)
        {
            const auto db = levels[step];
            if (isFalling && db > std::max(troughDb + rhythmRiseDb, -rhythmDepthDb))
            {
                isFalling = false;
                crestDb = db;
            }
            crestDb = std::max(crestDb, db);
            if (!isFalling && (db < crestDb - rhythmRiseDb || step + 1 == levels.size()))
            {
                numRises +=
                    crestDb - troughDb > chanceRiseBefore(step, samples, sampleRate) ? 1 : 0;
                isFalling = true;
                troughDb = db;
            }
            troughDb = std::min(troughDb, db);
        }
        return numRises >= minRhythmRises;
    }

    /** The part of a channel from the end of the direct sound to well above the noise. */
    std::span<const float> clearTail(std::span<const float> samples, double sampleRate) const
    {
        const auto end = lastAbove(std::max(-examinedTailDb, lateMedian(levels) + 6));
        const auto from = std::min(toSamples(secondsAt(tailStart), sampleRate), samples.size());
        const auto to = std::clamp(toSamples(secondsAt(end), sampleRate), from, samples.size());
        return samples.subspan(from, to - from);
    }

private:
    static constexpr size_t windowSteps = 4;
    static constexpr double directSpanSeconds = 0.015;

    static size_t stepAt(double seconds) { return toSamples(seconds, 1 / levelStepSeconds); }
    static double secondsAt(size_t step) { return static_cast<double>(step) * levelStepSeconds; }

    static double chanceRiseBefore(size_t step, std::span<const float> samples, double sampleRate)
    {
        constexpr double spanSeconds = 0.5;
        samples = samples.first(std::min(toSamples(secondsAt(step), sampleRate), samples.size()));
        samples = samples.last(std::min(toSamples(spanSeconds, sampleRate), samples.size()));
        const auto widthHz = statisticalBandwidthHz(samples, sampleRate);
        return chanceRiseDb / std::sqrt(1 + widthHz * secondsAt(windowSteps));
    }

    size_t firstAbove(double db) const
    {
        const auto found = std::ranges::find_if(levels, [=](double level) { return level > db; });
        return static_cast<size_t>(found - levels.begin());
    }

    size_t lastAbove(double db) const
    {
        auto step = levels.size() - 1;
        while (step > 0 && levels[step] <= db)
            --step;
        return step;
    }

    std::vector<double> levels;
    double onsetSeconds;
    size_t tailStart;
};

bool neverMerges(std::span<const float> tail, double sampleRate)
{
    const auto density = echoDensity(tail, sampleRate, tail.size() / 2, 2, 0.01);
    return median(density.values) < minMergedDensity;
}

/** In the spectrum of a diffuse tail, the arithmetic mean of the power is 2.5 dB above the
    geometric mean, whatever the decay. Separate tones widen that gap. This returns the excess, as
    the median over narrow bands from 500 Hz to 3.5 kHz. */
double spectralPeakinessDb(std::span<const float> tail, double sampleRate)
{
    constexpr double noiseGapDb = 2.507, bandHz = 250;
    tail = tail.first(std::min(tail.size(), toSamples(1, sampleRate)));

    // The decay is undone first, because it would broaden the tones.
    const auto half = tail.size() / 2;
    const auto fall = std::log((sumOfSquares(tail.first(half)) + 1e-300) /
                               (sumOfSquares(tail.last(half)) + 1e-300));
    const auto scale = 1 / std::max<double>(peakMagnitude(tail), 1e-30);
    const RealFft fft(fastFftSize(tail.size()));
    AlignedVector<float> windowed(fft.size());
    const auto length = static_cast<double>(tail.size());
    const auto turn = std::polar(1.0, pi / length);
    const auto growth = std::exp(std::clamp(fall, 0.0, 10.0) / length);
    std::complex<double> hannRoot = 1;
    auto gain = scale;
    for (size_t n = 0; n < tail.size(); ++n, hannRoot *= turn, gain *= growth)
        windowed[n] = static_cast<float>(gain * tail[n] * square(hannRoot.imag()));
    AlignedVector<Complex> bins(fft.numBins());
    fft.forward(windowed.data(), bins.data());

    const auto width = toSamples(bandHz, static_cast<double>(fft.size()) / sampleRate);
    std::vector<double> gapsDb;
    for (size_t band = 2; band < 14 && (band + 1) * width < bins.size(); ++band)
    {
        double mean = 0, meanDb = 0;
        for (const auto bin : std::span(bins).subspan(band * width, width))
        {
            const auto power = std::norm(std::complex<double>(bin));
            mean += power / static_cast<double>(width);
            meanDb += powerToDb(power) / static_cast<double>(width);
        }
        gapsDb.push_back(powerToDb(mean) - meanDb);
    }
    return median(gapsDb) - noiseGapDb;
}
} // namespace

ResponseShape shapeOf(const Signal& response, const LevelTracks& tracks)
{
    if (isFilterResponse(response))
        return ResponseShape::filter;

    const auto rate = response.sampleRate;
    const auto loudest = std::ranges::max_element(
        response.channels, {}, [](const auto& channel) { return sumOfSquares(channel); });
    const TailLevels levels(response, tracks);
    if (levels.isRhythmic(*loudest, rate))
        return ResponseShape::rhythm;
    if (levels.swells())
        return ResponseShape::swell;
    if (levels.isGated())
        return ResponseShape::gate;
    if (levels.isSustained())
        return ResponseShape::sustained;

    // A shorter tail has too few windows and too few bins to tell.
    constexpr double minExaminedSeconds = 0.12;
    const auto tail = levels.clearTail(*loudest, rate);
    if (tail.size() < toSamples(minExaminedSeconds, rate))
        return ResponseShape::decay;
    if (neverMerges(tail, rate))
        return ResponseShape::sparse;
    const auto mostDb = levels.earlyGapDb() > minSpringGapDb ? springPeakinessDb : combPeakinessDb;
    return spectralPeakinessDb(tail, rate) > mostDb ? ResponseShape::resonant
                                                    : ResponseShape::decay;
}

bool hasDirectSound(const Signal& response)
{
    constexpr double windowSeconds = 0.0025, hopSeconds = 0.0005;
    const EnergyIntegral energy(response);
    const auto loudestWindow = [&](int firstHop, int lastHop)
    {
        auto most = 0.0;
        for (auto hop = firstHop; hop <= lastHop; ++hop)
            most =
                std::max(most, energy.between(hop * hopSeconds, hop * hopSeconds + windowSeconds));
        return most;
    };

    const auto first = loudestWindow(0, 10), later = loudestWindow(16, 600);
    const auto next = energy.between(0.0075, 0.0275) * windowSeconds / 0.02;
    return first > next * dbToPower(minDirectExcessDb) &&
           first > later * dbToPower(-maxDirectShortfallDb);
}
} // namespace tailfit
