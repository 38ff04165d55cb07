#pragma once

#include "Engine/KernelData.h"

#include <optional>

namespace tailfit::engine
{
/** How much past input a convolver keeps as samples while it plays a kernel. */
struct HistoryPlan
{
    explicit HistoryPlan(const KernelData& kernel);

    /** The pages that hold all that is remembered. They are needed around a change of kernel. */
    size_t numFullPages;

    /** The pages that are needed at rest. They are few if a stage's input spectra hold the rest. */
    size_t numRestingPages;

    /** That stage, if there is one. */
    std::optional<size_t> rememberingStage;

    /** The time after a change by which those spectra fill all their slots. */
    Time samplesUntilRest;
};
} // namespace tailfit::engine
