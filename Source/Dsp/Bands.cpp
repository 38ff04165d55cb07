#include "Dsp/Bands.h"

#include <cmath>

namespace tailfit
{
double bandCentreHz(size_t band)
{
    const auto index = static_cast<double>(band);
    return band <= 5 ? 25 * index : 125 * std::exp2((index - 5) / 3);
}

size_t numBandsAt(double sampleRate)
{
    size_t count = 1;
    while (bandCentreHz(count) < 0.96 * sampleRate / 2)
        ++count;
    return count;
}
} // namespace tailfit
