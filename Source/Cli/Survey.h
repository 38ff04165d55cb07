#pragma once

#include "Analysis/RoomAcoustics.h"
#include "Model/Layout.h"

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

inline constexpr std::array<SurveyQuantity, 9> surveyQuantities{{
    {"edt", "EDT s", 2, &BandAcoustics::edtSeconds},
    {"t20", "T20 s", 2, &BandAcoustics::t20Seconds},
    {"t30", "T30 s", 2, &BandAcoustics::t30Seconds},
    {"c50", "C50 dB", 1, &BandAcoustics::c50Db},
    {"c80", "C80 dB", 1, &BandAcoustics::c80Db},
    {"d50", "D50", 2, &BandAcoustics::d50},
    {"ts", "Ts s", 3, &BandAcoustics::centreSeconds},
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
