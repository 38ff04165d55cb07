#include "Playback/EarlyArrivals.h"

#include "Dsp/Random.h"
#include "Dsp/Statistics.h"
#include "Edit/Edits.h"
#include "Space/Directions.h"

#include <limits>

namespace tailfit
{
namespace
{
constexpr double shortestArrivalSeconds = 0.0012, longestArrivalSeconds = 0.003;

/** Steps of the golden angle keep any run of arrivals balanced between left and right. Most come
    from walls, and so from near the horizon. */
constexpr double arrivalStepDegrees = 137.508;
constexpr double lowestArrivalDegrees = -25, highestArrivalDegrees = 40;

/** Sound that comes this soon after the direct sound has met only the floor or a desk, and so comes
    from the source's side. */
constexpr double besideSourceSeconds = 0.005;

const RoomModel& leadingModel(const ResponseRequest& request)
{
    return (request.morphAmount() <= 0.5 ? request.room : request.partner)->model();
}

struct KnownReflection
{
    double seconds, gainDb;
    Vector3 direction;
};

std::vector<KnownReflection> knownReflections(const ResponseRequest& request)
{
    const auto& room = leadingModel(request);
    const auto& directions = room.field.arrivals;
    auto reflections = room.channels.front().reflections;
    if (const auto size = request.controls[Control::size]; size != 1 && !directions.empty())
        reflections = edit(room, Controls().set(Control::size, size)).channels.front().reflections;

    std::vector<KnownReflection> known;
    for (size_t i = 1; i < std::min(directions.size(), reflections.size()); ++i)
        known.push_back({reflections[i].seconds, std::ranges::max(reflections[i].gainsDb),
                         directionOf(directions[i])});
    return known;
}

size_t quietestCut(std::span<const float> samples, size_t from, size_t to, size_t halfWidth)
{
    auto best = from;
    auto least = std::numeric_limits<double>::max();
    for (auto n = from; n <= to; n += std::max<size_t>(halfWidth / 4, 1))
    {
        const auto first = std::min(n - halfWidth, samples.size());
        const auto energy =
            sumOfSquares(samples.subspan(first, std::min(2 * halfWidth, samples.size() - first)));
        if (energy < least)
        {
            least = energy;
            best = n;
        }
    }
    return best;
}
} // namespace

Vector3 sourceDirection(const ResponseRequest& request)
{
    const auto& known = leadingModel(request).field.arrivals;
    return known.empty() ? Vector3{1, 0, 0} : directionOf(known.front());
}

std::vector<EarlyArrival> earlyArrivals(const Signal& reverberant, double onsetSeconds, size_t end,
                                        const ResponseRequest& request)
{
    const auto& samples = reverberant.channels.front();
    const auto rate = reverberant.sampleRate;
    const auto known = knownReflections(request);
    const auto secondsOf = [&](size_t n) { return static_cast<double>(n) / rate - onsetSeconds; };

    std::vector<EarlyArrival> arrivals;
    end = std::min(end, samples.size());
    for (size_t start = 0; start < end; start = arrivals.back().end)
    {
        const auto from = std::max(start, toSamples(onsetSeconds, rate));
        auto cut = quietestCut(samples, from + toSamples(shortestArrivalSeconds, rate),
                               from + toSamples(longestArrivalSeconds, rate),
                               toSamples(arrivalFadeSeconds / 2, rate));
        if (cut + toSamples(shortestArrivalSeconds, rate) > end)
            cut = end;

        auto peak = start;
        for (auto n = start; n < cut; ++n)
            peak = std::abs(samples[n]) > std::abs(samples[peak]) ? n : peak;

        const auto index = arrivals.size();
        auto direction =
            secondsOf(peak) < besideSourceSeconds
                ? sourceDirection(request)
                : directionAt(arrivalStepDegrees * static_cast<double>(index),
                              Random(index).uniform(lowestArrivalDegrees, highestArrivalDegrees));
        auto strongestDb = std::numeric_limits<double>::lowest();
        for (const auto& reflection : known)
            if (reflection.seconds >= secondsOf(start) && reflection.seconds < secondsOf(cut) &&
                reflection.gainDb > strongestDb)
            {
                strongestDb = reflection.gainDb;
                direction = reflection.direction;
            }
        arrivals.push_back({start, cut, direction, secondsOf(peak)});
    }
    return arrivals;
}
} // namespace tailfit
