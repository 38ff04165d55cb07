#include "Files/Preset/PresetLabels.h"

#include "Files/Preset/RoomJson.h"
#include "Files/WholeFile.h"

namespace tailfit
{
namespace
{
/** Every control and the usual labels take less than 3 kB. */
constexpr size_t labelBytes = 8192;

/** Returns the object up to the end of its member "info", or nothing if that is not in the text. */
std::optional<std::string> objectThroughInfo(std::string_view text)
{
    int depth = 0;
    auto isInText = false, hasInfo = false;
    for (size_t i = 0; i < text.size(); ++i)
    {
        const auto letter = text[i];
        if (isInText && letter == '\\')
            ++i;
        else if (letter == '"')
        {
            isInText = !isInText;
            hasInfo |= isInText && depth == 1 && text.substr(i).starts_with("\"info\"");
        }
        else if (!isInText && (letter == '{' || letter == '['))
            ++depth;
        else if (!isInText && (letter == '}' || letter == ']') && --depth == 1 && hasInfo)
            return std::string(text.substr(0, i + 1)) + "}";
    }
    return std::nullopt;
}

PresetLabels labelsIn(std::string_view text)
{
    const auto json = JsonField::parse(text);
    const auto info = json.find("info");
    return {info ? infoFromJson(*info) : RoomInfo(), json.find("controls").has_value()};
}
} // namespace

PresetLabels readPresetLabels(const std::filesystem::path& path)
{
    PresetLabels labels;
    const auto start = objectThroughInfo(peekFile(path, labelBytes));
    if (!start || !ignoringFailure([&] { labels = labelsIn(*start); }))
        ignoringFailure([&] { labels = labelsIn(readFile(path, limits::largestPresetBytes)); });
    return labels;
}
} // namespace tailfit
