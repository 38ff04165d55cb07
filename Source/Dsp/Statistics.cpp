#include "Dsp/Statistics.h"

#include "Dsp/VectorLoops.h"

namespace tailfit
{
double innerProduct(std::span<const float> a, std::span<const float> b)
{
    return vectorLoops().preciseInnerProduct(a.data(), b.data(), std::min(a.size(), b.size()));
}
} // namespace tailfit
