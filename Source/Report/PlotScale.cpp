#include "Report/PlotScale.h"

#include <algorithm>
#include <cmath>

namespace tailfit
{
namespace
{
/** Ticks on a linear axis are at least this far apart. */
constexpr double minTickSpacingPixels = 36;

/** A decade wider than this also gets ticks at 2 and 5. */
constexpr double minorTickDecadePixels = 65;
} // namespace

PlotScale::PlotScale(const PlotAxis& axis, const std::vector<double>& values, double firstPixel,
                     double lastPixel)
    : logarithmic(axis.logarithmic), first(firstPixel), last(lastPixel)
{
    auto any = false;
    for (const auto value : values)
        if (canShow(value))
        {
            low = any ? std::min(low, value) : value;
            high = any ? std::max(high, value) : value;
            any = true;
        }

    const auto setLimits = [&](double openLow, double openHigh)
    {
        low = axis.minimum && canShow(*axis.minimum) ? *axis.minimum : openLow;
        high = axis.maximum && canShow(*axis.maximum) ? *axis.maximum : openHigh;
        if (high - low <= 1e-9 * std::abs(low) + 1e-30)
            high = low + (low == 0 ? 1 : std::abs(low));
    };

    setLimits(low, high);
    if (logarithmic)
        setLimits(low / 1.2, high * 1.2);
    else
        setLimits(std::floor(low / linearStep() + 1e-9) * linearStep(),
                  std::ceil(high / linearStep() - 1e-9) * linearStep());
}

bool PlotScale::canShow(double value) const
{
    return std::abs(value) < 1e100 && (!logarithmic || value > 1e-100);
}

double PlotScale::pixelOf(double value) const
{
    const auto fraction =
        logarithmic ? std::log(value / low) / std::log(high / low) : (value - low) / (high - low);
    return first + (last - first) * std::clamp(fraction, -100.0, 100.0);
}

double PlotScale::linearStep() const
{
    const auto minStep =
        (high - low) / std::clamp(std::abs(last - first) / minTickSpacingPixels, 2.0, 9.0);
    const auto decade = std::pow(10, std::floor(std::log10(minStep)));
    for (const auto factor : {1, 2, 5})
        if (factor * decade >= minStep)
            return factor * decade;
    return 10 * decade;
}

std::vector<double> PlotScale::ticks() const
{
    std::vector<double> values;
    if (logarithmic && high > 8 * low)
    {
        const auto hasMinorTicks =
            std::abs(last - first) / std::log10(high / low) > minorTickDecadePixels;
        for (auto power = static_cast<int>(std::floor(std::log10(low)));
             power <= std::log10(high) + 1e-9; ++power)
            for (const auto factor : {1, 2, 5})
                if (factor == 1 || hasMinorTicks)
                    values.push_back(factor * std::pow(10, power));
    }
    else
    {
        const auto step = linearStep();
        for (int i = 0; i <= 11; ++i)
            values.push_back((std::floor(low / step) + i) * step);
    }

    const auto tolerance = 1e-9 * (logarithmic ? low : high - low);
    std::erase_if(values, [&](double value)
                  { return value < low - tolerance || value > high + tolerance; });
    return values;
}
} // namespace tailfit
