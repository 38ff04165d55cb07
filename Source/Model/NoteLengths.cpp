#include "Model/NoteLengths.h"

#include <algorithm>
#include <charconv>

namespace tailfit
{
namespace
{
/** Reads a choice such as "1/8", "1/8t" (triplet), "1/8d" (dotted) or "2/1". */
double noteSeconds(const Controls& controls, Control sync, double beatsPerMinute)
{
    const auto name = infoOf(sync).choices[static_cast<size_t>(controls[sync])];
    const auto* const end = name.data() + name.size();
    int count = 1, division = 1;
    const auto* const slash = std::from_chars(name.data(), end, count).ptr;
    std::from_chars(slash + 1, end, division);

    const auto factor = name.ends_with('t') ? 2.0 / 3 : name.ends_with('d') ? 1.5 : 1;
    return 4.0 * count / division * factor * 60 / beatsPerMinute;
}
} // namespace

double preDelaySeconds(const Controls& controls, double beatsPerMinute)
{
    if (!controls.isOn(Control::preDelaySync))
        return controls[Control::preDelay] / 1000.0;
    return std::min(noteSeconds(controls, Control::preDelaySync, beatsPerMinute),
                    longestPreDelaySeconds);
}

Controls withGateAtTempo(Controls controls, double beatsPerMinute)
{
    if (!controls.isOn(Control::gateSync))
        return controls;

    // The top of Gate's range means off.
    const auto milliseconds = 1000 * noteSeconds(controls, Control::gateSync, beatsPerMinute);
    return controls.set(Control::gate, std::min(static_cast<float>(milliseconds),
                                                infoOf(Control::gate).maximum - 1));
}
} // namespace tailfit
