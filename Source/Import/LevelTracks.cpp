#include "Import/LevelTracks.h"

#include "Analysis/BandFilters.h"
#include "Dsp/Statistics.h"

#include <algorithm>
#include <numeric>

namespace tailfit
{
LevelTracks levelTracksOf(const Signal& signal)
{
    std::vector<FilterBand> bands{{110, 550}, {500, 2450}, {2450, 10000}};
    std::erase_if(bands, [&](FilterBand band) { return band.lowHz > signal.sampleRate / 4; });

    LevelTracks tracks(bands.size(), std::vector<double>(1));
    for (const auto& channel : signal.channels)
    {
        const auto blocks = bandEnergies(channel, signal.sampleRate, 0, bands, levelStepSeconds);
        for (size_t b = 0; b < bands.size(); ++b)
        {
            const auto& energies = blocks[b].energies;
            tracks[b].resize(std::max(tracks[b].size(), energies.size()));
            for (size_t n = 0; n < energies.size(); ++n)
                tracks[b][n] += energies[n];
        }
    }
    return tracks;
}

std::vector<double> sumOfTracks(const LevelTracks& tracks)
{
    std::vector<double> sum(tracks.front().size());
    for (const auto& track : tracks)
        for (size_t n = 0; n < sum.size(); ++n)
            sum[n] += track[n];
    return sum;
}

std::vector<double> forwardMean(std::span<const double> track, size_t count)
{
    std::vector<double> means(track.size());
    for (size_t n = 0; n < track.size(); ++n)
    {
        const auto window = track.subspan(n, std::min(count, track.size() - n));
        means[n] = std::accumulate(window.begin(), window.end(), 0.0) / static_cast<double>(count);
    }
    return means;
}

double lateMedian(std::span<const double> track)
{
    return median(track.subspan(7 * track.size() / 10, std::max<size_t>(track.size() / 5, 1)));
}
} // namespace tailfit
