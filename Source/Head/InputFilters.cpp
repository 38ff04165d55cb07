#include "Head/InputFilters.h"

#include "Dsp/Maths.h"
#include "Space/Directions.h"
#include "Space/Harmonics.h"

namespace tailfit
{
namespace
{
constexpr size_t highestHeardOrder = 3;
constexpr size_t numDecodedDirections = 100;

/** Each order resolves the ears' phase up to about this much higher: kr = 1 at a radius of 9 cm. */
constexpr double resolvedHzPerOrder = 600;

/** The least-squares decoder, which above the order's limit fits only the ears' levels, and so
    keeps the treble (Schoerkhuber, Zaunschirm and Hoeldrich 2018). */
std::vector<Signal> harmonicFilters(const HeadFilters& filters, const Layout& input,
                                    const HeadPose& pose)
{
    const auto count = numHeardChannels(input);
    std::vector<EarSpectra> measured;
    std::vector<std::vector<double>> gains;
    std::vector<double> norms(count);
    for (const auto& direction : evenDirections(numDecodedDirections))
    {
        measured.push_back(filters.spectraAt(pose.seen(direction), 1));
        gains.push_back(encodingGains(input, direction));
        for (size_t c = 0; c < count; ++c)
            norms[c] += square(gains.back()[c]);
    }

    const auto numBins = measured.front()[0].size();
    const auto order = std::min(input.as<Ambisonics>()->order, highestHeardOrder);
    const auto firstByLevel = toSamples(resolvedHzPerOrder / headBinHz, static_cast<double>(order));
    const Complex stepOfLead(std::polar(1.0, -twoPi * headBinHz * headLeadSeconds));

    const AlignedVector<Complex> silence(numBins);
    std::vector<EarSpectra> decoders(count, {silence, silence});
    for (size_t ear = 0; ear < 2; ++ear)
        for (size_t k = 0; k < numBins; ++k)
            for (size_t d = 0; d < measured.size(); ++d)
            {
                auto wanted = measured[d][ear][k];
                if (k >= firstByLevel)
                {
                    Complex below;
                    for (size_t c = 0; c < count; ++c)
                        below += static_cast<float>(gains[d][c]) * decoders[c][ear][k - 1];
                    wanted = multiply(below, stepOfLead) * std::sqrt(squaredMagnitude(wanted)) /
                             std::sqrt(squaredMagnitude(below) + 1e-20f);
                }
                for (size_t c = 0; c < count; ++c)
                    decoders[c][ear][k] += static_cast<float>(gains[d][c] / norms[c]) * wanted;
            }

    std::vector<Signal> responses;
    responses.reserve(count);
    for (const auto& decoder : decoders)
        responses.push_back(filters.responsesOf(decoder));
    return responses;
}
} // namespace

Vector3 HeadPose::seen(const Vector3& direction) const
{
    return tilted(turned(direction, -turnDegrees), -tiltDegrees);
}

size_t numHeardChannels(const Layout& input)
{
    return isAmbisonic(input) ? std::min(numChannelsOf(input), square(highestHeardOrder + 1))
                              : numChannelsOf(input);
}

std::vector<Signal> inputFilters(const HeadFilters& filters, const Layout& input,
                                 const HeadPose& pose)
{
    if (isAmbisonic(input))
        return harmonicFilters(filters, input, pose);

    std::vector<Signal> responses;
    for (const auto& speaker : speakersOf(input))
    {
        responses.push_back(filters.towards(
            pose.seen(directionAt(speaker.azimuthDegrees, speaker.elevationDegrees))));
        for (auto& ear : responses.back().channels)
        {
            if (speaker.role == SpeakerRole::lfe)
            {
                std::ranges::fill(ear, 0.0f);
                ear[filters.leadSamples()] = 1;
            }
            for (auto& tap : ear)
                tap /= std::numbers::sqrt2_v<float>;
        }
    }
    return responses;
}
} // namespace tailfit
