#include "Report/HtmlReport.h"

#include "Report/Markup.h"
#include "Report/ReportFigures.h"
#include "Report/ReportTables.h"
#include "Wording/FindingText.h"

#include <algorithm>

namespace tailfit
{
namespace
{
// The policy forbids scripts and every request, so the page is safe to open and to pass on.
constexpr std::string_view reportHead = R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>
body { margin: 0; background: #f3f5f8; color: #101828;
       font: 15px/1.5 Inter, system-ui, "Segoe UI", Helvetica, Arial, sans-serif }
header { background: #121826; color: #fff; padding: 32px 0 68px; overflow-wrap: anywhere }
header > *, main { max-width: 1140px; margin: 0 auto; padding: 0 20px }
header p { color: #aeb8cb }
.brand { color: #f8b24c; font-size: 12px; font-weight: 600; letter-spacing: .14em;
         text-transform: uppercase }
h1 { font-size: 34px; font-weight: 650; letter-spacing: -.02em }
h2 { font-size: 19px; margin: 36px 0 2px }
h2 + p, footer { color: #667085; margin: 0 0 12px; font-size: 14px }
footer { margin: 32px 0 }
.tiles { display: grid; gap: 14px; margin-top: -40px;
         grid-template-columns: repeat(auto-fit, minmax(150px, 1fr)) }
.tiles div, figure, details, ul { background: #fff; border: 1px solid #e1e5ec; border-radius: 9px }
.tiles div { padding: 13px 16px; color: #667085; font-size: 13px }
.tiles b { display: block; color: #101828; font-size: 26px; font-weight: 650 }
small { color: #667085; font-size: 12px; font-weight: 400 }
b small { font-size: 15px }
ul { margin: 14px 0 0; padding: 12px 16px 12px 34px; overflow-wrap: anywhere }
ul.warnings { background: #fff7e8; border-color: #f0c779 }
.figures { display: grid; gap: 14px;
           grid-template-columns: repeat(auto-fit, minmax(min(440px, 100%), 1fr)) }
figure { margin: 0; break-inside: avoid }
figure > svg { display: block; width: 100%; height: auto }
details { margin-bottom: 8px; break-inside: avoid }
summary { padding: 10px 16px; font-weight: 600; cursor: pointer }
.scroll { overflow-x: auto; padding: 0 16px 10px }
table { width: 100%; border-collapse: collapse; font-size: 14px; white-space: nowrap;
        font-variant-numeric: tabular-nums }
td, th { padding: 5px 8px; text-align: right; font-weight: 400; border-top: 1px solid #eef0f4 }
th[scope=col] { font-weight: 600; border: 0 }
th:first-child { text-align: left; padding-left: 0; width: 190px }
td.miss { background: #fdebd3; color: #8a4300; font-weight: 600 }
@media print { body { background: #fff } header { print-color-adjust: exact } }
</style>
)";

/** Returns the first channel whose level is within 20 dB of the loudest. */
size_t channelToShow(const RoomAcoustics& acoustics)
{
    const auto levelOf = [](const ChannelAcoustics& channel)
    { return channel.broadband.levelDb.value_or(-1000); };
    const auto loudest = levelOf(*std::ranges::max_element(acoustics.channels, {}, levelOf));
    size_t channel = 0;
    while (levelOf(acoustics.channels[channel]) < loudest - 20)
        ++channel;
    return channel;
}

/** ISO 3382-1's single number: the mean of the 500 Hz and 1 kHz octaves. */
std::optional<double> midBandMean(const ChannelAcoustics& channel,
                                  std::optional<double> BandAcoustics::*field)
{
    double sum = 0, count = 0;
    for (const auto& band : channel.octaves)
        if (band.hz > 400 && band.hz < 1200 && band.*field)
        {
            sum += *(band.*field);
            ++count;
        }
    return count > 0 ? std::optional(sum / count) : std::nullopt;
}

class ReportPage
{
public:
    /** The room is null in a report on a measurement alone. */
    ReportPage(const Measurement& measurement, const Room* fittedRoom,
               std::vector<ReportSubject> reportSubjects)
        : measured(measurement), room(fittedRoom), subjects(std::move(reportSubjects)),
          channel(channelToShow(subjects.front().acoustics))
    {
    }

    std::string write()
    {
        addHeader();
        addTiles();
        addMessages();

        appendMarkup(html, "<h2>Decay</h2><p>Channel ", std::to_string(channel + 1),
                     ". Decay times are in thirds of an octave, and curves in octaves.</p>",
                     "<div class='figures'>\n");
        for (const auto& plot : reportFigures(subjects, channel))
            appendMarkup(html, "<figure>", toSvg(plot), "</figure>\n");
        html += "</div>\n";

        if (room != nullptr && !room->fidelity.bands.empty() && !playsAsRecorded(*room))
        {
            html += "<h2>How well the model matches</h2><p>Means over the channels. An error of "
                    "more than one just-noticeable difference (5% or 1 dB) is marked. The match is "
                    "also lowered for each resonance, echo, band or length that the warnings "
                    "name.</p>\n";
            addCollapsibleSection("Drawn against measured", fidelityTable(room->fidelity.bands),
                                  true);
        }
        addIsoTables();
        return html + "<footer>Made by Tailfit.</footer></main></body></html>\n";
    }

private:
    void addHeader()
    {
        const auto& signal = measured.response.signal;
        const auto named = room != nullptr && !room->info.name.empty();
        const auto name = escapeMarkup(named ? room->info.name : measured.name);
        appendMarkup(html, reportHead, "<title>", name, " &middot; Tailfit</title></head><body>",
                     "<header><p class='brand'>Tailfit ", room != nullptr ? "fit" : "room",
                     " report</p><h1>", name, "</h1><p>", layoutName(measured.response.layout),
                     " &middot; ", std::to_string(signal.numChannels()),
                     signal.numChannels() == 1 ? " channel" : " channels", " &middot; ",
                     signal.sampleRate / 1000, " kHz &middot; ", fixedText(signal.seconds(), 2),
                     " s");
        if (room != nullptr)
            for (const auto& text : {room->info.credit, room->info.licence})
                if (!text.empty())
                    appendMarkup(html, " &middot; ", escapeMarkup(text));
        html += "</p></header><main>\n";
    }

    void addTiles()
    {
        const auto addTile = [&](std::string_view label, std::optional<double> value, double scale,
                                 int decimals, std::string_view unit)
        {
            if (value)
                *value *= scale;
            appendMarkup(html, "<div>", label, "<b>", reportNumber(value, decimals), " <small>",
                         unit, "</small></b></div>\n");
        };

        const auto& shown = subjects.front().acoustics.channels[channel];
        html += "<section class='tiles'>\n";
        if (room != nullptr && playsAsRecorded(*room))
            html += "<div>Plays<b>as recorded</b></div>\n";
        else if (room != nullptr)
            addTile("Match", room->fidelity.score, 100, 0, "%");
        addTile("T30, mid bands", midBandMean(shown, &BandAcoustics::t30Seconds), 1, 2, "s");
        addTile("EDT, mid bands", midBandMean(shown, &BandAcoustics::edtSeconds), 1, 2, "s");
        addTile("C80, mid bands", midBandMean(shown, &BandAcoustics::c80Db), 1, 1, "dB");
        if (room == nullptr)
            addTile("T60 from the roots", shown.rootT60Seconds, 1, 2, "s");
        addTile("Mixing time", shown.mixingSeconds, 1000, 0, "ms");
        addTile("Range above noise", shown.broadband.rangeDb, 1, 0, "dB");
        html += "</section>\n";
    }

    void addMessages()
    {
        const auto& findings = room != nullptr ? room->findings : measured.findings;
        addList("warnings", describe(findings, Severity::warning, Audience::command));
        addList("notes", describe(findings, Severity::note, Audience::command));
    }

    void addList(std::string_view kind, const std::vector<std::string>& sentences)
    {
        if (sentences.empty())
            return;
        appendMarkup(html, "<ul class='", kind, "' aria-label='", kind, "'>");
        for (const auto& sentence : sentences)
            appendMarkup(html, "<li>", escapeMarkup(sentence), "</li>\n");
        html += "</ul>\n";
    }

    void addCollapsibleSection(std::string_view title, std::string_view content, bool open)
    {
        appendMarkup(html, open ? "<details open>" : "<details>", "<summary>", title, "</summary>",
                     content, "</details>\n");
    }

    void addIsoTables()
    {
        html += "<h2>ISO 3382-1 values</h2><p>A dash stands where the file cannot support a "
                "value.</p>\n";
        for (const auto& [name, signal, acoustics] : subjects)
        {
            const auto isFirst = &acoustics == &subjects.front().acoustics;
            for (size_t c = 0; c < acoustics.channels.size(); ++c)
            {
                auto bands = acoustics.channels[c].octaves;
                bands.push_back(acoustics.channels[c].broadband);
                const auto title = name + ", channel " + std::to_string(c + 1);
                addCollapsibleSection(title, isoTable(bands), isFirst && c == channel);
                if (isFirst && c == channel)
                    addCollapsibleSection(title + ", in thirds",
                                          isoTable(acoustics.channels[c].thirds), false);
            }
            if (!acoustics.octaveIacc.empty())
            {
                auto bands = acoustics.octaveIacc;
                bands.push_back(acoustics.broadbandIacc);
                addCollapsibleSection(name + ", IACC", iaccTable(bands), isFirst);
            }
        }
    }

    const Measurement& measured;
    const Room* room;
    std::vector<ReportSubject> subjects;
    size_t channel;
    std::string html;
};

std::string writeReportPage(const Measurement& measured, const Room* room, const Signal* drawn)
{
    const auto& signal = measured.response.signal;
    if (signal.numSamples() == 0)
        throw Error("there are no samples to report on");
    if (drawn != nullptr &&
        (drawn->numChannels() != signal.numChannels() || drawn->numSamples() == 0))
        throw Error("a report needs a draw with the measurement's channels");

    std::vector<ReportSubject> subjects;
    subjects.emplace_back("Measured", signal);
    if (drawn != nullptr)
        subjects.emplace_back("Drawn", *drawn);
    return ReportPage(measured, room, std::move(subjects)).write();
}
} // namespace

std::string htmlReport(const Measurement& measured)
{
    return writeReportPage(measured, nullptr, nullptr);
}

std::string htmlReport(const Measurement& measured, const Room& room, const Response& drawn)
{
    return writeReportPage(measured, &room, &drawn.signal);
}
} // namespace tailfit
