#include "Player/EarlyPan.h"

#include "Dsp/Maths.h"
#include "Dsp/Statistics.h"

#include <algorithm>
#include <numeric>
#include <span>

namespace tailfit
{
namespace
{
/** The share of the early reflections' energy that moves. More would make the room start as one
    point, and with less a height speaker would not stand out from the others on its side. */
constexpr double movedEarlyShare = 0.7;

/** The direct sound gives way to the reflections over this time. */
constexpr double directHandOverSeconds = 0.002;

using EarlyChannels = std::vector<std::vector<float>>;

/** At one sample: how much counts as direct sound, and the gains of what moves and what stays. */
struct EarlyWeights
{
    float direct, moved, kept;
};

std::vector<EarlyWeights> earlyWeightsOf(const EarlyWindow& window, const Signal& signal)
{
    const auto directEnd = static_cast<double>(window.directEndSample);
    std::vector<EarlyWeights> weights;
    for (size_t n = 0; n < std::min(window.gains.size(), signal.numSamples()); ++n)
    {
        const auto rest = square(sineRise(static_cast<double>(n), directEnd,
                                          directEnd + directHandOverSeconds * signal.sampleRate));
        const auto moved = std::sqrt(movedEarlyShare) * window.gains[n];
        weights.push_back({static_cast<float>(1 - rest), static_cast<float>(rest * moved),
                           static_cast<float>(rest * std::sqrt(1 - square(moved)))});
    }
    return weights;
}

/** Returns the start of what each output gets from one input through the room's sends. */
EarlyChannels earlySoundOf(size_t input, const RoutedResponse& response, const Buses& buses,
                           size_t length)
{
    EarlyChannels early(buses.numOutputs, std::vector<float>(length));
    for (const auto& send : buses.sends)
        for (const auto& route : response.routing.routes)
            if (send.from == input && send.to == route.input)
                for (size_t n = 0; n < length; ++n)
                    early[route.output][n] +=
                        send.gain * response.signal.channels[route.channel][n];
    return early;
}

/** The direct sound is taken from one speaker, as a sum of several would be a comb filter. */
std::vector<float> gatheredDirect(const EarlyChannels& early, std::span<const EarlyWeights> weights)
{
    std::vector<double> energies(early.size());
    for (size_t c = 0; c < early.size(); ++c)
        for (size_t n = 0; n < weights.size(); ++n)
            energies[c] += square<double>(weights[n].direct * early[c][n]);

    const auto strongest = std::ranges::max_element(energies);
    const auto total = std::accumulate(energies.begin(), energies.end(), 0.0);
    const auto gain = static_cast<float>(*strongest > 0 ? std::sqrt(total / *strongest) : 0);
    auto direct = early[static_cast<size_t>(strongest - energies.begin())];
    for (size_t n = 0; n < weights.size(); ++n)
        direct[n] *= gain * weights[n].direct;
    return direct;
}

std::vector<float> speakerPath(size_t own, const EarlyChannels& early,
                               std::span<const EarlyWeights> weights)
{
    auto path = gatheredDirect(early, weights);
    double lost = 0, shared = 0;
    for (size_t n = 0; n < weights.size(); ++n)
    {
        const auto [direct, moved, kept] = weights[n];
        for (size_t c = 0; c < early.size(); ++c)
        {
            path[n] += (c == own ? 1 - direct - kept : moved) * early[c][n];
            lost += (1 - square<double>(kept)) * square<double>(early[c][n]);
        }
        shared += static_cast<double>(path[n]) * kept * early[own][n];
    }

    // The channels are partly coherent. This gain solves gain^2 * energy + 2 * gain * shared =
    // lost.
    const auto energy = sumOfSquares(path);
    const auto gain =
        energy > 0 ? (std::sqrt(square(shared) + energy * lost) - shared) / energy : 0;
    for (auto& sample : path)
        sample *= static_cast<float>(gain);
    return path;
}

std::vector<float> harmonicPath(const RoutedResponse& response, const Buses& buses,
                                std::span<const EarlyWeights> weights)
{
    auto path = earlySoundOf(0, response, buses, weights.size()).front();
    for (size_t n = 0; n < weights.size(); ++n)
        path[n] *= weights[n].direct + weights[n].moved;
    return path;
}
} // namespace

void followPan(RoutedResponse& response, const Buses& buses, const EarlyWindow& window)
{
    if (buses.placedInputs.empty())
        return;

    const auto weights = earlyWeightsOf(window, response.signal);
    const auto isField = isAmbisonic(buses.input);
    EarlyChannels paths;
    for (const auto input : buses.placedInputs)
        paths.push_back(isField ? harmonicPath(response, buses, weights)
                                : speakerPath(input,
                                              earlySoundOf(input, response, buses, weights.size()),
                                              weights));

    auto& channels = response.signal.channels;
    for (size_t c = isField ? 1 : 0; c < channels.size(); ++c)
        for (size_t n = 0; n < weights.size(); ++n)
            channels[c][n] *= weights[n].kept;

    for (size_t i = 0; i < paths.size(); ++i)
    {
        paths[i].resize(response.signal.numSamples());
        response.routing.routes.push_back(
            {buses.numRoomSends + i, buses.placedInputs[i], channels.size()});
        channels.push_back(std::move(paths[i]));
    }
}
} // namespace tailfit
