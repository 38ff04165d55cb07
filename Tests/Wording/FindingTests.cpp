#include "Files/Preset/Preset.h"
#include "Files/WholeFile.h"
#include "Model/PlainRoom.h"
#include "Model/RoomParts.h"
#include "Support/Catch.h"
#include "Wording/AvailabilityText.h"
#include "Wording/FindingText.h"

namespace tailfit::test
{
namespace
{
/** One of each, but for the two that only hold a stored sentence. */
Findings everyFinding()
{
    Findings findings;
    for (const auto code : {
#define TAILFIT_FINDING(enumerator, ...) FindingCode::enumerator,
#include "Model/FindingTable.inc"
#undef TAILFIT_FINDING
         })
        if (code != FindingCode::storedNote && code != FindingCode::storedWarning)
            findings.push_back({code, {1.25, 250, 3}, {"stereo", "a.wav", "b.wav"}});
    return findings;
}

std::string presetWith(Findings findings)
{
    auto room = roomOf({plainRoom(0.2, 8000)});
    room.findings = std::move(findings);
    return presetText(room);
}
} // namespace

TEST_CASE("Every finding has an id of its own, a row in the reference, and whole sentences")
{
    const auto reference = readFile("docs/reference/findings.md", 1 << 20);
    for (const auto& finding : everyFinding())
    {
        const std::string id(idOf(finding.code));
        CAPTURE(id);
        CHECK(findFindingCode(id) == finding.code);
        if (finding.code < FindingCode::sweepCoverage) // Users see only the sentences of the rest.
            CHECK(reference.find("`" + id + "`") != std::string::npos);
        for (const auto audience : {Audience::command, Audience::window})
        {
            CHECK(describe(finding, audience).ends_with('.'));
            CHECK_FALSE(describe(Finding{finding.code}, audience).empty());
        }
    }
}

TEST_CASE("The window's advice names no flag of the command")
{
    for (const auto& finding : everyFinding())
        CHECK_THAT(describe(finding, Audience::window), !ContainsSubstring("--"));
    for (auto obstacle = 1; obstacle <= static_cast<int>(Obstacle::standardMicrophones); ++obstacle)
        CHECK_THAT(describe(Availability{static_cast<Obstacle>(obstacle), true}, Audience::window),
                   ContainsSubstring(".") && !ContainsSubstring("--"));
}

TEST_CASE("A file's name is never taken as a format")
{
    CHECK_THAT(describe(Finding{FindingCode::headerRepaired, {}, {"{0} %s.wav"}}, Audience::window),
               ContainsSubstring("'{0} %s.wav'"));
}

TEST_CASE("A preset keeps its findings, and their sentences if a code is from a later release")
{
    CHECK(parsePreset(presetWith(everyFinding())).room.findings == everyFinding());

    const Finding hum{FindingCode::humRemoved, {50}};
    auto text = presetWith({hum});
    text.replace(text.find("hum_removed"), 3, "new");
    CHECK(parsePreset(text).room.findings ==
          Findings{{FindingCode::storedNote, {}, {describe(hum, Audience::command)}}});
}
} // namespace tailfit::test
