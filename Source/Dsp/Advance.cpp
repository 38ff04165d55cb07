#include "Dsp/Advance.h"

#include "Dsp/Maths.h"

namespace tailfit
{
namespace
{
constexpr double makeUpSeconds = 0.001;

/** More rounds leave less error below the highest frequency, and add more above it. With these, an
    impulse of 44.1 kHz at time zero stays within 0.4 dB up to 15 kHz at 96 kHz, against 3 dB if it
    is cut. */
constexpr int numMakeUpRounds = 50;
} // namespace

void advanceResponse(Signal& response, size_t numSamples, double highestHz)
{
    const auto numMadeUp = toSamples(makeUpSeconds, response.sampleRate);
    const auto band = 2 * highestHz / response.sampleRate;
    std::vector<double> lowPass(numSamples + numMadeUp, band);
    for (size_t n = 1; n < lowPass.size(); ++n)
        lowPass[n] = std::sin(pi * band * static_cast<double>(n)) / (pi * static_cast<double>(n));

    for (auto& samples : response.channels)
    {
        // This is the iteration of Gerchberg and Papoulis: the error is what was cut off less what
        // was added, and each round adds as much of its low band as lies after the start.
        samples.resize(std::max(samples.size(), lowPass.size()));
        std::vector<double> error(lowPass.size());
        std::copy_n(samples.begin(), numSamples, error.begin());
        for (int round = 0; round < numMakeUpRounds; ++round)
        {
            const auto before = error;
            for (auto n = numSamples; n < error.size(); ++n)
                for (size_t k = 0; k < before.size(); ++k)
                    error[n] -= lowPass[n > k ? n - k : k - n] * before[k];
        }

        for (auto n = numSamples; n < error.size(); ++n)
            samples[n] -= static_cast<float>(error[n]);
        samples.erase(samples.begin(), samples.begin() + static_cast<ptrdiff_t>(numSamples));
    }
}
} // namespace tailfit
