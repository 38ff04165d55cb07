#include "Cli/AcousticsTables.h"

#include "Cli/Output.h"
#include "Cli/Table.h"
#include "Files/Text.h"
#include "Wording/FindingText.h"

#include <array>
#include <map>

namespace tailfit::cli
{
namespace
{
template <typename Band>
struct Column
{
    std::string_view key, heading;
    int decimals;
    std::optional<double> Band::*value;

    /** The range above the noise that the value needs. See Analysis/EnergyDecay.cpp. */
    int neededRangeDb = 15;
};

constexpr std::array<Column<BandAcoustics>, 10> isoColumns{{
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

constexpr std::array<Column<BandIacc>, 3> iaccColumns{{
    {"early", "Early", 2, &BandIacc::early},
    {"late", "Late", 2, &BandIacc::late},
    {"whole", "Whole", 2, &BandIacc::whole},
}};

std::string whyBlank(const BandAcoustics& band, const Column<BandAcoustics>& column)
{
    if (!band.rangeDb)
        return "no decay of 10 dB or more was found";
    if (*band.rangeDb < column.neededRangeDb)
        return "the range above the noise is under " + std::to_string(column.neededRangeDb) + " dB";

    const auto isT20OrT30 =
        column.value == &BandAcoustics::t20Seconds || column.value == &BandAcoustics::t30Seconds;
    if (isT20OrT30 && band.isFilterLimited)
        return "the decay is as short as the band filter's own ringing";
    if (isT20OrT30 || column.value == &BandAcoustics::edtSeconds)
        return "the decay curve meets the noise or the file's end too soon";
    return "only noise or silence lies on one side of the early-to-late split";
}

std::string whyBlank(const BandIacc& band, const Column<BandIacc>& /*column*/)
{
    return band.whole ? "only noise follows the first 80 ms"
                      : "a channel's range above the noise is under 15 dB";
}

constexpr std::string_view whyNoMixingTime =
    "the echoes do not become as dense as noise within a second, or before the decay ends";
constexpr std::string_view whyNoRootT60 = "too little decay stands above the noise";

/** A line for each reason, with the values and the bands that it leaves blank. */
template <typename Band, size_t Count>
std::string blankLines(const std::array<Column<Band>, Count>& columns,
                       const std::vector<Band>& bands)
{
    const auto append = [](std::string& list, std::string_view item)
    { list.append(list.empty() ? "" : ", ").append(item); };

    // The key is the reason and its bands.
    std::map<std::pair<std::string, std::string>, std::string> blankValues;
    for (const auto& column : columns)
    {
        std::map<std::string, std::string> bandsByReason;
        for (const auto& band : bands)
            if (!(band.*column.value))
                append(bandsByReason[whyBlank(band, column)],
                       band.hz > 0 ? frequencyCell(band.hz) : "All");
        for (const auto& [reason, where] : bandsByReason)
            append(blankValues[{reason, where}],
                   column.heading.substr(0, column.heading.find(' ')));
    }

    std::string text;
    for (const auto& [key, values] : blankValues)
        text += "No " + values + " at " + key.second + ": " + key.first + ".\n";
    return text;
}

template <typename Band, size_t Count>
std::string bandTable(const std::array<Column<Band>, Count>& columns, std::vector<Band> bands,
                      const Band& broadband)
{
    std::vector<Row> rows{{"Hz"}};
    for (const auto& column : columns)
        rows.back().emplace_back(column.heading);

    bands.push_back(broadband);
    for (const auto& band : bands)
    {
        rows.push_back({band.hz > 0 ? frequencyCell(band.hz) : "All"});
        for (const auto& column : columns)
            rows.back().push_back(numberCell(band.*column.value, column.decimals));
    }
    return alignedTable(rows, 0) + blankLines(columns, bands);
}

template <typename Band, size_t Count>
Json bandsJson(Json object, const std::array<Column<Band>, Count>& columns, const Band& broadband,
               const std::vector<Band>& octaves, const std::vector<Band>& thirds)
{
    const auto toJson = [&](const Band& band)
    {
        auto json = Json::object();
        if (band.hz > 0)
            json.add("hz", Json::number(band.hz));
        auto missing = Json::object();
        for (const auto& column : columns)
        {
            json.add(column.key, Json::number(band.*column.value));
            if (!(band.*column.value))
                missing.add(column.key, Json::text(whyBlank(band, column)));
        }
        json.addUnlessEmpty("missing", std::move(missing));
        return json;
    };
    return object.add("broadband", toJson(broadband))
        .add("octaves", Json::listOf(octaves, toJson, Json::tallList()))
        .add("thirds", Json::listOf(thirds, toJson, Json::tallList()));
}

Json channelAcousticsJson(const ChannelAcoustics& channel)
{
    auto missing = Json::object();
    if (!channel.rootT60Seconds)
        missing.add("root_t60", Json::text(whyNoRootT60));
    if (!channel.mixingSeconds)
        missing.add("mixing_time", Json::text(whyNoMixingTime));

    return bandsJson(Json::tallObject()
                         .add("onset", Json::number(channel.onsetSeconds))
                         .add("root_t60", Json::number(channel.rootT60Seconds))
                         .add("mixing_time", Json::number(channel.mixingSeconds))
                         .addUnlessEmpty("missing", std::move(missing)),
                     isoColumns, channel.broadband, channel.octaves, channel.thirds);
}
} // namespace

std::string acousticsText(const Measurement& measurement, const RoomAcoustics& acoustics,
                          bool inThirds)
{
    const auto& [signal, layout] = measurement.response;
    auto text = oneLine(measurement.name) + ": " +
                describeAudio(layout, signal.numChannels(), signal.sampleRate, signal.seconds()) +
                "\n";

    for (size_t c = 0; c < acoustics.channels.size(); ++c)
    {
        const auto& channel = acoustics.channels[c];
        text +=
            "\nChannel " + std::to_string(c + 1) + ": onset " +
            numberCell(channel.onsetSeconds, 3) + " s, mixing time " +
            numberCell(channel.mixingSeconds, 3) + " s, root T60 " +
            numberCell(channel.rootT60Seconds, 2) + " s\n" +
            bandTable(isoColumns, inThirds ? channel.thirds : channel.octaves, channel.broadband);
        if (!channel.mixingSeconds)
            text.append("No mixing time: ").append(whyNoMixingTime).append(".\n");
        if (!channel.rootT60Seconds)
            text.append("No root T60: ").append(whyNoRootT60).append(".\n");
    }

    if (!acoustics.octaveIacc.empty())
        text += "\nIACC\n" + bandTable(iaccColumns,
                                       inThirds ? acoustics.thirdIacc : acoustics.octaveIacc,
                                       acoustics.broadbandIacc);
    return text;
}

Json acousticsJson(const Measurement& measurement, const RoomAcoustics& acoustics)
{
    const auto& [signal, layout] = measurement.response;
    return Json::tallObject()
        .add("name", Json::text(measurement.name))
        .add("layout", Json::text(layoutName(layout)))
        .add("sample_rate", Json::number(signal.sampleRate))
        .add("seconds", Json::number(signal.seconds()))
        .add("notes",
             Json::listOf(describe(measurement.findings, Severity::note, Audience::command),
                          Json::text))
        .add("channels", Json::listOf(acoustics.channels, channelAcousticsJson, Json::tallList()))
        .add("iacc", acoustics.octaveIacc.empty()
                         ? Json::null()
                         : bandsJson(Json::tallObject(), iaccColumns, acoustics.broadbandIacc,
                                     acoustics.octaveIacc, acoustics.thirdIacc));
}
} // namespace tailfit::cli
