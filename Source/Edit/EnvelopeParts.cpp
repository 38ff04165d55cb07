#include "Edit/EnvelopeParts.h"

#include "Dsp/Interpolation.h"
#include "Dsp/Subband.h"
#include "Model/DecayCurve.h"
#include "Model/EchoHeight.h"

namespace tailfit
{
namespace
{
// A cell is one step of CellSpacing, which is the resolution of a fitted envelope.

/** Below this frequency, the fine structure of an envelope is taken to be beating modes, except at
    a strong echo. Above it, all of it is taken to be echoes. */
constexpr double lowestEchoHz = 700;

/** The shape of the decay is a running median over this many cells on each side. A median passes
    over an echo, but follows a build-up or a gate. A shorter span follows the echoes too, and a
    longer one blurs the shape. */
constexpr double medianReachCells = 3;

/** The median is taken of, and at, about this many points in each cell. */
constexpr double medianPointsPerCell = 2;

/** A strong echo adds this share to its cell's energy, and its peak extends this far. */
constexpr double strongEchoShare = 0.4;
constexpr double echoReachCells = 2.5;

/** The echoes are stretched about the onset, but the end of the direct sound stays in place. The
    one passes into the other over this multiple of the band's start time. */
constexpr double anchorStartTimes = 3;

/** Converts between time after a band's start and position in an envelope's table. */
struct TableWarp
{
    TableWarp(const Envelope& envelope, size_t size)
        : kneeSeconds(envelope.kneeSeconds),
          pointsPerWarp(static_cast<double>(size - 1) /
                        std::log1p(envelope.spanSeconds / kneeSeconds))
    {
    }

    double positionOf(double elapsed) const
    {
        return pointsPerWarp * std::log1p(std::max(elapsed, 0.0) / kneeSeconds);
    }
    double elapsedAt(size_t i) const
    {
        return kneeSeconds * std::expm1(static_cast<double>(i) / pointsPerWarp);
    }
    double pointsPerCell() const { return pointsPerWarp * CellSpacing().step; }

    double kneeSeconds, pointsPerWarp;
};

/** Interpolates in single precision, and holds the last entry. interpolateTable() rounds
 * differently, which would change the samples of edited rooms. */
float tableAt(std::span<const float> table, double position)
{
    const auto [i, fraction] = locateInTable(table.size(), position);
    const auto along = static_cast<float>(std::min(fraction, 1.0));
    return (1 - along) * table[i] + along * table[i + 1];
}

/** In a short list, counting is quicker than a binary search. */
int numBelow(std::span<const float> values, float limit)
{
    int count = 0;
    for (const auto value : values)
        count += value < limit ? 1 : 0;
    return count;
}

std::vector<float> runningMedian(std::span<const float> table, double pointsPerCell)
{
    const auto stride = std::clamp<size_t>(static_cast<size_t>(pointsPerCell / medianPointsPerCell),
                                           1, table.size() / 2);
    const auto count = (table.size() - 1) / stride + 1;
    const auto reach =
        static_cast<size_t>(std::min(medianReachCells * pointsPerCell / static_cast<double>(stride),
                                     static_cast<double>(count)));

    // The window is kept in order as it slides.
    std::vector<float> medians(count), window;
    for (size_t i = 0, end = 0; i < count; ++i)
    {
        for (; end < std::min(i + reach + 1, count); ++end)
            window.insert(window.begin() + numBelow(window, table[end * stride]),
                          table[end * stride]);
        if (i > reach)
            window.erase(window.begin() + numBelow(window, table[(i - reach - 1) * stride]));
        medians[i] = window[window.size() / 2];
    }

    std::vector<float> result(table.size());
    const auto step = 1 / static_cast<double>(stride);
    for (ptrdiff_t i = 0; i < std::ssize(result); ++i)
        result[i] = tableAt(medians, static_cast<double>(i) * step);
    return result;
}

/** Returns, from 0 to 1, how near each point of a table is to a strong echo. Returns nothing if
    there is no such echo. */
std::vector<float> echoMask(const TableWarp& warp, size_t size, double startSeconds, double hz,
                            std::span<const Echo> echoes)
{
    std::vector<float> mask;
    for (const auto& echo : echoes)
    {
        const auto elapsed = echo.seconds - startSeconds;
        const auto cellSeconds = CellSpacing().step * (warp.kneeSeconds + elapsed);
        if (elapsed < 0 ||
            (echoHeightAt(echo, hz) - 1) * echo.widthSeconds < strongEchoShare * cellSeconds)
            continue;

        mask.resize(size);
        const auto centre = warp.positionOf(elapsed);
        for (size_t i = 0; i < size; ++i)
        {
            const auto cells = std::abs(static_cast<double>(i) - centre) / warp.pointsPerCell();
            mask[i] = std::max(mask[i], static_cast<float>(std::min(echoReachCells - cells, 1.0)));
        }
    }
    return mask;
}

/** Returns the factor of an envelope that is due to echoes, or nothing if there is none. */
std::vector<float> echoPattern(std::span<const float> table, const TableWarp& warp,
                               double startSeconds, double hz, std::span<const Echo> echoes)
{
    const auto isLow = hz < lowestEchoHz;
    const auto mask =
        isLow ? echoMask(warp, table.size(), startSeconds, hz, echoes) : std::vector<float>();
    if (isLow && mask.empty())
        return {};

    auto pattern = runningMedian(table, warp.pointsPerCell());
    for (size_t i = 0; i < table.size(); ++i)
    {
        const auto ratio = table[i] / pattern[i];
        pattern[i] = isLow ? std::lerp(1.0f, std::max(ratio, 1.0f), mask[i]) : ratio;
    }
    return pattern;
}

/** An envelope is stretched about its band's start. This shifts the pattern so that it ends up
    stretched about the onset, where the reflections and echoes are. */
std::vector<float> anchoredAtOnset(std::span<const float> pattern, const TableWarp& warp,
                                   double startSeconds, double size)
{
    std::vector shifted(pattern.begin(), pattern.end());
    const auto shift = startSeconds * (1 - 1 / size);
    for (size_t i = 0; i < shifted.size() && shift != 0; ++i)
    {
        const auto elapsed = warp.elapsedAt(i);
        const auto share = std::min(elapsed / (anchorStartTimes * startSeconds), 1.0);
        shifted[i] = tableAt(pattern, warp.positionOf(elapsed - share * shift));
    }
    return shifted;
}

Envelope stretchedBy(Envelope envelope, double factor)
{
    envelope.kneeSeconds *= factor;
    envelope.spanSeconds *= factor;
    return envelope;
}
} // namespace

std::vector<Envelope> stretchedEnvelopes(const BandDecay& band, double hz,
                                         std::span<const Echo> echoes, const Stretch& stretch)
{
    if (stretch.decay == 1 && stretch.size == 1)
        return band.envelopes;

    std::vector<Envelope> stretched;
    for (const auto& envelope : band.envelopes)
    {
        if (!(envelope.spanSeconds > 0 && envelope.kneeSeconds > 0))
            continue;

        // An envelope without poles, such as that of a microphone's direction, has no echoes.
        auto shape = envelope;
        if (envelope.lattice.empty() && envelope.table.empty())
        {
            shape.table = tabulate(envelope);
            shape.exponent = 1;
            stretched.push_back(stretchedBy(std::move(shape), stretch.decay));
            continue;
        }

        shape.exponent = 1;
        shape.table = tabulate(shape);
        shape.exponent = envelope.exponent;

        const TableWarp warp(envelope, shape.table.size());
        if (const auto pattern = echoPattern(shape.table, warp, band.startSeconds, hz, echoes);
            !pattern.empty())
        {
            for (size_t i = 0; i < pattern.size(); ++i)
                shape.table[i] /= pattern[i];
            stretched.push_back(stretchedBy(shape, stretch.size));
            stretched.back().table =
                anchoredAtOnset(pattern, warp, band.startSeconds, stretch.size);
        }
        stretched.push_back(stretchedBy(std::move(shape), stretch.decay));
    }
    return stretched;
}
} // namespace tailfit
