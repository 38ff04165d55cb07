#include "Model/Finding.h"

#include <algorithm>
#include <array>

namespace tailfit
{
namespace
{
struct FindingInfo
{
    FindingCode code;
    std::string_view id;
    Severity severity;
};

constexpr std::array findingTable{
#define TAILFIT_FINDING(enumerator, id, severity)                                                  \
    FindingInfo{FindingCode::enumerator, id, Severity::severity},
#include "Model/FindingTable.inc"
#undef TAILFIT_FINDING
};
} // namespace

Severity severityOf(FindingCode code)
{
    return findingTable.at(static_cast<size_t>(code)).severity;
}

std::string_view idOf(FindingCode code)
{
    return findingTable.at(static_cast<size_t>(code)).id;
}

std::optional<FindingCode> findFindingCode(std::string_view id)
{
    for (const auto& info : findingTable)
        if (info.id == id)
            return info.code;
    return std::nullopt;
}

const Finding* firstFinding(const Findings& findings, FindingCode code)
{
    const auto found = std::ranges::find(findings, code, &Finding::code);
    return found == findings.end() ? nullptr : &*found;
}

const Finding* firstFinding(const Findings& findings, Severity severity)
{
    const auto found = std::ranges::find(findings, severity,
                                         [](const Finding& each) { return severityOf(each.code); });
    return found == findings.end() ? nullptr : &*found;
}

void append(Findings& findings, const Findings& more)
{
    findings.insert(findings.end(), more.begin(), more.end());
}
} // namespace tailfit
