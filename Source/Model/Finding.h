#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tailfit
{
/** One enumerator for each row of FindingTable.inc, which lists the numbers and names of each. */
enum class FindingCode
{
#define TAILFIT_FINDING(enumerator, ...) enumerator,
#include "Model/FindingTable.inc"
#undef TAILFIT_FINDING
};

/** A note says what was done, and a warning says why the result may be poor. */
enum class Severity
{
    note,
    warning
};

/** Something that the user should know about a file or a room. Wording/FindingText.h words it. */
struct Finding
{
    FindingCode code = FindingCode::storedNote;
    std::vector<double> numbers = {};
    std::vector<std::string> names = {};

    bool operator==(const Finding&) const = default;
};

using Findings = std::vector<Finding>;

Severity severityOf(FindingCode code);

/** The id stands for a code in presets and in JSON output. */
std::string_view idOf(FindingCode code);
std::optional<FindingCode> findFindingCode(std::string_view id);

/** Returns the first finding with this code or severity, or null. */
const Finding* firstFinding(const Findings& findings, FindingCode code);
const Finding* firstFinding(const Findings& findings, Severity severity);

void append(Findings& findings, const Findings& more);
} // namespace tailfit
