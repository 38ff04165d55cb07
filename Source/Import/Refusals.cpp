#include "Import/Refusals.h"

#include "Analysis/Onset.h"
#include "Import/ResponseShape.h"

#include <algorithm>

namespace tailfit
{
Findings requireResponse(const Take& take)
{
    if (!mayBeResponse(take.kind))
        throw NotAResponse(take.kind);
    return take.kind == InputKind::response ? Findings() : Findings{{FindingCode::mayBeRecording}};
}

Findings requireDecay(const Take& take)
{
    auto findings = requireResponse(take);
    const auto response = withoutPaddingOrOffset(take.measurement.response.signal);
    if (std::ranges::all_of(response.channels,
                            [](const auto& channel) { return peakMagnitude(channel) == 0; }))
        return findings;

    using enum ResponseShape;
    if (const auto shape = shapeOf(response); shape == swell || shape == gate || shape == sustained)
        findings.push_back({FindingCode::notADecay,
                            {},
                            {std::string(responseShapeNames.at(static_cast<size_t>(shape)))}});
    return findings;
}
} // namespace tailfit
