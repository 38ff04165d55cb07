#include "Player/LiveControls.h"

#include <cmath>

namespace tailfit
{
LiveControls::LiveControls(const Controls& initial)
{
    for (const auto control : everyControl)
        values[static_cast<size_t>(control)] = initial[control];
}

void LiveControls::set(Control control, float value)
{
    value = Controls().set(control, value)[control];
    const auto earlier = values[static_cast<size_t>(control)].exchange(value);
    const auto needsKernel = infoOf(control).stage != ControlStage::live ||
                             control == Control::drift ||
                             (control == Control::modulation && (earlier == 0 || value == 0));
    if (earlier == value)
        return;

    ++changes;
    if (needsKernel)
        noteEdit();
}

Controls LiveControls::all() const
{
    Controls result;
    for (const auto& info : controlTable())
        if (const auto value = (*this)[info.control]; value != info.initial)
            result.set(info.control, value);
    return result;
}

void LiveControls::change(const Controls& from, const Controls& to)
{
    for (const auto control : everyControl)
        if (from[control] != to[control])
            set(control, to[control]);
}

void LiveControls::setTempo(double beatsPerMinute)
{
    if (beatsPerMinute != tempo && beatsPerMinute >= 1 && std::isfinite(beatsPerMinute) &&
        tempo.exchange(beatsPerMinute) != beatsPerMinute && (*this)[Control::gateSync] != 0)
        noteEdit();
}

void LiveControls::noteEdit()
{
    ++edits;
    editSignal.raise();
}
} // namespace tailfit
