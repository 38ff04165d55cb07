#include "Wording/FindingText.h"

#include "Files/Text.h"
#include "Model/Layout.h"
#include "Model/ResponseShape.h"
#include "Wording/FindingSentences.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace tailfit
{
namespace
{
/** A number of a finding, which takes the formats that FindingSentences.h lists. */
struct Quantity
{
    double value;
};

std::string wholeText(double value)
{
    return withDecimals(std::round(value), 0);
}

std::string quantityText(double value, std::string_view format)
{
    const auto places = format.size() > 1 ? format[1] - '0' : 0;
    switch (format.empty() ? ' ' : format.front())
    {
    case 's':
        return value < 0.995 ? quantityText(value, "m") : quantityText(value, "t");
    case 't':
        return fmt::format("{:.1f} s", std::round(10 * value) / 10);
    case 'm':
        return wholeText(1000 * value) + " ms";
    case 'f':
        return value < 995 ? wholeText(value < 130 ? value : 10 * std::round(value / 10)) + " Hz"
                           : wholeText(value / 1000) + " kHz";
    case 'b':
        return value < 995 ? withDecimals(value, 0) + " Hz"
                           : withDecimals(value / 1000, 1) + " kHz";
    case '%':
        return wholeText(100 * value) + "%";
    case '.':
        return withDecimals(std::abs(value), places);
    case '#':
        return withDigits(std::abs(value), places);
    default:
        return wholeText(value);
    }
}
} // namespace
} // namespace tailfit

template <>
struct fmt::formatter<tailfit::Quantity>
{
    constexpr auto parse(format_parse_context& context)
    {
        const auto end = std::find(context.begin(), context.end(), '}');
        letters = {context.begin(), end};
        return end;
    }

    auto format(tailfit::Quantity quantity, format_context& context) const
    {
        return fmt::format_to(context.out(), "{}", tailfit::quantityText(quantity.value, letters));
    }

    std::string_view letters;
};

namespace tailfit
{
namespace
{
std::string_view shapeText(std::string_view name)
{
    switch (static_cast<ResponseShape>(std::ranges::find(responseShapeNames, name) -
                                       responseShapeNames.begin()))
    {
    case ResponseShape::swell:
        return "This swells, like a reversed reverb";
    case ResponseShape::gate:
        return "This stops while it is still loud, like a gated reverb";
    case ResponseShape::sustained:
        return "This does not die away as a room does";
    case ResponseShape::rhythm:
        return "This is a rhythm of separate echoes";
    case ResponseShape::sparse:
        return "The echoes never merge into a diffuse tail, as in a delay";
    case ResponseShape::resonant:
        return "This rings at separate pitches, like a spring or a comb";
    case ResponseShape::decay:
    case ResponseShape::filter:
        break;
    }
    return "A model would not follow the shape of this response";
}

} // namespace

std::string describe(const Finding& finding, Audience audience)
{
    auto numbers = finding.numbers;
    std::string bands;
    for (const auto hz : numbers)
        bands += (bands.empty() ? "" : ", ") + quantityText(hz, "b");
    numbers.resize(4);

    auto names = finding.names;
    names.resize(std::max<size_t>(names.size(), 1));
    std::string files;
    for (size_t i = 1; i < names.size(); ++i)
        files += (i == 1                  ? "'"
                  : i + 1 == names.size() ? " and '"
                                          : ", '") +
                 oneLine(names[i]) + "'";

    std::string choices;
    for (size_t i = 0; i < names.size(); ++i)
        choices += (i == 0 ? "" : i + 1 == names.size() ? " or " : ", ") + oneLine(names[i]);

    const auto& name = names.front();
    const auto parsed = parseLayout(name);
    const auto layout = parsed ? describeLayout(*parsed) : name;
    const auto file = "'" + oneLine(name) + "'";
    const auto more = numbers[2] > 1 ? ", and " + wholeText(numbers[2] - 1) + " more." : ".";
    const auto channels =
        (numbers[1] > 0 ? "channels " + wholeText(numbers[0]) + " and " + wholeText(numbers[1])
                        : "channel " + wholeText(numbers[0])) +
        (files.empty() ? "" : " (" + files + ")") + " of the " + wholeText(numbers[2]) + " in " +
        (name.empty() ? "the input" : file);
    return fmt::format(fmt::runtime(sentencesOf(finding, audience)), Quantity{numbers[0]},
                       Quantity{numbers[1]}, Quantity{numbers[2]}, Quantity{numbers[3]},
                       fmt::arg("name", name), fmt::arg("file", file), fmt::arg("layout", layout),
                       fmt::arg("shape", shapeText(name)), fmt::arg("files", files),
                       fmt::arg("bands", bands), fmt::arg("more", more),
                       fmt::arg("choices", choices), fmt::arg("channels", channels));
}

std::vector<std::string> describe(const Findings& findings, Severity severity, Audience audience)
{
    std::vector<std::string> sentences;
    for (const auto& finding : findings)
        if (severityOf(finding.code) == severity)
            sentences.push_back(describe(finding, audience));
    return sentences;
}
} // namespace tailfit
