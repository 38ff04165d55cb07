#include "Dsp/Subband.h"

#include "Dsp/VectorLoops.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace tailfit
{
namespace
{
/** The duration of the narrowest cell times the bandwidth. A larger product blurs the early decay.
    A smaller one adds cells that the band cannot resolve. */
constexpr double cellTimeBandwidthProduct = 0.6;

double sumOfPowers(const Complex* samples, size_t count)
{
    constexpr size_t fewestForVectors = 4;
    if (count >= fewestForVectors)
        return vectorLoops().sumOfSquares(reinterpret_cast<const float*>(samples), 2 * count);

    float sum = 0;
    for (size_t n = 0; n < count; ++n)
        sum += squaredMagnitude(samples[n]);
    return sum;
}
} // namespace

double Subband::positionOf(double seconds) const
{
    return std::clamp((seconds - firstSeconds) * sampleRate + 0.5, 0.0,
                      static_cast<double>(std::ssize(samples)) - 1e-6);
}

size_t Subband::indexOf(double seconds) const
{
    return static_cast<size_t>(std::lround(positionOf(seconds)));
}

std::vector<double> Subband::energies(std::span<const double> edgesSeconds) const
{
    std::vector<double> result(edgesSeconds.size() - 1);
    const auto interval = 1 / sampleRate;

    // Found ahead, the positions let a cell's branches be settled early.
    for (size_t cell = 0; cell < result.size(); ++cell)
        result[cell] = positionOf(edgesSeconds[cell + 1]);
    auto to = positionOf(edgesSeconds.front());
    for (size_t cell = 0; cell < result.size(); ++cell)
    {
        const auto from = std::exchange(to, result[cell]);
        const auto first = static_cast<ptrdiff_t>(from), last = static_cast<ptrdiff_t>(to);
        auto sum = squaredMagnitude(samples[first]) *
                   (std::min(to, static_cast<double>(first + 1)) - from);
        if (last > first)
            sum += sumOfPowers(&samples[first + 1], last - first - 1) +
                   squaredMagnitude(samples[last]) * (to - static_cast<double>(last));
        result[cell] = sum * interval;
    }
    return result;
}

void Subband::scale(std::span<const double> edgesSeconds, std::span<const double> gains)
{
    // A sample that straddles edges gets the mean of its cells' gains.
    ptrdiff_t next = 0;
    double position = 0, gathered = 0;
    const auto advance = [&](double to, double gain)
    {
        if (const auto last = static_cast<ptrdiff_t>(to); last > next)
        {
            samples[next] *=
                static_cast<float>(gathered + gain * (static_cast<double>(next + 1) - position));
            const auto whole = static_cast<float>(gain);
            for (auto n = next + 1; n < last; ++n)
                samples[n] *= whole;
            next = last;
            position = static_cast<double>(last);
            gathered = 0;
        }
        gathered += gain * (to - position);
        position = to;
    };

    advance(positionOf(edgesSeconds.front()), 0);
    for (size_t cell = 0; cell < gains.size(); ++cell)
        advance(positionOf(edgesSeconds[cell + 1]), gains[cell]);
    advance(static_cast<double>(samples.size()), 0);
}

CellSpacing CellSpacing::forBandwidth(double bandwidthHz, double finestSeconds)
{
    CellSpacing spacing;
    spacing.kneeSeconds =
        std::max(cellTimeBandwidthProduct / bandwidthHz, finestSeconds) / spacing.step;
    return spacing;
}

std::vector<double> CellSpacing::edges(double startSeconds, double endSeconds) const
{
    const auto warped = std::log1p(std::max(endSeconds - startSeconds, 1e-6) / kneeSeconds);
    const auto numCells = std::ceil(warped / step);
    const auto growth = std::exp(step);

    std::vector<double> result(static_cast<size_t>(numCells) + 1);
    auto stretched = kneeSeconds;
    for (auto& edge : result)
    {
        edge = startSeconds + (stretched - kneeSeconds);
        stretched *= growth;
    }
    return result;
}
} // namespace tailfit
