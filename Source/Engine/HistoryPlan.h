#pragma once

#include "Engine/KernelData.h"

#include <optional>

namespace tailfit::engine
{
/** How much past input a convolver keeps as samples while it plays a kernel. */
struct HistoryPlan
{
    explicit HistoryPlan(const KernelData& kernel);

    /** The pages that are needed around a change of kernel. */
    size_t numFullPages;

    /** The pages that are needed at rest. They are few if a stage's input spectra reach as far
        back as the kernel does. */
    size_t numRestingPages;

    /** That stage, if there is one. */
    std::optional<size_t> rememberingStage;

    /** The time after a change by which those spectra fill all their slots. */
    Time samplesUntilRest;
};
} // namespace tailfit::engine
