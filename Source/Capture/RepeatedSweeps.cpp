#include "Capture/RepeatedSweeps.h"

#include "Capture/Clipping.h"
#include "Dsp/Fft.h"
#include "Dsp/Maths.h"

namespace tailfit
{
namespace
{
/** Another sweep peaks within this range of the loudest, and rises this far above what precedes it.
    Looser limits find quieter repeats, but may take other sounds for them. */
constexpr double minRepeatLevelDb = -15, minRepeatRiseDb = 15;

/** Reflections in this stretch after the onset tell one loudspeaker position from another. */
constexpr double positionFromSeconds = 0.003, positionToSeconds = 0.1;

/** They correlate at least this well if nothing has moved. A lower limit averages different
    positions, and a higher one takes noisy repeats for different positions. */
constexpr double minSamePositionCorrelation = 0.6;

/** Two responses are aligned within this time of their onsets. */
constexpr double maxRepeatLagSeconds = 0.02;

/** One sweep's response. Its tail is usable for a number of samples after its onset. */
struct SweepRepeat
{
    size_t onset = 0, usable = 0;
    double lag = 0;
};

std::vector<size_t> findRepeatOnsets(const DeconvolvedRecording& whole, size_t sweepLength)
{
    const auto& envelope = whole.channels[whole.strongest].envelope;
    std::vector<size_t> onsets;
    for (const auto peak : envelope.peaksAbove(
             dbToPower(minRepeatLevelDb) * envelope.loudestPower(), sweepLength * 9 / 10))
    {
        const auto before = envelope.floorPower(peak - std::min(peak, sweepLength / 2), peak);
        if (envelope.powerAt(peak) > dbToPower(minRepeatRiseDb) * before)
            onsets.push_back(whole.onsetNear(peak));
    }
    std::ranges::sort(onsets);
    return onsets;
}

/** Leaves out sweeps that began before the recording, or whose decay was cut shorter than need
    be. */
std::vector<SweepRepeat> completeRepeats(const DeconvolvedRecording& whole,
                                         const std::vector<size_t>& onsets, size_t sweepLength)
{
    std::vector<SweepRepeat> repeats;
    for (size_t i = 0; i < onsets.size(); ++i)
    {
        // The next sweep's harmonics arrive up to three octaves' time before its response.
        auto end = whole.fullBandwidthEnd;
        if (i + 1 < onsets.size())
            end = std::min(end, onsets[i + 1] - std::min(3 * whole.octaveSamples,
                                                         (onsets[i + 1] - onsets[i]) / 2));
        if (onsets[i] + whole.octaveSamples / 4 >= sweepLength && end > onsets[i])
            repeats.push_back({onsets[i], end - onsets[i]});
    }
    if (repeats.empty())
        return {};

    const auto longest = std::ranges::max(repeats, {}, &SweepRepeat::usable).usable;
    const auto decay = whole.decayEnd - std::min(whole.decayEnd, whole.onset);
    std::erase_if(repeats, [&](const SweepRepeat& repeat)
                  { return repeat.usable < std::min(longest, decay) / 2; });
    return repeats;
}

/** Returns the lag in samples by which the second response's reflections follow the first's, if
    they are the same reflections. */
std::optional<double> lagIfSamePosition(const DeconvolvedRecording& whole, size_t first,
                                        size_t second)
{
    const auto skip = toSamples(positionFromSeconds, whole.rate);
    const auto length = toSamples(positionToSeconds, whole.rate);
    const auto maxLag = std::min(toSamples(maxRepeatLagSeconds, whole.rate), second);
    const RealFft fft(fastFftSize(length + 2 * maxLag));
    AlignedVector<float> buffer(fft.size());
    const auto scale = 1 / highestMagnitude(whole.channels[whole.strongest].samples);
    const auto spectrumOf = [&](const std::vector<float>& samples, size_t from, size_t count)
    {
        for (size_t n = 0; n < fft.size(); ++n)
            buffer[n] = n < count && from + n < samples.size() ? scale * samples[from + n] : 0;
        AlignedVector<Complex> bins(fft.numBins());
        fft.forward(buffer.data(), bins.data());
        return bins;
    };

    AlignedVector<Complex> cross(fft.numBins());
    for (const auto& channel : whole.channels)
    {
        const auto a = spectrumOf(channel.samples, first + skip, length);
        const auto b = spectrumOf(channel.samples, second + skip - maxLag, length + 2 * maxLag);
        for (size_t k = 0; k < cross.size(); ++k)
            cross[k] += multiply(std::conj(a[k]), b[k]) / static_cast<float>(fft.size());
    }
    auto workspace = cross;
    fft.inverse(workspace.data(), buffer.data());
    const auto best = static_cast<size_t>(
        std::max_element(buffer.data(), buffer.data() + 2 * maxLag + 1) - buffer.data());

    // The correlation between samples, in steps of a twentieth, from its spectrum.
    double peak = 0, lag = 0;
    for (int step = -10; step <= 10; ++step)
    {
        const auto tried = static_cast<double>(best) + step / 20.0;
        const auto turn = std::polar(1.0, twoPi * tried / static_cast<double>(fft.size()));
        std::complex<double> phase = 1, sum = 0;
        for (const auto bin : cross)
        {
            sum += 2.0 * std::complex<double>(bin) * phase;
            phase *= turn;
        }
        if (sum.real() > peak)
        {
            peak = sum.real();
            lag = tried - static_cast<double>(maxLag);
        }
    }

    const auto energyFrom = [&](size_t from)
    {
        double sum = 0;
        for (const auto& channel : whole.channels)
            for (auto n = from; n < std::min(from + length, channel.samples.size()); ++n)
                sum += square<double>(scale * channel.samples[n]);
        return sum;
    };
    const auto energies = energyFrom(first + skip) * energyFrom(second + skip + best - maxLag);
    return peak > minSamePositionCorrelation * std::sqrt(energies) ? std::optional(lag)
                                                                   : std::nullopt;
}

std::vector<std::vector<SweepRepeat>> groupByPosition(const DeconvolvedRecording& whole,
                                                      const std::vector<SweepRepeat>& repeats)
{
    std::vector<std::vector<SweepRepeat>> positions;
    for (auto repeat : repeats)
    {
        auto position = positions.begin();
        for (; position != positions.end(); ++position)
            if (const auto lag = lagIfSamePosition(whole, position->front().onset, repeat.onset))
            {
                repeat.lag = *lag;
                break;
            }
        (position == positions.end() ? positions.emplace_back() : *position).push_back(repeat);
    }
    return positions;
}

/** The mean of the repeats, from `lead` samples before their onsets. */
std::vector<float> averageRepeats(const std::vector<float>& samples,
                                  const std::vector<SweepRepeat>& repeats, size_t lead,
                                  size_t length)
{
    const RealFft fft(fastFftSize(length + length / 8));
    const auto size = static_cast<double>(fft.size());
    const auto weight = 1 / (size * static_cast<double>(repeats.size()));
    AlignedVector<float> buffer(fft.size());
    AlignedVector<Complex> bins(fft.numBins()), sum(fft.numBins());
    for (const auto& repeat : repeats)
    {
        const auto from = repeat.onset - lead;
        for (size_t n = 0; n < fft.size(); ++n)
            buffer[n] = from + n < samples.size() ? samples[from + n] : 0;
        fft.forward(buffer.data(), bins.data());
        for (size_t k = 0; k < bins.size(); ++k)
            sum[k] += multiply(
                bins[k],
                Complex(std::polar(weight, twoPi * repeat.lag * static_cast<double>(k) / size)));
    }
    fft.inverse(sum.data(), buffer.data());
    return {buffer.data(), buffer.data() + length};
}
} // namespace

std::optional<CombinedSweeps> combineRepeatedSweeps(const DeconvolvedRecording& whole,
                                                    size_t sweepLength)
{
    const auto onsets = findRepeatOnsets(whole, sweepLength);
    if (onsets.size() < 2)
        return {};

    auto positions = groupByPosition(whole, completeRepeats(whole, onsets, sweepLength));
    const auto numPositions = positions.size();
    if (numPositions == 0)
        return {};
    if (numPositions > 2 || whole.channels.size() > 2)
        positions.resize(1);

    size_t numUsed = 0, usable = SIZE_MAX;
    for (const auto& position : positions)
        for (const auto& repeat : position)
        {
            ++numUsed;
            usable = std::min(usable, repeat.usable);
        }

    // The lead holds the harmonics, but not the peak of the sweep before.
    const auto firstOnset = positions.front().front().onset;
    const auto lead = std::min({firstOnset, 3 * whole.octaveSamples, sweepLength / 2});
    Signal averaged{whole.rate, {}};
    for (const auto& position : positions)
        for (const auto& channel : whole.channels)
            averaged.channels.push_back(
                averageRepeats(channel.samples, position, lead, lead + usable));

    return CombinedSweeps{{std::move(averaged), lead + usable, whole.octaveSamples},
                          firstOnset - lead,
                          onsets.size(),
                          numUsed,
                          numPositions,
                          positions.size()};
}

std::span<const float> firstOfRepeatedSweeps(std::span<const float> played, double sampleRate)
{
    // A pause is longer than any zero crossing of a sweep that is still fading in.
    const auto threshold = 1e-3f * highestMagnitude(played);
    const auto pause = toSamples(0.1, sampleRate);
    std::vector<std::span<const float>> bursts;
    for (size_t n = 0, start = 0, last = 0; n < played.size(); ++n)
        if (std::abs(played[n]) > threshold)
        {
            if (bursts.empty() || n - last > pause)
            {
                start = n;
                bursts.emplace_back();
            }
            last = n;
            bursts.back() = played.subspan(start, n + 1 - start);
        }

    size_t longest = 0;
    for (const auto burst : bursts)
        longest = std::max(longest, burst.size());
    std::erase_if(bursts, [=](auto burst) { return burst.size() < longest * 19 / 20; });
    return bursts.size() > 1 ? bursts.front() : played;
}
} // namespace tailfit
