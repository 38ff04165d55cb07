#include "Files/Audio/LayoutClues.h"

#include "Dsp/Maths.h"

#include <array>
#include <span>

namespace tailfit
{
namespace
{
/** The windows for the direct sound and for the tail, in seconds after the onset. A longer first
    window would take in the floor's reflection, which comes from another direction. */
constexpr double clueDirectEndSeconds = 0.002;
constexpr double clueTailStartSeconds = 0.03;

/** The direct sound counts as a plane wave if W predicts this fraction of the energy in X, Y and
    Z, and their level is within this tolerance of the expected one. Stricter limits miss real
    Ambisonic microphones, and looser ones take true stereo for B-format. */
constexpr double minPlaneWaveFraction = 0.3;
constexpr double planeWaveToleranceDb = 7;

/** The weights of the evidence for FuMa from a frontal and from a horizontal source. The second
    is larger because a source is more often to one side than overhead. */
constexpr double frontalSourceWeight = 1.2;
constexpr double horizontalSourceWeight = 4;

/** The level tolerances within which LL mirrors RR, and LR mirrors RL. */
constexpr double mirroredDirectDb = 4;
constexpr double mirroredCrossPathDb = 6;
constexpr double mirroredTailDb = 2;

/** Cross paths below the first level, relative to LL, are absent. Above the second they would be
    part of a plane wave, so that W would predict them. */
constexpr double absentCrossPathDb = -30;
constexpr double strongCrossPathDb = -12;

/** No sound field gives X, Y and Z a tail this far above W's. */
constexpr double maxTailOverOmniDb = 12;

/** A frontal source gives the front pair this many times the direct energy of the rear pair. */
constexpr double frontToRearRatio = 4;

/** An LFE channel's treble is below this level relative to the front pair. */
constexpr double lfeTrebleDb = -25;

using Samples = std::vector<double>;

/** Band-passes from 150 Hz to 2 kHz. That excludes DC and rumble, and is the range in which
    Ambisonic microphones are accurate. */
Samples midBandOf(std::span<const float> samples, double sampleRate)
{
    const auto slow = 1 - std::exp(-twoPi * 150 / sampleRate);
    const auto fast = 1 - std::exp(-twoPi * 2000 / sampleRate);
    double bass = samples.empty() ? 0 : samples.front(), once = 0, twice = 0;
    Samples band;
    band.reserve(samples.size());
    for (const auto sample : samples)
    {
        bass += slow * (sample - bass);
        once += fast * (sample - bass - once) + 1e-100; // The offset avoids denormals.
        twice += fast * (once - twice);
        band.push_back(twice);
    }
    return band;
}

double productSum(const Samples& a, const Samples& b, size_t from, size_t to)
{
    double sum = 1e-100;
    for (auto n = from; n < std::min(to, a.size()); ++n)
        sum += a[n] * b[n];
    return sum;
}

/** Returns the first sample at which the summed power is within 20 dB of its peak. */
size_t sharedOnsetOf(std::span<const Samples> channels)
{
    Samples power(channels.front().size());
    for (const auto& channel : channels)
        for (size_t n = 0; n < power.size(); ++n)
            power[n] += square(channel[n]);

    const auto threshold = *std::max_element(power.begin(), power.end()) / 100;
    return static_cast<size_t>(
        std::find_if(power.begin(), power.end(), [&](double p) { return p >= threshold; }) -
        power.begin());
}

bool areWithinDb(double power, double otherPower, double db)
{
    return std::abs(powerToDb(power / otherPower)) < db;
}

double midBandEnergyOf(const Signal& response, size_t channel)
{
    const auto band = midBandOf(response.channels[channel], response.sampleRate);
    return productSum(band, band, 0, band.size());
}
} // namespace

FourChannelClues fourChannelClues(const Signal& response)
{
    std::array<Samples, 4> bands;
    for (size_t c = 0; c < bands.size(); ++c)
        bands[c] = midBandOf(response.channels[c], response.sampleRate);

    const auto onset = sharedOnsetOf(bands);
    const auto at = [&](double seconds) { return onset + toSamples(seconds, response.sampleRate); };
    std::array<double, 4> direct{}, tail{}, explained{};
    for (size_t c = 0; c < bands.size(); ++c)
    {
        direct[c] = productSum(bands[c], bands[c], onset, at(clueDirectEndSeconds));
        tail[c] = productSum(bands[c], bands[c], at(clueTailStartSeconds), at(1));
        explained[c] =
            square(productSum(bands[0], bands[c], onset, at(clueDirectEndSeconds))) / direct[0];
    }

    // X, Y and Z together have twice the power of W in FuMa, and the same as W in AmbiX.
    const auto directXyz = direct[1] + direct[2] + direct[3], tailXyz = tail[1] + tail[2] + tail[3];
    const auto isPlaneWave =
        explained[1] + explained[2] + explained[3] > minPlaneWaveFraction * directXyz &&
        tailXyz < dbToPower(maxTailOverOmniDb) * tail[0] &&
        areWithinDb(directXyz, std::numbers::sqrt2 * direct[0], planeWaveToleranceDb);
    const auto levelVote = std::clamp(2 * std::log2(tailXyz / tail[0]) - 1, -1.0, 1.0);

    // Sources are usually ahead and rarely overhead. After W, FuMa stores X Y Z and AmbiX stores Y
    // Z X.
    const auto directionVote =
        (frontalSourceWeight * direct[1] + horizontalSourceWeight * (direct[2] - direct[3])) /
        directXyz;

    // Coincident true stereo also looks like one plane wave, but its two sources are mirror images.
    // So are Y and Z of a frontal source in AmbiX. What tells them apart is the tail, or else cross
    // paths that arrive at their own time, which holds even if the response is too short for a
    // tail.
    const auto cross = direct[1] + direct[2];
    const auto hasLateCrossPaths = cross > 2 * dbToPower(strongCrossPathDb) * direct[0] &&
                                   explained[1] + explained[2] < minPlaneWaveFraction * cross;
    const auto isMirrored = areWithinDb(direct[0], direct[3], mirroredDirectDb) &&
                            (areWithinDb(direct[1], direct[2], mirroredCrossPathDb) ||
                             cross < dbToPower(absentCrossPathDb) * direct[0]) &&
                            (areWithinDb(tail[0], tail[3], mirroredTailDb) || hasLateCrossPaths);

    return {isPlaneWave && !isMirrored,
            levelVote + directionVote > 0 ? Layout::fuma : Layout::ambix1,
            std::min(direct[0], direct[1]) > frontToRearRatio * std::max(direct[2], direct[3])};
}

bool hasLfeChannel(const Signal& response, const Layout& layout)
{
    // The first difference acts as a high-pass filter.
    const auto trebleOf = [&](size_t channel)
    {
        const auto& samples = response.channels[channel];
        double sum = 0;
        for (size_t n = 1; n < samples.size(); ++n)
            sum += square<double>(samples[n] - samples[n - 1]);
        return sum;
    };
    const auto lfe = channelWith(SpeakerRole::lfe, layout);
    const auto [left, right] = frontPairOf(layout);
    return lfe && trebleOf(*lfe) < dbToPower(lfeTrebleDb) * (trebleOf(left) + trebleOf(right)) / 2;
}

bool hasAmbisonicLevels(const Signal& response)
{
    const auto omni = midBandEnergyOf(response, 0);
    for (size_t order = 1; square(order + 1) <= response.numChannels(); ++order)
    {
        double sum = 0;
        for (auto c = square(order); c < square(order + 1); ++c)
            sum += midBandEnergyOf(response, c);

        // Real microphones lose level in the higher orders.
        if (sum > 2 * omni || (order == 1 && sum < omni / 4))
            return false;
    }
    return true;
}
} // namespace tailfit
