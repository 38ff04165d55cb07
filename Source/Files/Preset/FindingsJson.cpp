#include "Files/Preset/FindingsJson.h"

#include "Files/Preset/PresetFields.h"
#include "Files/Text.h"
#include "Wording/FindingText.h"

#include <algorithm>
#include <cmath>

namespace tailfit
{
namespace
{
constexpr ListField noteList{"notes", 256}, warningList{"warnings", 256};
constexpr ListField findingList{"findings", 512};
constexpr ListField findingNumbers{"numbers", 64}, findingNames{"names", 128};
constexpr double largestFindingNumber = 1e12;

Json boundedText(const std::string& text)
{
    return Json::text(validUtf8(text, limits::longestTextBytes));
}

/** Numbers are written exactly, so that they are worded the same after they are read back. */
Json findingToJson(const Finding& finding)
{
    const auto bounded = [](double number)
    {
        return Json::exact(std::isnan(number)
                               ? 0
                               : std::clamp(number, -largestFindingNumber, largestFindingNumber));
    };

    auto json = Json::object();
    json.add("code", Json::text(idOf(finding.code)));
    findingNumbers.write(json, finding.numbers, bounded, Json::list());
    findingNames.write(json, finding.names, boundedText, Json::list());
    return json;
}

std::string textOfItem(const JsonField& item)
{
    return item.text();
}

Findings findingsFromCodes(const JsonField& report)
{
    const auto number = [](const JsonField& item)
    { return item.number(-largestFindingNumber, largestFindingNumber); };

    Findings findings;
    for (const auto& item : report.itemsOf(findingList.key, findingList.most))
    {
        const auto code = findFindingCode(item["code"].text());
        if (!code)
            return {};
        findings.push_back(
            {*code, findingNumbers.read(item, number), findingNames.read(item, textOfItem)});
    }
    return findings;
}
} // namespace

void writeFindings(Json& report, const Findings& findings)
{
    noteList.write(report, describe(findings, Severity::note, Audience::command), boundedText);
    warningList.write(report, describe(findings, Severity::warning, Audience::command),
                      boundedText);

    const auto isSentence = [](const Finding& finding) {
        return finding.code == FindingCode::storedNote ||
               finding.code == FindingCode::storedWarning;
    };
    if (!std::ranges::all_of(findings, isSentence))
        findingList.write(report, findings, findingToJson);
}

Findings readFindings(const JsonField& report)
{
    auto findings = findingsFromCodes(report);
    if (!findings.empty())
        return findings;

    for (const auto& sentence : noteList.read(report, textOfItem))
        findings.push_back({FindingCode::storedNote, {}, {sentence}});
    for (const auto& sentence : warningList.read(report, textOfItem))
        findings.push_back({FindingCode::storedWarning, {}, {sentence}});
    return findings;
}
} // namespace tailfit
