#include "Import/Classify.h"

#include "Analysis/BandFilters.h"
#include "Analysis/Onset.h"
#include "Dsp/Maths.h"
#include "Dsp/Statistics.h"
#include "Dsp/WindowedFft.h"
#include "Import/InterruptedNoise.h"
#include "Import/Melody.h"
#include "Import/Voicing.h"

#include <array>
#include <numeric>

namespace tailfit
{
namespace
{
/** Parts of the envelope above this level, relative to the peak, count as loud. */
constexpr double loudLevelDb = -15;

/** A repeated onset reaches at least this level, relative to the peak. */
constexpr double minRepeatedOnsetDb = -12.0;

/** An echo is at least this much weaker than the one before it. */
constexpr double minEchoLossDb = 0.2;

/** A sustained sound is loud for at least this long. A shorter time would take in gated reverbs. */
constexpr double minSustainSeconds = 0.9;

/** The mean levels of the halves of a sustained sound differ by at most this. */
constexpr double maxSustainDriftDb = 1.5;

/** A peak this many interquartile ranges above the median is an impulse. */
constexpr double impulsiveQuartileRanges = 3.5;

/** A band whose peak power is a lower multiple of its median holds only noise. */
constexpr double minBandPeakOverMedian = 30;

/** A sweep passes through at least this many third-octave bands in order. Fewer would catch
    narrower sweeps, but also responses whose bands peak in order by chance. */
constexpr int minSweptBands = 8;

/** A sweep takes at least this long from its first band to its last. */
constexpr double minSweepTravelSeconds = 0.5;

/** A tonal sound has this fraction of its power in spectral lines. A lower fraction would take a
    resonant room for a note. */
constexpr double minTonalFraction = 0.6;

/** Shorter signals are always accepted. */
constexpr double minCheckedSeconds = 0.15;

/** A tone that peaks this long after its start is a played note. */
constexpr double noteSwellSeconds = 0.4;

/** A tone that stays within 3 dB of its peak for this long is a played note. */
constexpr double noteHoldSeconds = 0.8;

/** Dry speech and tunes have a melodicShare() of 0.2 or more, and rhythmic effects 0.03 or less. */
constexpr double minMelodicShare = 0.15;

/** A room may smooth a tune into one swell, which is still loud for this long. */
constexpr double minTuneSeconds = 1;

/** Sound that stays loud for the first time is no effect. Neither is one that does for the second,
    if the recorder ran before it began. Shorter times refuse long effects, and longer ones let more
    music pass as a response. */
constexpr double longestLoudEffectSeconds = 12, longestLateEffectSeconds = 5.5;
constexpr double latestEffectStartSeconds = 0.1;

/** Rhythmic effects are shorter than this, or die away by more than this. */
constexpr double minRecordingSeconds = 5, maxRecordingFallDb = 12;

/** A steady sound that fills a file of this length is noise, and no burst that was gated. */
constexpr double minSteadyNoiseSeconds = 1.5;

constexpr double levelEnvelopeStepSeconds = 0.01;

/** The level envelope in decibels relative to its peak, measured over windows of two steps. */
class LevelEnvelope
{
public:
    explicit LevelEnvelope(const std::vector<double>& energies)
    {
        for (size_t n = 0; n + 1 < energies.size(); ++n)
            levels.push_back(powerToDb(energies[n] + energies[n + 1]));
        peak = static_cast<size_t>(std::max_element(levels.begin(), levels.end()) - levels.begin());
        const auto peakDb = levels[peak];
        for (auto& level : levels)
            level -= peakDb;
    }

    double peakSeconds() const { return secondsAt(peak); }

    /** The first and last times within the given distance of the peak. */
    std::pair<double, double> loudSpan(double depthDb) const
    {
        const auto isLoud = [=](double db) { return db > -depthDb; };
        const auto first = std::find_if(levels.begin(), levels.end(), isLoud) - levels.begin();
        const auto last = levels.rend() - std::find_if(levels.rbegin(), levels.rend(), isLoud) - 1;
        return {secondsAt(static_cast<size_t>(first)), secondsAt(static_cast<size_t>(last))};
    }

    /** Returns true if there are repeated loud onsets that, unlike echoes, do not get steadily
        weaker. */
    bool hasRepeatedOnsets() const
    {
        constexpr double riseDb = 10;
        std::vector<size_t> peaks;
        auto isRising = true;
        size_t extreme = 0;
        for (size_t n = 1; n < levels.size(); ++n)
        {
            const auto excursionDb = (levels[n] - levels[extreme]) * (isRising ? 1 : -1);
            if (excursionDb < -riseDb)
            {
                if (isRising && levels[extreme] > loudLevelDb)
                    peaks.push_back(extreme);
                isRising = !isRising;
            }
            if (excursionDb > 0 || excursionDb < -riseDb)
                extreme = n;
        }

        size_t numLouder = 0;
        for (size_t i = 1; i < peaks.size(); ++i)
            if (levels[peaks[i]] >
                    std::max(minRepeatedOnsetDb, levels[peaks[i - 1]] - minEchoLossDb) &&
                secondsAt(peaks[i]) - secondsAt(peaks.front()) > 0.5)
                ++numLouder;
        return peaks.size() >= 4 && numLouder >= 2;
    }

    /** Returns true if the signal stays loud for longer than a gated reverb, is as loud in the
        second half of that time as in the first, and has no impulsive peak. */
    bool isSustained() const
    {
        std::vector<double> loud;
        std::copy_if(levels.begin(), levels.end(), std::back_inserter(loud),
                     [](double db) { return db > loudLevelDb; });
        const auto half = std::ssize(loud) / 2;
        const auto difference = std::accumulate(loud.begin(), loud.begin() + half, 0.0) -
                                std::accumulate(loud.end() - half, loud.end(), 0.0);
        if (secondsAt(loud.size()) < minSustainSeconds ||
            std::abs(difference) > maxSustainDriftDb * static_cast<double>(half))
            return false;

        const auto quartileRange =
            nthSmallest(loud, 3 * loud.size() / 4) - nthSmallest(loud, loud.size() / 4);
        return -median(loud) < std::max(1.0, impulsiveQuartileRanges * quartileRange);
    }

    /** Returns true if the signal is loud at once, and then falls for seconds without coming back.
        The bass of such a room wavers in level and pitch, as a tune does. */
    bool diesAwaySlowly() const
    {
        constexpr double attackSeconds = 0.1, fallDb = 20, mostRecoveryDb = 4;
        constexpr ptrdiff_t blockSize = 50, minBlocks = 4;
        const auto from = loudSpan(20).first;
        if (loudSpan(8).first - from > attackSeconds)
            return false;

        std::vector<double> blocksDb;
        for (auto n = static_cast<ptrdiff_t>(from / levelEnvelopeStepSeconds);
             n + blockSize <= std::ssize(levels); n += blockSize)
        {
            const auto db =
                std::accumulate(levels.begin() + n, levels.begin() + n + blockSize, 0.0) /
                blockSize;
            if (!blocksDb.empty() && db > std::ranges::min(blocksDb) + mostRecoveryDb)
                return false;
            blocksDb.push_back(db);
            if (db < blocksDb.front() - fallDb)
                return std::ssize(blocksDb) >= minBlocks &&
                       blocksDb[blocksDb.size() / 2] < blocksDb.front() - fallDb / 3;
        }
        return false;
    }

private:
    static double secondsAt(size_t n)
    {
        return static_cast<double>(n + 1) * levelEnvelopeStepSeconds;
    }

    std::vector<double> levels;
    size_t peak = 0;
};

/** Short power spectra of one channel. */
class ShortTimeSpectrum
{
public:
    ShortTimeSpectrum(std::span<const float> channel, double rate, double windowSeconds)
        : samples(channel), sampleRate(rate),
          fft(hannWindow<double>(fastFftSize(toSamples(windowSeconds, rate) + 64),
                                 1.0 / peakMagnitude(samples)))
    {
    }

    size_t binOf(double hz) const
    {
        return toSamples(hz, static_cast<double>(fft.size()) / sampleRate);
    }

    /** Returns the power spectrum centred on a time. The two lowest bins, which hold any DC offset,
        are set to 0. */
    std::vector<double> powersAt(double seconds)
    {
        const auto centre = toSamples(seconds, sampleRate);
        fft.forward(samples, centre - std::min(centre, fft.size() / 2), bins);

        std::vector<double> powers(bins.size());
        for (size_t k = 2; k < bins.size(); ++k)
            powers[k] = std::norm(std::complex<double>(bins[k]));
        return powers;
    }

private:
    std::span<const float> samples;
    double sampleRate;
    WindowedFft<double> fft;
    AlignedVector<Complex> bins;
};

/** Returns the time of the peak in each third-octave band, from low to high. Bands that hold only
    steady noise or negligible energy are omitted. */
std::vector<double> bandPeakSeconds(std::span<const float> samples, double sampleRate, double from,
                                    double to)
{
    constexpr size_t numFrames = 48;
    const auto secondsAt = [=](size_t frame)
    { return std::lerp(from, to, static_cast<double>(frame) / (numFrames - 1)); };

    ShortTimeSpectrum spectrum(samples, sampleRate, 0.04);
    const auto bands = thirdOctaveBands(sampleRate);
    std::vector<std::array<double, numFrames>> tracks(bands.size());
    auto strongest = 0.0;
    for (size_t frame = 0; frame < numFrames; ++frame)
    {
        const auto powers = spectrum.powersAt(secondsAt(frame));
        for (size_t b = 0; b < bands.size(); ++b)
        {
            const auto end = std::min(powers.size(), spectrum.binOf(bands[b].highHz));
            for (auto k = spectrum.binOf(bands[b].lowHz); k < end; ++k)
                tracks[b][frame] += powers[k];
            strongest = std::max(strongest, tracks[b][frame]);
        }
    }

    std::vector<double> times;
    for (const auto& track : tracks)
    {
        const auto loudest = std::max_element(track.begin(), track.end());
        if (*loudest > std::max(minBandPeakOverMedian * median(track), 1e-4 * strongest))
            times.push_back(secondsAt(static_cast<size_t>(loudest - track.begin())));
    }
    return times;
}

/** In an impulse response, all bands peak together. In a sweep, they peak in order of frequency,
    however reverberant the room is. */
bool peakInSequence(const std::vector<double>& times)
{
    int numLater = 0, numEarlier = 0;
    for (size_t i = 1; i < times.size(); ++i)
    {
        numLater += times[i] > times[i - 1] ? 1 : 0;
        numEarlier += times[i] < times[i - 1] ? 1 : 0;
    }
    const auto [numOutOfOrder, numInOrder] = std::minmax(numLater, numEarlier);
    return numInOrder >= minSweptBands + 2 * numOutOfOrder &&
           std::abs(times.back() - times.front()) > minSweepTravelSeconds;
}

/** Returns true if most of the power is in spectral lines 20 dB above the surrounding bins. */
bool isTonal(const std::vector<double>& powers)
{
    constexpr ptrdiff_t halfWidth = 16;
    const auto total = std::accumulate(powers.begin(), powers.end(), 0.0);
    auto inLines = 0.0;
    for (auto k = halfWidth + 2; k + halfWidth < std::ssize(powers); ++k)
        if (const auto power = powers[static_cast<size_t>(k)]; power > 1e-3 * total)
        {
            const auto numFarBelow =
                std::count_if(powers.begin() + k - halfWidth, powers.begin() + k + halfWidth,
                              [=](double other) { return 100 * other < power; });
            inLines += numFarBelow > halfWidth ? power : 0;
        }
    return inLines > minTonalFraction * total;
}

struct LevelEnvelopes
{
    LevelEnvelope whole, treble;
    size_t loudestChannel = 0;
};

/** The treble envelope is that of the first difference, which shows beats over a steady bass. */
LevelEnvelopes levelEnvelopesOf(const Signal& signal)
{
    const auto step = std::max<size_t>(2, toSamples(levelEnvelopeStepSeconds, signal.sampleRate));
    std::vector<double> whole(signal.numSamples() / step), treble(whole.size()), totals;
    for (const auto& channel : signal.channels)
    {
        totals.push_back(0);
        for (size_t block = 0; block < whole.size(); ++block)
        {
            const auto samples = std::span(channel).subspan(block * step, step);
            double sum = 0, energy = 0, change = 0, previous = samples.front();
            for (const double x : samples)
            {
                sum += x;
                energy += x * x;
                change += square(x - previous);
                previous = x;
            }
            energy = std::max(0.0, energy - sum * sum / static_cast<double>(step));
            whole[block] += energy;
            treble[block] += change;
            totals.back() += energy;
        }
    }
    const auto loudest = std::max_element(totals.begin(), totals.end()) - totals.begin();
    return {LevelEnvelope(whole), LevelEnvelope(treble), static_cast<size_t>(loudest)};
}

/** Whether a sound is long, and its last third is hardly weaker than its first. */
bool goesOn(const Signal& signal)
{
    const auto length = signal.numSamples() / 3;
    double first = 0, last = 0;
    for (const std::span<const float> channel : signal.channels)
    {
        first += sumOfSquares(channel.first(length));
        last += sumOfSquares(channel.subspan(2 * length, length));
    }
    return signal.seconds() >= minRecordingSeconds && last > dbToPower(-maxRecordingFallDb) * first;
}
} // namespace

InputKind classify(const Signal& signal, const LevelTracks& tracks)
{
    if (signal.numSamples() < 64 || signal.seconds() < minCheckedSeconds)
        return InputKind::response;

    const auto [whole, treble, loudestChannel] = levelEnvelopesOf(signal);
    const auto& samples = signal.channels[loudestChannel];
    if (peakMagnitude(samples) == 0)
        return InputKind::response;

    const auto [from, to] = whole.loudSpan(20);
    if (to - from > 0.3 && peakInSequence(bandPeakSeconds(samples, signal.sampleRate, from, to)))
        return InputKind::sweep;

    if (holdsVoice(samples, signal.sampleRate))
        return InputKind::speechOrMusic;

    // A resonant response is tonal too, but unlike a held note it decays from its start.
    const auto holdsNote =
        (whole.peakSeconds() - from > noteSwellSeconds ||
         whole.loudSpan(3).second - from > noteHoldSeconds) &&
        isTonal(ShortTimeSpectrum(samples, signal.sampleRate, 0.2).powersAt(whole.peakSeconds()));
    if (!holdsNote && isInterruptedNoise(tracks))
        return InputKind::interruptedNoise;
    if (whole.diesAwaySlowly() || treble.diesAwaySlowly())
        return InputKind::response;

    const auto isRepeated = whole.hasRepeatedOnsets() || treble.hasRepeatedOnsets();
    const auto [loudFrom, loudTo] = whole.loudSpan(-loudLevelDb);
    const auto isUnusual = isRepeated || holdsNote || whole.isSustained();
    const auto isMelodic = (isUnusual || loudTo - loudFrom > minTuneSeconds) &&
                           melodicShare(samples, signal.sampleRate) > minMelodicShare;
    if (!isUnusual && !isMelodic)
        return InputKind::response;

    if (!isRepeated && !holdsNote && !isMelodic &&
        loudTo - loudFrom > std::max(minSteadyNoiseSeconds, 0.95 * signal.seconds()))
        return InputKind::steadyNoise;

    const auto longestSeconds =
        from > latestEffectStartSeconds ? longestLateEffectSeconds : longestLoudEffectSeconds;
    if (holdsNote || isMelodic || loudTo - loudFrom > longestSeconds)
        return InputKind::speechOrMusic;
    return goesOn(signal) ? InputKind::likelyRecording : InputKind::maybeRecording;
}
} // namespace tailfit
