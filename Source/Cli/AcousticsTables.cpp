#include "Cli/AcousticsTables.h"

#include "Cli/Output.h"
#include "Cli/Table.h"
#include "Files/Text.h"

#include <array>
#include <map>

namespace tailfit::cli
{
namespace
{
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
} // namespace tailfit::cli
