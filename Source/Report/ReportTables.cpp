#include "Report/ReportTables.h"

#include "Report/Markup.h"

#include <cmath>
#include <functional>

namespace tailfit
{
namespace
{
template <typename Band>
struct ReportRow
{
    std::string_view name, unit;
    int decimals;
    std::function<std::optional<double>(const Band&)> value;

    /** Values of larger magnitude are highlighted. A limit of 0 highlights none. */
    double limit = 0;
};

template <typename Band>
std::string tableOfBands(std::span<const Band> bands, std::initializer_list<ReportRow<Band>> rows)
{
    std::string html = "<div class='scroll'><table><tr><th scope='col'>Band <small>Hz</small></th>";
    for (const auto& band : bands)
        appendMarkup(html, "<th scope='col'>", band.hz > 0 ? tickText(band.hz) : "All", "</th>");
    html += "</tr>\n";

    for (const auto& row : rows)
    {
        appendMarkup(html, "<tr><th scope='row'>", row.name, " <small>", row.unit, "</small></th>");
        for (const auto& band : bands)
        {
            const auto value = row.value(band);
            const auto missed = row.limit > 0 && std::abs(value.value_or(0)) > row.limit;
            appendMarkup(html, missed ? "<td class='miss'>" : "<td>",
                         reportNumber(value, row.decimals), "</td>");
        }
        html += "</tr>\n";
    }
    return html + "</table></div>\n";
}

template <typename Band>
auto scaledField(std::optional<double> Band::*field, double factor)
{
    return [=](const Band& band) -> std::optional<double>
    { return band.*field ? std::optional(*(band.*field) * factor) : std::nullopt; };
}

std::optional<double> errorPercent(std::optional<double> drawn, std::optional<double> measured)
{
    if (!drawn || !measured || *measured <= 0)
        return {};
    return 100 * (*drawn / *measured - 1);
}
} // namespace

std::string reportNumber(std::optional<double> value, int decimals)
{
    if (!value || !std::isfinite(*value))
        return "&ndash;";
    const auto text = fixedText(*value, decimals);
    return text.front() == '-' ? "&minus;" + text.substr(1) : text;
}

std::string isoTable(std::span<const BandAcoustics> bands)
{
    using Band = BandAcoustics;
    return tableOfBands<Band>(bands,
                              {{"T30", "s", 2, &Band::t30Seconds},
                               {"T20", "s", 2, &Band::t20Seconds},
                               {"EDT", "s", 2, &Band::edtSeconds},
                               {"C50", "dB", 1, &Band::c50Db},
                               {"C80", "dB", 1, &Band::c80Db},
                               {"D50", "%", 0, scaledField(&Band::d50, 100)},
                               {"Ts", "ms", 0, scaledField(&Band::centreSeconds, 1000)},
                               {"Direct to reverberant", "dB", 1, &Band::directToReverberantDb},
                               {"Range above noise", "dB", 0, &Band::rangeDb}});
}

std::string iaccTable(std::span<const BandIacc> bands)
{
    return tableOfBands<BandIacc>(bands, {{"Early", "to 80 ms", 2, &BandIacc::early},
                                          {"Late", "after 80 ms", 2, &BandIacc::late},
                                          {"Whole", "", 2, &BandIacc::whole}});
}

std::string fidelityTable(std::span<const BandFidelity> bands)
{
    using Band = BandFidelity;
    const auto t30Error = [](const Band& band)
    { return errorPercent(band.drawnT30Seconds, band.measuredT30Seconds); };
    const auto edtError = [](const Band& band)
    { return errorPercent(band.drawnEdtSeconds, band.measuredEdtSeconds); };

    return tableOfBands<Band>(bands, {{"T30 measured", "s", 2, &Band::measuredT30Seconds},
                                      {"T30 drawn", "s", 2, &Band::drawnT30Seconds},
                                      {"T30 error", "%", 1, t30Error, 5},
                                      {"EDT measured", "s", 2, &Band::measuredEdtSeconds},
                                      {"EDT drawn", "s", 2, &Band::drawnEdtSeconds},
                                      {"EDT error", "%", 1, edtError, 5},
                                      {"C80 error", "dB", 1, &Band::c80ErrorDb, 1},
                                      {"Level error", "dB", 1, &Band::levelErrorDb, 1},
                                      {"Range above noise", "dB", 0, &Band::rangeDb}});
}
} // namespace tailfit
