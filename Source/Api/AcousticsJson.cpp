#include "Api/AcousticsJson.h"

#include "Wording/FindingText.h"

namespace tailfit
{
namespace
{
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
} // namespace tailfit
