#include "Files/Preset/SoundFieldJson.h"

#include "Design/Designer.h"
#include "Dsp/Bands.h"
#include "Dsp/Error.h"
#include "Files/Preset/PresetFields.h"

#include <algorithm>

namespace tailfit
{
namespace
{
constexpr size_t mostArrivals = 4096;

/** The members of a design that are plain numbers. checkDesign() knows their ranges. */
constexpr std::array<std::pair<std::string_view, double RoomDesign::*>, 6> designNumberKeys{{
    {"temperature", &RoomDesign::temperatureCelsius},
    {"humidity", &RoomDesign::humidityPercent},
    {"source_pattern", &RoomDesign::sourcePattern},
    {"source_turn", &RoomDesign::sourceTurnDegrees},
    {"diffusion", &RoomDesign::diffusion},
    {"obstruction", &RoomDesign::obstruction},
}};

Json placeToJson(const Vector3& place)
{
    return Json::listOf(std::array{place.x, place.y, place.z},
                        [](double metres) { return Json::exact(metres); });
}

Json arrivalToJson(const Vector3& direction)
{
    return Json::listOf(std::array{direction.x, direction.y, direction.z},
                        [](double part) { return Json::decimals(part, fields::arrivalDecimals); });
}

Vector3 vectorFromJson(const JsonField& json, double largest)
{
    const auto parts = json.numbers(3, 3, -largest, largest);
    return {parts[0], parts[1], parts[2]};
}

Json directionalDecayToJson(const DirectionalDecay& decay)
{
    const auto weight = [](double value)
    { return Json::decimals(value, fields::directionWeightDecimals); };
    return Json::object()
        .add("span", Json::number(decay.spanSeconds))
        .add("level_db", Json::listOf(decay.levelDb, weight))
        .add("decay_db_per_s", Json::listOf(decay.decayDbPerSecond, weight));
}

DirectionFunction directionFunctionFromJson(const JsonField& json, double largest)
{
    DirectionFunction function{};
    std::ranges::copy(json.numbers(function.size(), function.size(), -largest, largest),
                      function.begin());
    return function;
}

Json designToJson(const RoomDesign& design)
{
    auto materials = Json::object();
    for (size_t surface = 0; surface < surfaceNames.size(); ++surface)
        materials.add(surfaceNames[surface], Json::text(design.materials[surface]));

    auto json = Json::tallObject();
    json.add("size", placeToJson(design.size)).add("materials", materials);
    if (design.t60Seconds)
        json.add("t60", Json::exact(*design.t60Seconds));
    if (design.source)
        json.add("source", placeToJson(*design.source));
    if (design.listener)
        json.add("listener", placeToJson(*design.listener));
    json.add("air", Json::boolean(design.airAbsorbs));
    for (const auto& [key, member] : designNumberKeys)
        json.add(key, Json::exact(design.*member));
    return json;
}

RoomDesign designFromJson(const JsonField& json)
{
    constexpr double largest = 1e6;
    RoomDesign design{vectorFromJson(json["size"], largest)};
    if (const auto materials = json.find("materials"))
        for (size_t surface = 0; surface < surfaceNames.size(); ++surface)
            design.materials[surface] =
                materials->textOr(surfaceNames[surface], design.materials[surface]);
    if (const auto t60 = json.find("t60"))
        design.t60Seconds = t60->number(-largest, largest);
    if (const auto source = json.find("source"))
        design.source = vectorFromJson(*source, largest);
    if (const auto listener = json.find("listener"))
        design.listener = vectorFromJson(*listener, largest);
    design.airAbsorbs = json.booleanOr("air", design.airAbsorbs);
    for (const auto& [key, member] : designNumberKeys)
        design.*member = json.numberOr(key, design.*member, -largest, largest);

    try
    {
        checkDesign(design);
    }
    catch (const Error& error)
    {
        json.fail(std::string("is impossible: ") + error.what());
    }
    return design;
}
} // namespace

Json soundFieldToJson(const SoundField& field, const RoomDesign* recipe)
{
    auto json = Json::tallObject();
    if (recipe != nullptr)
        json.add("design", designToJson(*recipe));
    json.addUnlessEmpty("octaves",
                        Json::listOf(field.octaves, directionalDecayToJson, Json::tallList()));
    json.addUnlessEmpty("arrivals", Json::listOf(field.arrivals, arrivalToJson));
    return json;
}

SoundField soundFieldFromJson(const JsonField& json)
{
    SoundField field;
    for (const auto& octave : json.itemsOf("octaves", numOctaves))
        field.octaves.push_back({directionFunctionFromJson(octave["level_db"], 1e4),
                                 directionFunctionFromJson(octave["decay_db_per_s"], 1e6),
                                 octave["span"].number(0, 1e3)});
    for (const auto& arrival : json.itemsOf("arrivals", mostArrivals))
        field.arrivals.push_back(vectorFromJson(arrival, 1));
    if (const auto recipe = recipeFromJson(json))
        field.obstruction = recipe->obstruction;
    return field;
}

std::optional<RoomDesign> recipeFromJson(const JsonField& field)
{
    const auto design = field.find("design");
    return design ? std::optional(designFromJson(*design)) : std::nullopt;
}
} // namespace tailfit
