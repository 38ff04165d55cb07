#include "Import/Voicing.h"

#include "Analysis/BandFilters.h"
#include "Analysis/Onset.h"
#include "Dsp/Statistics.h"
#include "Dsp/WindowedFft.h"

#include <bit>
#include <optional>

namespace tailfit
{
namespace
{
// The limits lie between 264 phrases of 0.25 to 1.3 s, dry and in nine rooms, and 137 rooms and
// effects, forwards and reversed, with combs and bands of noise.

constexpr double voiceFrameSeconds = 0.05, voiceHopSeconds = 0.01;
constexpr double lowestVoiceHz = 70, highestVoiceHz = 500;
constexpr double harmonicsLowHz = 80, harmonicsHighHz = 2000;

/** The spectrum is divided by its mean over this width, which takes out formants and the room's
    colour. What lies further under the strongest part than the floor stays weak. */
constexpr double whiteningWidthHz = 400, whiteningFloorDb = -30;

/** The whitened autocorrelation of a voiced frame peaks above the first value. A lower one finds
    voices in livelier rooms, but also in noise. A lone resonance swings below the second. */
constexpr double minVoicedCorrelation = 0.43, minHarmonicTrough = -0.55;

/** Noise in the bass alone has so few independent values that it often looks like two harmonics. */
constexpr double bassEdgeHz = 350, maxBassShare = 0.6;

/** The first frames within this of the loudest are examined, if they stand above the quietest
    tenth, which may be mains hum. */
constexpr double loudVoiceDb = -20, overBackgroundDb = 6;
constexpr size_t mostVoiceFrames = 200;

/** A vowel is a run of voiced frames whose pitch never jumps. */
constexpr size_t minVowelFrames = 3;
constexpr double maxPitchStepOctaves = 0.12;

/** The interquartile range of a vowel's pitch. That of a comb is only the error of the estimate. A
    sound that is at its loudest at once, as responses are and words are not, needs the second. */
constexpr double minGlideOctaves = 0.004, minSuddenGlideOctaves = 0.015;

/** Chance gives a response up to four frames of vowels, or one in thirty if it is long. */
constexpr size_t minVoiceFrames = 6, framesPerChanceVowel = 16;

/** Finds the pitch of a frame from the autocorrelation of its whitened spectrum. */
class HarmonicPitch
{
public:
    HarmonicPitch(std::span<const float> sound, double sampleRate)
        : samples(sound), rate(sampleRate), transform(paddedWindow()), lags(transform.size()),
          longestPeriod(toSamples(1 / lowestVoiceHz, rate))
    {
        const std::vector<float> steady(transform.size(), peakMagnitude(samples));
        transform.forward(steady, 0, bins);
        for (auto& bin : bins)
            bin = std::norm(bin);
        transform.fft().inverse(bins.data(), lags.data());
        for (size_t lag = 0; lag <= longestPeriod; ++lag)
            windowGains.push_back(static_cast<double>(lags[0]) / lags[lag]);
    }

    /** The pitch about a time in octaves, from no particular origin, if the sound is voiced. */
    std::optional<double> octavesAt(double seconds)
    {
        transform.forward(samples, toSamples(seconds - voiceFrameSeconds / 2, rate), bins);
        whiten();
        if (isOnlyBass())
            return {};
        transform.fft().inverse(bins.data(), lags.data());
        if (!(lags[0] > 0))
            return {};

        // A slight tilt prefers the period to its multiples.
        constexpr double tiltPerSecond = 10;
        const double scale = 1.0 / lags[0], tilt = tiltPerSecond / rate;
        const auto at = [&](size_t lag) { return lags[lag] * scale * windowGains[lag]; };
        const auto tilted = [&](size_t lag)
        { return at(lag) * (1 - tilt * static_cast<int>(lag)); };

        for (size_t lag = 1, end = toSamples(0.5 / lowestVoiceHz, rate); lag < end; ++lag)
            if (at(lag) < minHarmonicTrough)
                return {};
        auto period = std::max<size_t>(toSamples(1 / highestVoiceHz, rate), 1);
        auto highest = tilted(period);
        for (auto lag = period + 1; lag < longestPeriod; ++lag)
            if (const auto height = tilted(lag); height > highest)
            {
                period = lag;
                highest = height;
            }
        const auto before = at(period - 1), peak = at(period), after = at(period + 1);
        if (peak < minVoicedCorrelation)
            return {};
        const auto shift = (after - before) / (2 * std::max(2 * peak - before - after, 1e-9));
        return -std::log2(static_cast<double>(period) + std::clamp(shift, -0.5, 0.5));
    }

private:
    std::vector<double> paddedWindow() const
    {
        auto window = hannWindow<double>(std::max<size_t>(toSamples(voiceFrameSeconds, rate), 16),
                                         1.0 / peakMagnitude(samples));
        window.resize(std::bit_ceil(3 * window.size() / 2));
        return window;
    }

    size_t binAt(double hz) const
    {
        return std::min(toSamples(hz, static_cast<double>(transform.size()) / rate), bins.size());
    }

    bool isOnlyBass() const
    {
        double bass = 0, total = 0;
        const auto edge = binAt(bassEdgeHz), end = binAt(harmonicsHighHz);
        for (size_t k = 0; k < end; ++k)
        {
            bass += k < edge ? bins[k].real() : 0;
            total += bins[k].real();
        }
        return bass > maxBassShare * total;
    }

    /** Replaces the bins by their whitened powers. */
    void whiten()
    {
        const auto first = binAt(harmonicsLowHz), end = binAt(harmonicsHighHz);
        const auto reach = binAt(whiteningWidthHz / 2);
        std::vector<double> sums(std::min(end + reach, bins.size()) + 1), local(end);
        for (auto k = first; k + 1 < sums.size(); ++k)
            sums[k + 1] = sums[k] + squaredMagnitude(bins[k]);
        for (size_t k = 0; k < end; ++k)
            local[k] =
                sums[std::min(k + reach + 1, sums.size() - 1)] - sums[k - std::min(k, reach)];

        const auto floor = std::ranges::max(local) * dbToPower(whiteningFloorDb) + 1e-30;
        for (auto k = first; k < end; ++k)
            bins[k] = static_cast<float>(squaredMagnitude(bins[k]) / (local[k] + floor));
        std::fill_n(bins.begin(), first, Complex());
        std::ranges::fill(std::span(bins).subspan(end), Complex());
    }

    std::span<const float> samples;
    double rate;
    WindowedFft<double> transform;
    AlignedVector<Complex> bins;
    AlignedVector<float> lags;
    size_t longestPeriod;

    /** These undo the fall of the window's own autocorrelation. */
    std::vector<double> windowGains;
};

std::vector<double> loudFrameSeconds(std::span<const double> energies)
{
    const auto loud = std::max(std::ranges::max(energies) * dbToPower(loudVoiceDb),
                               quantile(energies, 0.1) * dbToPower(overBackgroundDb));
    std::vector<double> times;
    for (size_t n = 0; n < energies.size() && times.size() < mostVoiceFrames; ++n)
        if (energies[n] >= loud)
            times.push_back((static_cast<double>(n) + 0.5) * voiceHopSeconds);
    return times;
}

/** The pitches of each run of voiced frames. */
std::vector<std::vector<double>> findVowels(std::span<const float> samples, double sampleRate,
                                            std::span<const double> frameSeconds)
{
    HarmonicPitch pitch(samples, sampleRate);
    std::vector<std::vector<double>> vowels(1);
    for (const auto seconds : frameSeconds)
    {
        const auto octaves = pitch.octavesAt(seconds);
        if (!vowels.back().empty() &&
            (!octaves || std::abs(*octaves - vowels.back().back()) > maxPitchStepOctaves))
            vowels.emplace_back();
        if (octaves)
            vowels.back().push_back(*octaves);
    }
    std::erase_if(vowels, [](const auto& vowel) { return vowel.size() < minVowelFrames; });
    return vowels;
}
} // namespace

bool holdsVoice(std::span<const float> samples, double sampleRate)
{
    const auto band = filterBand(withoutPaddingOrOffset(samples), sampleRate,
                                 {harmonicsLowHz, 2 * harmonicsHighHz});
    if (sampleRate < 2 * harmonicsHighHz || !std::isnormal(peakMagnitude(band)))
        return false;

    samples = std::span(band).subspan(findOnset(band));
    const auto energies = blockEnergies(samples, sampleRate, 0, voiceHopSeconds).energies;
    const auto isSudden = energies.front() > std::ranges::max(energies) / 4;

    const auto frames = loudFrameSeconds(energies);
    size_t numVoiced = 0, numGliding = 0;
    for (const auto& vowel : findVowels(samples, sampleRate, frames))
    {
        numVoiced += vowel.size();
        if (quantile(vowel, 0.75) - quantile(vowel, 0.25) >
            (isSudden ? minSuddenGlideOctaves : minGlideOctaves))
            numGliding += vowel.size();
    }
    return numGliding >= std::max(minVoiceFrames, frames.size() / framesPerChanceVowel) &&
           3 * numGliding > numVoiced;
}
} // namespace tailfit
