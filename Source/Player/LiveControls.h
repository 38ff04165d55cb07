#pragma once

#include "Model/NoteLengths.h"
#include "Player/WorkSignal.h"

#include <cstdint>

namespace tailfit
{
/** The present value of each control, shared by all threads. Every function is real-time. */
class LiveControls
{
public:
    explicit LiveControls(const Controls& initial = {});

    void set(Control control, float value);
    float operator[](Control control) const { return values[static_cast<size_t>(control)]; }
    Controls all() const;

    /** Sets only the controls that differ between the two, so that one which another thread has
        moved meanwhile keeps its value. */
    void change(const Controls& from, const Controls& to);

    /** Ignores a tempo that no host means. */
    void setTempo(double beatsPerMinute);
    double beatsPerMinute() const { return tempo; }

    /** Increases with every change of a control. */
    uint64_t changeCount() const { return changes; }

    /** Increases with every change that may need a new response. */
    uint64_t editCount() const { return edits; }

    /** Counts such a change that is not one of a control, as of a room. */
    void noteEdit();

    /** Is raised whenever editCount() increases. */
    WorkSignal& signal() { return editSignal; }

private:
    std::array<std::atomic<float>, numControls> values;
    std::atomic<double> tempo{usualBeatsPerMinute};
    std::atomic<uint64_t> changes{0}, edits{0};
    WorkSignal editSignal;
};
} // namespace tailfit
