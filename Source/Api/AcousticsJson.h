#pragma once

#include "Analysis/RoomAcoustics.h"
#include "Files/Preset/JsonWriter.h"
#include "Model/Response.h"

#include <array>

namespace tailfit
{
/** One value of an analysis, in JSON and in tables. */
template <typename Band>
struct Column
{
    std::string_view key, heading;
    int decimals;
    std::optional<double> Band::*value;

    /** The range above the noise that the value needs. See Analysis/EnergyDecay.cpp. */
    int neededRangeDb = 15;
};

inline constexpr std::array<Column<BandAcoustics>, 10> isoColumns{{
    {"edt", "EDT s", 2, &BandAcoustics::edtSeconds, 20},
    {"t20", "T20 s", 2, &BandAcoustics::t20Seconds, 35},
    {"t30", "T30 s", 2, &BandAcoustics::t30Seconds, 45},
    {"c50", "C50 dB", 1, &BandAcoustics::c50Db},
    {"c80", "C80 dB", 1, &BandAcoustics::c80Db},
    {"d50", "D50", 2, &BandAcoustics::d50},
    {"ts", "Ts s", 3, &BandAcoustics::centreSeconds},
    {"drr", "DRR dB", 1, &BandAcoustics::directToReverberantDb},
    {"level", "Level dB", 1, &BandAcoustics::levelDb},
    {"range", "Range dB", 0, &BandAcoustics::rangeDb},
}};

inline constexpr std::array<Column<BandIacc>, 3> iaccColumns{{
    {"early", "Early", 2, &BandIacc::early},
    {"late", "Late", 2, &BandIacc::late},
    {"whole", "Whole", 2, &BandIacc::whole},
}};

/** These say why a value is missing. */
std::string whyBlank(const BandAcoustics& band, const Column<BandAcoustics>& column);
std::string whyBlank(const BandIacc& band, const Column<BandIacc>& column);

inline constexpr std::string_view whyNoMixingTime =
    "the echoes do not become as dense as noise within a second, or before the decay ends";
inline constexpr std::string_view whyNoRootT60 = "too little decay stands above the noise";

Json acousticsJson(const Measurement& measurement, const RoomAcoustics& acoustics);
} // namespace tailfit
