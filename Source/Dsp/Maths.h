#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>

namespace tailfit
{
inline constexpr double pi = std::numbers::pi;
inline constexpr double twoPi = 2 * pi;
inline constexpr double speedOfSound = 343; // m/s

/** Power decays as exp(-sixtyDecibels * t / T60). */
inline constexpr double sixtyDecibels = 6 * std::numbers::ln10;

template <typename Number>
constexpr Number square(Number x)
{
    return x * x;
}

inline double powerToDb(double power)
{
    return 10 * std::log10(std::max(power, 1e-300));
}

inline double dbToPower(double db)
{
    return std::exp(db * (std::numbers::ln10 / 10));
}

inline double gainToDb(double gain)
{
    return powerToDb(gain * gain);
}

inline double dbToGain(double db)
{
    return dbToPower(db / 2);
}

/** The nearest whole number of samples, and 0 for a negative time. */
inline size_t toSamples(double seconds, double sampleRate)
{
    return static_cast<size_t>(std::llround(std::max(0.0, seconds * sampleRate)));
}

/** A quarter sine from 0 at start to 1 at end. It is power-complementary with its mirror image. */
inline double sineRise(double x, double start, double end)
{
    if (x >= end)
        return 1;
    return x <= start ? 0 : std::sin(pi / 2 * (x - start) / (end - start));
}
} // namespace tailfit
