#include "Model/Controls.h"

#include "Dsp/Maths.h"

namespace tailfit
{
namespace
{
float roundedToStep(float value, const ControlInfo& info)
{
    const auto step = info.step();
    return step > 0 ? step * std::round(value / step) : value;
}
} // namespace

float ControlInfo::step() const
{
    if (scale == ControlScale::choice)
        return maximum / static_cast<float>(choices.size() - 1);
    return scale == ControlScale::whole ? 1 : 0;
}

float ControlInfo::toPosition(float value) const
{
    value = std::clamp(value, minimum, maximum);
    if (scale == ControlScale::logarithmic)
        return std::log(value / minimum) / std::log(maximum / minimum);

    const auto along = (value - minimum) / (maximum - minimum);
    return scale == ControlScale::squared ? std::sqrt(along) : along;
}

float ControlInfo::fromPosition(float position) const
{
    // Hosts store normalised positions, so the default and both ends of the range must convert back
    // exactly.
    if (scale != ControlScale::whole && std::abs(position - toPosition(initial)) < 1e-6f)
        return initial;
    if (!(position > 0))
        return minimum;
    if (position >= 1)
        return maximum;
    if (scale == ControlScale::logarithmic)
        return minimum * std::pow(maximum / minimum, position);

    const auto along = scale == ControlScale::squared ? square(position) : position;
    return roundedToStep(minimum + (maximum - minimum) * along, *this);
}

Controls::Controls()
{
    for (const auto& info : controlTable())
        values[static_cast<size_t>(info.control)] = info.initial;
}

Controls Controls::asMeasured()
{
    return Controls().set(Control::direct, 0);
}

bool Controls::isOn(Control control) const
{
    return (*this)[control] != infoOf(control).off.value_or(0.0f);
}

Controls& Controls::set(Control control, float value)
{
    const auto& info = infoOf(control);
    value = std::isfinite(value) ? std::clamp(value, info.minimum, info.maximum) : info.initial;
    values[static_cast<size_t>(control)] = roundedToStep(value, info);
    return *this;
}

bool Controls::agrees(const Controls& other, ControlStage stage) const
{
    const auto table = controlTable();
    return std::all_of(table.begin(), table.end(),
                       [&](const ControlInfo& info) {
                           return info.stage != stage ||
                                  (*this)[info.control] == other[info.control];
                       });
}
} // namespace tailfit
