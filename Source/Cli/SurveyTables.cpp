#include "Cli/SurveyTables.h"

#include "Cli/Console.h"
#include "Cli/Table.h"
#include "Files/Text.h"

namespace tailfit::cli
{
namespace
{
std::vector<SurveyValues> analysedValues(std::span<const SurveyPosition> positions)
{
    std::vector<SurveyValues> values;
    for (const auto& position : positions)
        if (position.values)
            values.push_back(*position.values);
    return values;
}

Json surveyValuesJson(Json object, const SurveyValues& values, bool inThirds)
{
    const auto withValues = [](Json json, const SurveyBand& band)
    {
        for (size_t q = 0; q < band.size(); ++q)
            json.add(surveyQuantities[q].key, Json::number(band[q]));
        return json;
    };

    auto bands = Json::tallList();
    for (size_t b = 0; b < values.bands.size(); ++b)
        bands.add(withValues(Json::object().add("hz", Json::number(surveyBandsHz(inThirds)[b])),
                             values.bands[b]));
    return object.add("mid", withValues(Json::object(), values.mid))
        .add(inThirds ? "thirds" : "octaves", std::move(bands));
}
} // namespace

SurveyPosition surveyPosition(std::string file, const Measurement& measurement,
                              const RoomAcoustics& acoustics, bool inThirds)
{
    const auto& layout = measurement.response.layout;
    return {std::move(file), "analysed", std::string(layoutName(layout)),
            findingsParagraph(measurement.findings), valuesOfPosition(acoustics, layout, inThirds)};
}

std::string surveyText(std::span<const SurveyPosition> positions, bool inThirds)
{
    const auto analysed = analysedValues(positions);
    const auto statistics = statisticsOf(analysed, inThirds);
    const auto rowOf = [](std::string name, const auto& cellAt)
    {
        // IACC would make the tables wider than a terminal.
        Row row{std::move(name)};
        for (size_t q = 0; q < surveyQuantities.size(); ++q)
            if (surveyQuantities[q].ofChannel != nullptr)
                row.emplace_back(cellAt(q));
        return row;
    };
    const auto heading = [&](const char* name)
    { return rowOf(name, [](size_t q) { return surveyQuantities[q].heading; }); };
    const auto numbers = [&](std::string name, const SurveyBand& band)
    {
        return rowOf(std::move(name),
                     [&](size_t q) { return numberCell(band[q], surveyQuantities[q].decimals); });
    };

    std::vector<Row> byPosition{heading("Position")};
    for (const auto& position : positions)
        if (position.values)
            byPosition.push_back(numbers(position.file, position.values->mid));
    byPosition.push_back(numbers("Mean", statistics.mean.mid));
    byPosition.push_back(numbers("Deviation", statistics.deviation.mid));

    std::vector<Row> byBand{heading("Hz")};
    auto isIncomplete = false;
    for (size_t b = 0; b < statistics.mean.bands.size(); ++b)
    {
        const auto cellAt = [&](size_t q)
        {
            const auto count = *statistics.count.bands[b][q];
            const auto lacksSome = count > 0 && count < static_cast<double>(analysed.size());
            isIncomplete = isIncomplete || lacksSome;

            const auto decimals = surveyQuantities[q].decimals;
            return (lacksSome ? "*" : "") + numberCell(statistics.mean.bands[b][q], decimals) +
                   (count > 1 ? " (" + numberCell(statistics.deviation.bands[b][q], decimals) + ")"
                              : "");
        };
        byBand.push_back(rowOf(frequencyCell(surveyBandsHz(inThirds)[b]), cellAt));
    }

    return "At mid frequencies (the octaves at 500 Hz and 1 kHz)\n" + alignedTable(byPosition) +
           "\nMean (standard deviation) of " + counted(analysed.size(), "position") + "\n" +
           alignedTable(byBand, 0) +
           (isIncomplete ? "* Without the positions that cannot support the value.\n" : "");
}

std::string surveyCsv(std::span<const SurveyPosition> positions, bool inThirds)
{
    Row heading{"file", "status", "layout"};
    const auto firstNumber = heading.size();
    for (const auto& quantity : surveyQuantities)
    {
        const auto prefix = std::string(quantity.key) + "_";
        for (const auto hz : surveyBandsHz(inThirds))
            heading.push_back(prefix + withDigits(hz));
        heading.push_back(prefix + "mid");
    }
    heading.emplace_back("message");

    std::vector<Row> rows{heading};
    const auto addRow = [&](const SurveyPosition& position, bool isCount = false)
    {
        Row row{position.file, position.status, position.layout};
        for (size_t q = 0; q < surveyQuantities.size() && position.values; ++q)
        {
            const auto decimals = isCount ? 0 : surveyQuantities[q].decimals + 1;
            for (const auto& band : position.values->bands)
                row.push_back(numberCell(band[q], decimals, ""));
            row.push_back(numberCell(position.values->mid[q], decimals, ""));
        }
        row.resize(heading.size());
        row.back() = position.message;
        rows.push_back(std::move(row));
    };

    for (const auto& position : positions)
        addRow(position);
    const auto statistics = statisticsOf(analysedValues(positions), inThirds);
    addRow({"mean", "statistic", "", "", statistics.mean});
    addRow({"standard deviation", "statistic", "", "", statistics.deviation});
    addRow({"count", "statistic", "", "", statistics.count}, true);
    return csvTable(rows, firstNumber, heading.size() - 1);
}

Json surveyJson(std::span<const SurveyPosition> positions, bool inThirds)
{
    const auto toJson = [&](const SurveyPosition& position)
    {
        auto json = Json::tallObject()
                        .add("file", Json::text(position.file))
                        .add("status", Json::text(position.status))
                        .add("message", Json::text(position.message));
        if (!position.values)
            return json;
        return surveyValuesJson(json.add("layout", Json::text(position.layout)), *position.values,
                                inThirds);
    };

    const auto statistics = statisticsOf(analysedValues(positions), inThirds);
    return Json::tallObject()
        .add("files", Json::listOf(positions, toJson, Json::tallList()))
        .add("mean", surveyValuesJson(Json::tallObject(), statistics.mean, inThirds))
        .add("deviation", surveyValuesJson(Json::tallObject(), statistics.deviation, inThirds))
        .add("count", surveyValuesJson(Json::tallObject(), statistics.count, inThirds));
}
} // namespace tailfit::cli
