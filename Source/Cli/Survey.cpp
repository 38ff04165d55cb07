#include "Cli/Survey.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace tailfit::cli
{
namespace
{
std::optional<double> arithmeticMean(const std::vector<double>& values)
{
    if (values.empty())
        return std::nullopt;
    return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

std::optional<double> sampleDeviation(const std::vector<double>& values)
{
    if (values.size() < 2)
        return std::nullopt;

    const auto mean = *arithmeticMean(values);
    double squares = 0;
    for (const auto value : values)
        squares += (value - mean) * (value - mean);
    return std::sqrt(squares / static_cast<double>(values.size() - 1));
}

template <typename Band>
std::optional<double> valueInBand(const std::vector<Band>& bands, double hz,
                                  std::optional<double> Band::*member)
{
    const auto band = std::ranges::find(bands, hz, &Band::hz);
    return band != bands.end() ? (*band).*member : std::nullopt;
}

SurveyBand bandOfPosition(const RoomAcoustics& acoustics, const Layout& layout, double hz,
                          bool inThirds)
{
    const auto numChannels = isAmbisonic(layout) ? 1 : acoustics.channels.size();
    const auto lfe = channelWith(SpeakerRole::lfe, layout);

    SurveyBand band;
    for (size_t q = 0; q < band.size(); ++q)
    {
        const auto& quantity = surveyQuantities[q];
        if (quantity.ofPair != nullptr)
        {
            band[q] = valueInBand(inThirds ? acoustics.thirdIacc : acoustics.octaveIacc, hz,
                                  quantity.ofPair);
            continue;
        }

        std::vector<double> values;
        for (size_t c = 0; c < numChannels; ++c)
        {
            const auto& channel = acoustics.channels[c];
            const auto value =
                valueInBand(inThirds ? channel.thirds : channel.octaves, hz, quantity.ofChannel);
            if (value && c != lfe)
                values.push_back(*value);
        }
        band[q] = arithmeticMean(values);
    }
    return band;
}
} // namespace

std::span<const double> surveyBandsHz(bool inThirds)
{
    static constexpr std::array<double, 8> octaves{63, 125, 250, 500, 1000, 2000, 4000, 8000};
    static constexpr std::array<double, 24> thirds{50,   63,   80,   100,  125,  160,  200,  250,
                                                   315,  400,  500,  630,  800,  1000, 1250, 1600,
                                                   2000, 2500, 3150, 4000, 5000, 6300, 8000, 10000};
    return inThirds ? std::span<const double>(thirds) : std::span<const double>(octaves);
}

SurveyValues valuesOfPosition(const RoomAcoustics& acoustics, const Layout& layout, bool inThirds)
{
    SurveyValues values;
    for (const auto hz : surveyBandsHz(inThirds))
        values.bands.push_back(bandOfPosition(acoustics, layout, hz, inThirds));

    const auto low = bandOfPosition(acoustics, layout, 500, false);
    const auto high = bandOfPosition(acoustics, layout, 1000, false);
    for (size_t q = 0; q < values.mid.size(); ++q)
        if (low[q] && high[q])
            values.mid[q] = (*low[q] + *high[q]) / 2;
    return values;
}

SurveyStatistics statisticsOf(std::span<const SurveyValues> positions, bool inThirds)
{
    const SurveyValues blank{{}, std::vector<SurveyBand>(surveyBandsHz(inThirds).size())};
    SurveyStatistics statistics{blank, blank, blank};
    const auto summarise = [&](const auto& bandOf)
    {
        for (size_t q = 0; q < surveyQuantities.size(); ++q)
        {
            std::vector<double> values;
            for (const auto& position : positions)
                if (const auto value = bandOf(position)[q])
                    values.push_back(*value);
            bandOf(statistics.mean)[q] = arithmeticMean(values);
            bandOf(statistics.deviation)[q] = sampleDeviation(values);
            bandOf(statistics.count)[q] = static_cast<double>(values.size());
        }
    };

    summarise([](auto& values) -> auto& { return values.mid; });
    for (size_t b = 0; b < blank.bands.size(); ++b)
        summarise([b](auto& values) -> auto& { return values.bands[b]; });
    return statistics;
}
} // namespace tailfit::cli
