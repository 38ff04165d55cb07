#include "Api/SpaceOptions.h"

#include "Design/Materials.h"
#include "Dsp/Error.h"
#include "Model/ParseDouble.h"

#include <algorithm>
#include <cctype>
#include <vector>

namespace tailfit
{
namespace
{
/** In lower case and without spaces. An empty text has one empty field. */
std::vector<std::string> optionFields(std::string_view text, std::string_view separators)
{
    std::vector<std::string> fields(1);
    for (const auto letter : text)
        if (separators.find(letter) != std::string_view::npos)
            fields.emplace_back();
        else if (letter != ' ')
            fields.back() += static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
    return fields;
}

std::vector<size_t> surfacesCalled(const std::string& name)
{
    if (name == "all")
        return {0, 1, 2, 3, 4, 5};
    if (name == "walls")
        return {2, 3, 4, 5};
    for (size_t surface = 0; surface < surfaceNames.size(); ++surface)
        if (surfaceNames[surface] == name)
            return {surface};
    throw Error("unknown surface \"" + name +
                "\"; choose from floor, ceiling, front, back, left, right, walls, all");
}
} // namespace

Vector3 parseMetres(std::string_view text)
{
    constexpr std::string_view timesSign = "\xc3\x97";
    std::string plain(text);
    for (auto at = plain.find(timesSign); at != std::string::npos; at = plain.find(timesSign))
        plain.replace(at, timesSign.size(), 1, 'x');

    // "10x6,6x3" has a decimal comma, where "10,6.6,3" has none.
    const auto hasCrosses = plain.find_first_of("xX") != std::string::npos;
    auto fields = optionFields(plain, hasCrosses ? "xX" : ",");
    if (fields.back().ends_with('m'))
        fields.back().pop_back();

    std::vector<double> numbers;
    for (auto& field : fields)
    {
        std::replace(field.begin(), field.end(), ',', '.');
        if (const auto number = parseDouble(field))
            numbers.push_back(*number);
    }
    if (fields.size() != 3 || numbers.size() != 3)
        throw Error("\"" + std::string(text) +
                    "\" is not a size or position: give three lengths in metres, such as 10x6.6x3");
    return {numbers[0], numbers[1], numbers[2]};
}

void parseMaterials(std::string_view text, RoomDesign& design)
{
    const auto fields = optionFields(text, ",");
    const auto hasNames = text.find('=') != std::string_view::npos;
    if (!hasNames && fields.size() != 1 && fields.size() != 3 && fields.size() != 6)
    {
        std::for_each(fields.begin(), fields.end(), findMaterial);
        throw Error("give one material, three (floor, ceiling, walls), six (floor, ceiling, front, "
                    "back, left, right), or pairs such as floor=carpet");
    }

    auto materials = design.materials;
    for (size_t i = 0; i < fields.size(); ++i)
    {
        const auto equals = fields[i].find('=');
        std::string surface(hasNames || fields.size() == 1 ? "all"
                            : fields.size() == 3 && i == 2 ? "walls"
                                                           : surfaceNames[i]);
        if (equals != std::string::npos)
            surface = fields[i].substr(0, equals);
        else if (hasNames && i > 0)
            throw Error("say which surface is " + fields[i] + ", as in walls=" + fields[i]);

        const auto& material =
            findMaterial(equals == std::string::npos ? fields[i] : fields[i].substr(equals + 1));
        for (const auto index : surfacesCalled(surface))
            materials[index] = material.id;
    }
    design.materials = materials;
    design.t60Seconds.reset();
}

void parseMics(std::string_view text, Controls& controls)
{
    // Only a pair lists several numbers: any other comma is a decimal one.
    const auto isList = optionFields(text, ":").front() == "pair";
    const auto fields = optionFields(text, isList ? ":," : ":");
    const auto& kind = fields.front();
    const auto names = infoOf(Control::mics).choices;

    auto result = controls;
    if (fields.size() == 1 && std::find(names.begin(), names.end(), kind) != names.end())
        result.assign("mics=" + kind);
    else if ((kind == "spaced" && fields.size() == 2) || (kind == "pair" && fields.size() == 4))
        result.assign("mics=custom")
            .assign("mic_spacing=" + fields[1])
            .assign("mic_angle=" + (kind == "pair" ? fields[2] : "0"))
            .assign("mic_pattern=" + (kind == "pair" ? fields[3] : "0"));
    else
        throw Error("unknown microphones \"" + std::string(text) +
                    "\"; choose room, xy, ortf, blumlein, spaced:METRES, "
                    "pair:METRES,DEGREES,PATTERN, line:COUNT,SPACING, circle:COUNT,RADIUS or "
                    "array:X,Y,Z;...");
    controls = result;
}
} // namespace tailfit
