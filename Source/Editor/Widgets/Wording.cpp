#include "Editor/Widgets/Wording.h"

#include "Files/Text.h"

namespace tailfit::ui
{
juce::String fromUtf8(std::string_view text)
{
    return juce::String::fromUTF8(validUtf8(text).c_str());
}

juce::String capitalised(std::string_view text)
{
    const auto string = fromUtf8(text);
    return string.substring(0, 1).toUpperCase() + string.substring(1);
}

juce::String asSentence(std::string_view text)
{
    return capitalised(text) + (text.empty() || text.ends_with('.') ? "" : ".");
}

juce::String numberText(double value, int decimals)
{
    const auto size = std::abs(value);
    const auto digits =
        decimals > 0 ? juce::String(size, decimals) : juce::String(juce::roundToInt(size));
    return value < 0 && digits.containsAnyOf("123456789") ? fromUtf8("−") + digits : digits;
}

juce::String typeset(const juce::String& valueText)
{
    return valueText.replace(" x", fromUtf8("×"))
        .replace(" deg", fromUtf8("°"))
        .replace("-", fromUtf8("−"));
}

juce::String secondsText(double seconds)
{
    if (seconds < 0.095)
        return numberText(1000 * seconds, seconds < 0.01 ? 1 : 0) + " ms";
    return juce::String(seconds, seconds < 10 ? 2 : 1) + " s";
}

juce::String percentText(double share)
{
    return juce::String(juce::roundToInt(100 * share)) + " %";
}

juce::String rateText(double sampleRate)
{
    return juce::String(sampleRate / 1000, 2).trimCharactersAtEnd("0").trimCharactersAtEnd(".") +
           " kHz";
}

juce::String layoutText(Layout layout)
{
    return fromUtf8(layoutLabel(layout));
}

juce::String originText(const Room& room)
{
    if (std::holds_alternative<Designed>(room.origin))
        return "Designed";
    if (room.estimate() != nullptr)
        return "Matched from a recording";
    return "Recorded in " + plainLayoutText(room.model().layout);
}

juce::String plainLayoutText(Layout layout)
{
    if (isAmbisonic(layout))
        return "Ambisonics";
    const auto label = layoutText(layout);
    const auto isWord = label.substring(1, 2).containsOnly("abcdefghijklmnopqrstuvwxyz");
    return isWord ? label.substring(0, 1).toLowerCase() + label.substring(1) : label;
}

juce::String dotted(juce::StringArray parts)
{
    parts.removeEmptyStrings();
    return parts.joinIntoString(fromUtf8("  ·  "));
}
} // namespace tailfit::ui
