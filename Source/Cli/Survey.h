#pragma once

#include "Api/AcousticsJson.h"
#include "Model/Layout.h"

#include <algorithm>
#include <array>
#include <span>
#include <string_view>

namespace tailfit::cli
{
/** A quantity that ISO 3382-1 reports for the positions in a room. One of its two members is
    set. */
struct SurveyQuantity
{
    std::string_view key, heading;
    int decimals;
    std::optional<double> BandAcoustics::*ofChannel = nullptr;
    std::optional<double> BandIacc::*ofPair = nullptr;
};

constexpr SurveyQuantity isoQuantity(std::string_view key)
{
    const auto& column = *std::ranges::find(isoColumns, key, &Column<BandAcoustics>::key);
    return {column.key, column.heading, column.decimals, column.value};
}

inline constexpr std::array<SurveyQuantity, 9> surveyQuantities{{
    isoQuantity("edt"),
    isoQuantity("t20"),
    isoQuantity("t30"),
    isoQuantity("c50"),
    isoQuantity("c80"),
    isoQuantity("d50"),
    isoQuantity("ts"),
    {"iacc_early", "IACC E", 2, nullptr, &BandIacc::early},
    {"iacc_late", "IACC L", 2, nullptr, &BandIacc::late},
}};

/** The values of one band, in the order of surveyQuantities. */
using SurveyBand = std::array<std::optional<double>, surveyQuantities.size()>;

/** The values of one position, or a statistic of several. */
struct SurveyValues
{
    /** The mean of the octaves at 500 Hz and 1 kHz, which is ISO 3382-1's single number. */
    SurveyBand mid = {};

    /** In the order of surveyBandsHz(). */
    std::vector<SurveyBand> bands = {};
};

/** The octaves from 63 Hz to 8 kHz, or their thirds. */
std::span<const double> surveyBandsHz(bool inThirds);

/** Averages the channels of a position, but for an LFE. Of Ambisonics it takes W alone, which is
    the omnidirectional microphone that the standard asks for. */
SurveyValues valuesOfPosition(const RoomAcoustics& acoustics, const Layout& layout, bool inThirds);

/** Arithmetic means and sample standard deviations, each over the positions that have the value. */
struct SurveyStatistics
{
    SurveyValues mean, deviation, count;
};

SurveyStatistics statisticsOf(std::span<const SurveyValues> positions, bool inThirds);
} // namespace tailfit::cli
