#include "Analysis/ResponseCheck.h"

#include "Analysis/BandFilters.h"
#include "Analysis/Onset.h"
#include "Dsp/Error.h"
#include "Dsp/Fft.h"
#include "Dsp/Maths.h"

#include <array>
#include <numeric>

namespace tailfit
{
namespace
{
constexpr double outlineStepSeconds = 0.01;

/** Level against time, in decibels below its own peak, over windows of two steps. */
class Outline
{
public:
    explicit Outline(const std::vector<double>& energies)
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

    /** Loud sounds keep starting, and unlike echoes they do not get steadily weaker. */
    bool keepsStarting() const
    {
        constexpr double riseDb = 10;
        std::vector<size_t> peaks;
        auto isRising = true;
        size_t extreme = 0;
        for (size_t n = 1; n < levels.size(); ++n)
        {
            const auto onward = (levels[n] - levels[extreme]) * (isRising ? 1 : -1);
            if (onward < -riseDb)
            {
                if (isRising && levels[extreme] > -15)
                    peaks.push_back(extreme);
                isRising = !isRising;
            }
            if (onward > 0 || onward < -riseDb)
                extreme = n;
        }

        size_t numLouder = 0;
        for (size_t i = 1; i < peaks.size(); ++i)
            if (levels[peaks[i]] > std::max(-12.0, levels[peaks[i - 1]] - 0.2) &&
                secondsAt(peaks[i]) - secondsAt(peaks.front()) > 0.5)
                ++numLouder;
        return peaks.size() >= 4 && numLouder >= 2;
    }

    /** Loud for longer than a gated reverb, as loud in the second half of that time as in the
        first, and with no impulse standing out of it. */
    bool isSustained() const
    {
        std::vector<double> loud;
        std::copy_if(levels.begin(), levels.end(), std::back_inserter(loud),
                     [](double db) { return db > -15; });
        const auto half = std::ssize(loud) / 2;
        const auto difference = std::accumulate(loud.begin(), loud.begin() + half, 0.0) -
                                std::accumulate(loud.end() - half, loud.end(), 0.0);
        if (secondsAt(loud.size()) < 0.9 || std::abs(difference) > 1.5 * static_cast<double>(half))
            return false;

        std::sort(loud.begin(), loud.end());
        const auto median = loud[loud.size() / 2];
        const auto quartileRange = loud[3 * loud.size() / 4] - loud[loud.size() / 4];
        return -median < std::max(1.0, 3.5 * quartileRange);
    }

private:
    static double secondsAt(size_t n) { return static_cast<double>(n + 1) * outlineStepSeconds; }

    std::vector<double> levels;
    size_t peak = 0;
};

/** Short power spectra of one channel. */
class SpectrumProbe
{
public:
    SpectrumProbe(std::span<const float> channel, double rate, double windowSeconds)
        : samples(channel), sampleRate(rate), fft(fastFftSize(toSamples(windowSeconds, rate) + 64)),
          window(fft.size()), buffer(fft.size()), bins(fft.numBins())
    {
        const auto scale = 1.0 / peakMagnitude(samples);
        for (size_t n = 0; n < window.size(); ++n)
            window[n] =
                scale *
                square(std::sin(pi * static_cast<double>(n) / static_cast<double>(window.size())));
    }

    size_t binOf(double hz) const
    {
        return toSamples(hz, static_cast<double>(fft.size()) / sampleRate);
    }

    /** Centred on the time. The two lowest bins, which hold any DC offset, are left at 0. */
    std::vector<double> powersAt(double seconds)
    {
        const auto centre = toSamples(seconds, sampleRate);
        const auto start = centre - std::min(centre, fft.size() / 2);
        for (size_t n = 0; n < fft.size(); ++n)
            buffer[n] =
                start + n < samples.size() ? static_cast<float>(window[n] * samples[start + n]) : 0;
        fft.forward(buffer.data(), bins.data());

        std::vector<double> powers(bins.size());
        for (size_t k = 2; k < bins.size(); ++k)
            powers[k] = std::norm(std::complex<double>(bins[k]));
        return powers;
    }

private:
    std::span<const float> samples;
    double sampleRate;
    RealFft fft;
    std::vector<double> window;
    AlignedVector<float> buffer;
    AlignedVector<Complex> bins;
};

/** When each third of an octave is loudest, from low to high, leaving out those that hold only
    steady noise or next to nothing. */
std::vector<double> bandPeakSeconds(std::span<const float> samples, double sampleRate, double from,
                                    double to)
{
    constexpr size_t numFrames = 48;
    const auto secondsAt = [=](size_t frame)
    { return std::lerp(from, to, static_cast<double>(frame) / (numFrames - 1)); };

    SpectrumProbe probe(samples, sampleRate, 0.04);
    const auto bands = thirdOctaveBands(sampleRate);
    std::vector<std::array<double, numFrames>> tracks(bands.size());
    auto strongest = 0.0;
    for (size_t frame = 0; frame < numFrames; ++frame)
    {
        const auto powers = probe.powersAt(secondsAt(frame));
        for (size_t b = 0; b < bands.size(); ++b)
        {
            const auto end = std::min(powers.size(), probe.binOf(bands[b].highHz));
            for (auto k = probe.binOf(bands[b].lowHz); k < end; ++k)
                tracks[b][frame] += powers[k];
            strongest = std::max(strongest, tracks[b][frame]);
        }
    }

    std::vector<double> times;
    for (auto& track : tracks)
    {
        const auto loudest = std::max_element(track.begin(), track.end()) - track.begin();
        std::sort(track.begin(), track.end());
        if (track.back() > std::max(30 * track[numFrames / 2], 1e-4 * strongest))
            times.push_back(secondsAt(static_cast<size_t>(loudest)));
    }
    return times;
}

/** In a response all bands are loudest together. In a sweep they take turns, in order, however long
    the room then rings. */
bool takeTurns(const std::vector<double>& times)
{
    int numLater = 0, numEarlier = 0;
    for (size_t i = 1; i < times.size(); ++i)
    {
        numLater += times[i] > times[i - 1] ? 1 : 0;
        numEarlier += times[i] < times[i - 1] ? 1 : 0;
    }
    const auto [against, along] = std::minmax(numLater, numEarlier);
    return along >= 8 + 2 * against && std::abs(times.back() - times.front()) > 0.25;
}

/** Most of the power is in lines that stand 20 dB above the bins around them. */
bool isPitched(const std::vector<double>& powers)
{
    constexpr ptrdiff_t reach = 16;
    const auto total = std::accumulate(powers.begin(), powers.end(), 0.0);
    auto inLines = 0.0;
    for (auto k = reach + 2; k + reach < std::ssize(powers); ++k)
        if (const auto power = powers[static_cast<size_t>(k)]; power > 1e-3 * total)
        {
            const auto numFarBelow =
                std::count_if(powers.begin() + k - reach, powers.begin() + k + reach,
                              [=](double other) { return 100 * other < power; });
            inLines += numFarBelow > reach ? power : 0;
        }
    return inLines > 0.6 * total;
}

struct Outlines
{
    Outline whole, treble;
    size_t loudestChannel = 0;
};

/** The treble is the first difference, in which beats stand out from a steady bass. */
Outlines outlinesOf(const Signal& signal)
{
    const auto step = std::max<size_t>(2, toSamples(outlineStepSeconds, signal.sampleRate));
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
    return {Outline(whole), Outline(treble), static_cast<size_t>(loudest)};
}
} // namespace

void checkIsResponse(const Signal& signal)
{
    if (signal.numSamples() < 64 || signal.seconds() < 0.4)
        return;

    const auto [whole, treble, loudestChannel] = outlinesOf(signal);
    const auto& samples = signal.channels[loudestChannel];
    if (peakMagnitude(samples) == 0)
        return;

    const auto [from, to] = whole.loudSpan(20);
    if (to - from > 0.3 && takeTurns(bandPeakSeconds(samples, signal.sampleRate, from, to)))
        throw Error(
            "this is a sine sweep or a recording of one, not an impulse response: turn the "
            "recording into a response with 'tailfit deconvolve RECORDING SWEEP -o IR.wav'");

    // A resonant response is pitched too, but it is loudest at its start and fades from there.
    const auto holdsNote =
        (whole.peakSeconds() - from > 0.4 || whole.loudSpan(3).second - from > 0.8) &&
        isPitched(SpectrumProbe(samples, signal.sampleRate, 0.2).powersAt(whole.peakSeconds()));
    if (whole.keepsStarting() || treble.keepsStarting() || holdsNote)
        throw Error(
            "this sounds like music or speech, not an impulse response: choose a recording "
            "of one click, clap or balloon dying away in a room, trimmed to that one sound");

    if (whole.isSustained())
        throw Error("this is a steady sound that never dies away, not an impulse response: choose "
                    "a recording of one click, clap or balloon in a room");
}
} // namespace tailfit
