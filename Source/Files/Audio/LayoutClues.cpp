#include "Files/Audio/LayoutClues.h"

#include "Dsp/Maths.h"

#include <algorithm>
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

/** Cardioids at 109.5 degrees have a correlation of 2/3 in a diffuse field, which their spacing
    lowers. Four in a horizontal plane have 1/2 and 3/4. */
constexpr double leastCapsuleCorrelation = 0.4, mostCapsuleCorrelation = 0.85;
constexpr double capsuleCorrelationSpread = 0.2;

/** A direct sound keeps to a convention's levels within the first, as N3D and FuMa are only 1.8 dB
    apart. The level of a short tail is less certain. */
constexpr double conventionDirectDb = 0.6, conventionTailDb = 2;

/** A direct sound that is this close to the levels of AmbiX or N3D was encoded so. Some measured
    FuMa has those levels too, but less exactly. */
constexpr double encodedLevelDb = 0.05;

/** The tails of two front speakers are within this, where those of FuMa's W and X are not. */
constexpr double frontPairTailDb = 1;

/** A side signal is this much weaker than the mid, in the direct sound or else in the tail. */
constexpr double sideDirectDb = -10, sideTailDb = -2;

using Samples = std::vector<double>;

/** Band-passes from 150 Hz to 2 kHz. That excludes DC and rumble, and is the range in which
    Ambisonic microphones are accurate. */
Samples midBandOf(std::span<const float> samples, double sampleRate)
{
    const auto slow = 1 - std::exp(-twoPi * 150 / sampleRate);
    const auto fast = 1 - std::exp(-twoPi * 2000 / sampleRate);
    double bass = samples.empty() ? 0 : samples.front(), once = 0, twice = 0;
    Samples band(samples.size());
    for (size_t n = 0; n < samples.size(); ++n)
    {
        // The offset avoids denormals.
        bass = (1 - slow) * bass + (slow * samples[n] + 1e-100);
        once = (1 - fast) * once + (fast * (samples[n] - bass) + 1e-100);
        twice = (1 - fast) * twice + (fast * once + 1e-100);
        band[n] = twice;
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

/** Each channel's middle frequencies, and their energy in the direct sound and in the tail. */
struct ClueBands
{
    explicit ClueBands(const Signal& response) : sampleRate(response.sampleRate)
    {
        for (const auto& channel : response.channels)
            bands.push_back(midBandOf(channel, sampleRate));
        onset = sharedOnsetOf(bands);
        for (size_t c = 0; c < bands.size(); ++c)
        {
            direct.push_back(directProduct(c, c));
            tail.push_back(tailProduct(c, c));
        }
    }

    size_t at(double seconds) const { return onset + toSamples(seconds, sampleRate); }

    double directProduct(size_t a, size_t b) const
    {
        return productSum(bands[a], bands[b], onset, at(clueDirectEndSeconds));
    }

    double tailProduct(size_t a, size_t b) const
    {
        return productSum(bands[a], bands[b], at(clueTailStartSeconds), at(1));
    }

    /** Whether the harmonics of a degree have this multiple of the power of W. */
    bool hasDegreeRatio(size_t degree, double ratio) const
    {
        double directSum = 0, tailSum = 0;
        for (auto c = square(degree); c < square(degree + 1); ++c)
        {
            directSum += direct[c];
            tailSum += tail[c];
        }
        return areWithinDb(directSum, ratio * direct[0], conventionDirectDb) &&
               areWithinDb(tailSum, ratio * tail[0], conventionTailDb);
    }

    /** Closely spaced omnidirectional microphones all get the same direct sound. */
    bool isDirectional() const
    {
        return std::ranges::max(direct) > frontToRearRatio * std::ranges::min(direct);
    }

    double sampleRate;
    std::vector<Samples> bands;
    size_t onset = 0;
    std::vector<double> direct, tail;
};

bool hasCapsuleTails(const ClueBands& clues)
{
    std::vector<double> correlations;
    for (size_t a = 0; a < clues.bands.size(); ++a)
        for (size_t b = 0; b < a; ++b)
            correlations.push_back(clues.tailProduct(a, b) / std::sqrt(clues.tail[a]) /
                                   std::sqrt(clues.tail[b]));
    const auto [lowest, highest] = std::ranges::minmax(correlations);
    return lowest > leastCapsuleCorrelation && highest < mostCapsuleCorrelation &&
           highest - lowest < capsuleCorrelationSpread;
}

/** The direct sound of a spaced microphone may come late, so this goes by peaks. */
double peakPowerOf(const Signal& response, size_t first, size_t end)
{
    float peak = 0;
    for (auto c = first; c < end; ++c)
        for (const auto sample : response.channels[c])
            peak = std::max(peak, std::abs(sample));
    return square<double>(peak);
}
} // namespace

FourChannelClues fourChannelClues(const Signal& response)
{
    const ClueBands clues(response);
    const auto &direct = clues.direct, &tail = clues.tail;
    std::array<double, 4> explained{};
    for (size_t c = 0; c < explained.size(); ++c)
        explained[c] = square(clues.directProduct(0, c)) / direct[0];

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

    const auto isEncodedWith = [&](double ratio)
    {
        return clues.hasDegreeRatio(1, ratio) &&
               areWithinDb(directXyz, ratio * direct[0], encodedLevelDb);
    };

    FourChannelClues result{isPlaneWave && !isMirrored, Layout::ambix1};
    if (clues.hasDegreeRatio(1, 3) && direct[3] > frontToRearRatio * direct[2])
        result.convention = Layout(Ambisonics(1, AmbisonicNorm::n3d));
    else if (levelVote + directionVote > 0)
        result.convention =
            isEncodedWith(1) || isEncodedWith(3) ? std::nullopt : std::optional(Layout::fuma);

    result.isAFormat = hasCapsuleTails(clues) && clues.isDirectional();
    result.favoursFront =
        std::min(direct[0], direct[1]) > frontToRearRatio * std::max(direct[2], direct[3]);
    result.suitsLcrs =
        hasFrontalSource(response) && !result.isAFormat &&
        (!result.isBFormat || (frontToRearRatio * direct[2] > std::max(direct[0], direct[1]) &&
                               areWithinDb(tail[0], tail[1], frontPairTailDb)));
    return result;
}

bool hasFrontalSource(const Signal& response)
{
    return peakPowerOf(response, 0, 3) >
           frontToRearRatio * peakPowerOf(response, 3, response.numChannels());
}

bool hasMidSideLevels(const Signal& response)
{
    const ClueBands clues(response);
    return peakPowerOf(response, 1, 2) < dbToPower(sideDirectDb) * peakPowerOf(response, 0, 1) ||
           clues.tail[1] < dbToPower(sideTailDb) * clues.tail[0];
}

bool hasN3dLevels(const Signal& response)
{
    const ClueBands clues(response);
    for (size_t degree = 1; square(degree + 1) <= response.numChannels(); ++degree)
        if (!clues.hasDegreeRatio(degree, static_cast<double>(2 * degree + 1)))
            return false;
    return clues.isDirectional();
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
