#include "Files/Preset/ReportJson.h"

#include "Files/Preset/EstimateJson.h"
#include "Files/Preset/FindingsJson.h"
#include "Files/Preset/PresetFields.h"

namespace tailfit
{
namespace
{
constexpr NumberField scoreField{"match", 0, 1, fields::decimals};
constexpr ListField comparedBands{"bands", 64};

struct FidelityColumn
{
    NumberField field;
    std::optional<double> BandFidelity::*value;
};

constexpr std::array<FidelityColumn, 7> fidelityColumns{{
    {{"measured_t30", 0, 10000, fields::decimals}, &BandFidelity::measuredT30Seconds},
    {{"drawn_t30", 0, 10000, fields::decimals}, &BandFidelity::drawnT30Seconds},
    {{"measured_edt", 0, 10000, fields::decimals}, &BandFidelity::measuredEdtSeconds},
    {{"drawn_edt", 0, 10000, fields::decimals}, &BandFidelity::drawnEdtSeconds},
    {{"c80_error_db", -1000, 1000, fields::decimals, 2}, &BandFidelity::c80ErrorDb},
    {{"level_error_db", -1000, 1000, fields::decimals, 2}, &BandFidelity::levelErrorDb},
    {{"range_db", -1000, 1000, fields::decimals, 1}, &BandFidelity::rangeDb},
}};

Json bandFidelityToJson(const BandFidelity& band)
{
    auto json = Json::object();
    fields::frequency.write(json, band.hz);
    for (const auto& column : fidelityColumns)
        column.field.write(json, band.*column.value);
    return json;
}

BandFidelity bandFidelityFromJson(const JsonField& json)
{
    BandFidelity band{fields::frequency.read(json)};
    for (const auto& column : fidelityColumns)
        band.*column.value = column.field.find(json);
    return band;
}
} // namespace

Json reportToJson(const Room& room)
{
    auto json = Json::tallObject();
    scoreField.write(json, room.fidelity.score);
    comparedBands.write(json, room.fidelity.bands, bandFidelityToJson);
    writeFindings(json, room.findings);
    if (const auto* estimate = room.estimate())
        writeEstimate(json, *estimate);
    return json;
}

Fidelity fidelityFromJson(const JsonField& report)
{
    return {scoreField.find(report), comparedBands.read(report, bandFidelityFromJson)};
}
} // namespace tailfit
