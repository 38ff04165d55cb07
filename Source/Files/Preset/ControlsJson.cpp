#include "Files/Preset/ControlsJson.h"

#include "Dsp/Error.h"
#include "Files/Text.h"

#include <cmath>

namespace tailfit
{
Json controlsToJson(const Controls& controls)
{
    auto json = Json::tallObject();
    for (const auto& info : controlTable())
    {
        const auto value = controls[info.control];
        json.add(info.id,
                 info.choices.empty() ? Json::exact(value) : Json::text(info.toText(value)));
    }
    return json;
}

Controls controlsFromJson(const JsonField& json)
{
    Controls controls;
    for (const auto& info : controlTable())
    {
        const auto field = json.find(info.id);
        if (!field)
            continue;

        if (field->isText())
        {
            const auto assignment = std::string(info.id) + "=" + oneLine(field->text(64));
            try
            {
                controls.assign(assignment);
            }
            catch (const Error& error)
            {
                throw Error("controls." + std::string(error.what()));
            }
        }
        else if (field->isBoolean() && !info.choices.empty() && info.choices.back() == "on")
            controls.set(info.control, field->boolean() ? 1 : 0);
        else
        {
            // The limits are floats, so their decimal forms may lie slightly outside the range.
            const auto low = info.minimum - 1e-7 * std::abs(info.minimum);
            const auto high = info.maximum + 1e-7 * std::abs(info.maximum);
            controls.set(info.control, static_cast<float>(field->number(low, high)));
        }
    }
    return controls;
}
} // namespace tailfit
