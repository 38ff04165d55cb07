#include "Engine/RowTwiddles.h"

#include "Dsp/Maths.h"

namespace tailfit::engine
{
namespace
{
std::vector<double> splitAngles(const std::vector<double>& angles, size_t radix)
{
    std::vector<double> factors;
    for (const auto angle : angles)
        for (size_t k = 0; k < radix; ++k)
            factors.push_back(factorAngle(angle, radix, k));
    return factors;
}

void setLane(float (&factors)[3][2][leafLanes], size_t lane, const Twiddles& twiddles)
{
    for (size_t power = 0; power < twiddles.size(); ++power)
    {
        factors[power][0][lane] = twiddles[power].real();
        factors[power][1][lane] = twiddles[power].imag();
    }
}
} // namespace

Twiddles twiddlesFor(double angle)
{
    const auto w = std::polar(1.0, angle / 4);
    return {std::complex<float>(w), std::complex<float>(w * w), std::complex<float>(w * w * w)};
}

double factorAngle(double angle, size_t radix, size_t index)
{
    return (angle + twoPi * static_cast<double>(index)) / static_cast<double>(radix);
}

RowTwiddles::RowTwiddles(size_t size, double angle)
    : first(twiddlesFor(firstRadixOf(size) == 4 ? angle : 2 * angle)), leaves(size / binsPerTile)
{
    auto angles = splitAngles({angle}, firstRadixOf(size));
    while (size / angles.size() > leafSize)
    {
        auto& pass = size / angles.size() > 4 * leafSize ? middle : last;
        for (const auto factor : angles)
            pass.push_back(twiddlesFor(factor));
        angles = splitAngles(angles, 4);
    }

    for (size_t leaf = 0; leaf < angles.size(); ++leaf)
    {
        auto& factors = leaves[leaf / leavesPerTile].factors;
        const auto whole = twiddlesFor(angles[leaf]);
        for (size_t k = 0; k < 4; ++k)
        {
            setLane(factors[0], leaf % leavesPerTile * 4 + k, whole);
            setLane(factors[1], leaf % leavesPerTile * 4 + k,
                    twiddlesFor(factorAngle(angles[leaf], 4, k)));
        }
    }
}
} // namespace tailfit::engine
