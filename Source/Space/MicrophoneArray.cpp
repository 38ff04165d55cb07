#include "Space/MicrophoneArray.h"

#include "Dsp/Error.h"
#include "Model/ParseDouble.h"
#include "Space/Directions.h"

#include <algorithm>
#include <cctype>
#include <cmath>

namespace tailfit
{
namespace
{
constexpr size_t mostMicrophones = 64;
constexpr int furthestMicrophoneMetres = 100;

/** In lower case and without white space. An empty text has one empty field. */
std::vector<std::string> arrayFields(std::string_view text, char separator)
{
    std::vector<std::string> fields(1);
    for (const auto letter : text)
        if (const auto code = static_cast<unsigned char>(letter); letter == separator)
            fields.emplace_back();
        else if (std::isspace(code) == 0)
            fields.back() += static_cast<char>(std::tolower(code));
    return fields;
}

/** Returns nothing unless every field is a number. */
std::vector<double> numbersOfList(std::string_view text)
{
    std::vector<double> numbers;
    for (const auto& field : arrayFields(text, ','))
        if (const auto number = parseDouble(field))
            numbers.push_back(*number);
        else
            return {};
    return numbers;
}

void checkMicrophoneCount(double count)
{
    if (!(count >= 1 && count <= mostMicrophones) || count != std::floor(count))
        throw Error("an array needs a whole number of microphones, from 1 to " +
                    std::to_string(mostMicrophones));
}

Layout checkedArray(std::span<const Sensor> sensors)
{
    checkMicrophoneCount(static_cast<double>(sensors.size()));
    for (size_t i = 0; i < sensors.size(); ++i)
    {
        if (!(sensors[i].pattern >= 0 && sensors[i].pattern <= 1))
            throw Error("mic_pattern must be from 0 to 1");
        if (!(lengthOf(sensors[i].position) <= furthestMicrophoneMetres))
            throw Error("microphone " + std::to_string(i + 1) + " is not within " +
                        std::to_string(furthestMicrophoneMetres) +
                        " m of the listener: give positions in metres");
    }
    return Layout(Sensors{{sensors}});
}

Layout parseRegularArray(bool isLine, std::string_view list, double pattern)
{
    const auto numbers = numbersOfList(list);
    if (numbers.size() != 2 || !(numbers[1] > 0))
        throw Error(isLine ? "a line needs a count and a spacing above 0 in metres, such as "
                             "line:4,0.05"
                           : "a circle needs a count and a radius above 0 in metres, such as "
                             "circle:8,0.1");
    const auto count = numbers[0], metres = numbers[1];
    checkMicrophoneCount(count);

    std::vector<Sensor> sensors(static_cast<size_t>(count));
    for (size_t i = 0; i < sensors.size(); ++i)
    {
        const auto index = static_cast<double>(i), azimuth = 360 * index / count;
        sensors[i] = isLine ? Sensor{{0, ((count - 1) / 2 - index) * metres, 0}, pattern}
                            : Sensor{directionAt(azimuth) * metres, pattern, azimuth};
    }
    return checkedArray(sensors);
}

Layout parsePositions(std::string_view list, double pattern)
{
    auto fields = arrayFields(list, ';');
    if (fields.size() > 1 && fields.back().empty())
        fields.pop_back();

    std::vector<Vector3> positions;
    for (const auto& field : fields)
    {
        const auto numbers = numbersOfList(field);
        if (numbers.size() != 3)
            throw Error("microphone " + std::to_string(positions.size() + 1) +
                        " needs three numbers in metres, as in \"array:0,0.1,0;0,-0.1,0\"");
        positions.push_back({numbers[0], numbers[1], numbers[2]});
    }
    return arrayAt(positions, pattern);
}
} // namespace

Layout arrayAt(std::span<const Vector3> positions, double pattern)
{
    std::vector<Sensor> sensors;
    sensors.reserve(positions.size());
    for (const auto& position : positions)
        sensors.push_back({position, pattern});
    return checkedArray(sensors);
}

bool namesArray(std::string_view text)
{
    const auto kind = arrayFields(text, ':').front();
    return kind == "line" || kind == "circle" || kind == "array";
}

Layout parseArray(std::string_view text, double pattern)
{
    auto fields = arrayFields(text, ':');
    if (!namesArray(text) || fields.size() > 2)
        throw Error("give an array as line:COUNT,SPACING, circle:COUNT,RADIUS or "
                    "array:X,Y,Z;X,Y,Z;...");
    fields.resize(2);
    return fields[0] == "array" ? parsePositions(fields[1], pattern)
                                : parseRegularArray(fields[0] == "line", fields[1], pattern);
}
} // namespace tailfit
