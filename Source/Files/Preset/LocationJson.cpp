#include "Files/Preset/LocationJson.h"

#include "Dsp/Maths.h"
#include "Files/Preset/PresetFields.h"

#include <numeric>

namespace tailfit
{
namespace
{
constexpr NumberField soundLevels{"sound_db", -300, 200, fields::powerDb, 2};
constexpr NumberField locationGain{"gain_db", -40, 40, fields::decimals, 2};
constexpr NumberField toneGains{"tone_db", -120, 60, fields::decimals, 2};
constexpr NumberField backgroundLevels{"db", -300, 0, fields::powerDb, 2};
constexpr NumberField backgroundCoherence{"coherence", -1, 1, fields::decimals, 3};
constexpr ListField humLines{"hum", mostHumLines};
constexpr NumberField humFrequency{"hz", 10, 20000, fields::decimals, 3};

/** Noise of this power peaks near full scale. */
constexpr double loudestBackgroundPower = 0.05;

void writeLocationBands(Json& object, const NumberField& field,
                        const std::optional<LocationBands>& values)
{
    if (values)
        field.writeList(object, *values, numLocationBands);
}

LocationBands readLocationBands(const JsonField& object, const NumberField& field)
{
    LocationBands values{};
    std::ranges::transform(
        field.readList(object, numLocationBands, numLocationBands), values.begin(),
        [&](double stored) { return field.form == fields::powerDb ? dbToPower(stored) : stored; });
    return values;
}

std::optional<LocationBands> findLocationBands(const JsonField& object, const NumberField& field)
{
    return object.find(field.key) ? std::optional(readLocationBands(object, field)) : std::nullopt;
}

Json backgroundToJson(const Background& background)
{
    auto json = Json::object();
    writeLocationBands(json, backgroundLevels, background.powers);
    writeLocationBands(json, backgroundCoherence, background.coherence);
    humLines.write(json, background.hum,
                   [](const HumLine& line)
                   {
                       auto item = Json::object();
                       humFrequency.write(item, line.hz);
                       return item.add(backgroundLevels.key, backgroundLevels.toJson(line.power));
                   });
    return json;
}

Background backgroundFromJson(const JsonField& json)
{
    const auto lineFromJson = [](const JsonField& item) {
        return HumLine{humFrequency.read(item), backgroundLevels.read(item)};
    };
    Background background{readLocationBands(json, backgroundLevels),
                          findLocationBands(json, backgroundCoherence),
                          humLines.read(json, lineFromJson)};

    // A recording in floats may be louder than full scale, and its room tone must not be.
    auto total = std::accumulate(background.powers.begin(), background.powers.end(), 0.0);
    for (const auto& line : background.hum)
        total += line.power;
    const auto scale = std::min(loudestBackgroundPower / total, 1.0);
    for (auto& power : background.powers)
        power *= scale;
    for (auto& line : background.hum)
        line.power *= scale;
    return background;
}
} // namespace

Json locationToJson(const Location& location)
{
    auto json = Json::object();
    writeLocationBands(json, soundLevels, location.soundPowers);
    locationGain.write(json, location.gainDb);
    writeLocationBands(json, toneGains, location.toneDb);
    if (location.background)
        json.add("background", backgroundToJson(*location.background));
    return json;
}

Location locationFromJson(const JsonField& json)
{
    const auto background = json.find("background");
    return {readLocationBands(json, soundLevels),
            background ? std::optional(backgroundFromJson(*background)) : std::nullopt,
            locationGain.find(json).value_or(0), findLocationBands(json, toneGains)};
}
} // namespace tailfit
