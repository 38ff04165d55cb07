#include "Editor/Widgets/OtherScripts.h"

#if JUCE_MAJOR_VERSION < 8
#include "Editor/Widgets/SystemLetters.h"

#include <fribidi/fribidi.h>
#endif

#include <algorithm>

namespace tailfit::ui
{
namespace
{
bool isEmbeddedLetter(juce::juce_wchar letter)
{
    constexpr juce::juce_wchar lastCyrillic = 0x52f, firstLatinAdditional = 0x1e00,
                               lastMathsOperator = 0x22ff;
    return letter <= lastCyrillic ||
           (letter >= firstLatinAdditional && letter <= lastMathsOperator);
}

#if JUCE_MAJOR_VERSION < 8
class MergedTypeface : public juce::CustomTypeface
{
public:
    explicit MergedTypeface(Ptr embeddedTypeface) : embedded(std::move(embeddedTypeface))
    {
        setCharacteristics(embedded->getName() + " with system letters", embedded->getStyle(),
                           embedded->getAscent(), ' ');
    }

private:
    /** The size of Inter's em, in a font whose ascent and descent add up to 1. */
    static constexpr float emSize = 0.826f;

    bool loadGlyphIfPossible(juce::juce_wchar letter) override
    {
        // FriBidi leaves a filler where two letters have become one.
        if (letter == FRIBIDI_CHAR_FILL || FRIBIDI_IS_EXPLICIT_OR_BN(fribidi_get_bidi_type(letter)))
        {
            addGlyph(letter, {}, 0);
            return true;
        }

        const auto found = isEmbeddedLetter(letter) ? std::nullopt : system.find(letter);
        auto [outline, advance] = found.value_or(letterOf(*embedded, letter));
        const auto scale = found ? emSize : 1;
        outline.applyTransform(juce::AffineTransform::scale(scale));
        addGlyph(letter, outline, scale * advance);
        return true;
    }

    Ptr embedded;
    SystemLetters system;
};
#endif
} // namespace

bool hasOtherScript(const juce::String& text)
{
    for (const auto letter : text)
        if (!isEmbeddedLetter(letter))
            return true;
    return false;
}

int VisualText::caretAt(int logicalIndex) const
{
    if (places.empty())
        return logicalIndex;
    const auto letter = static_cast<size_t>(std::max(logicalIndex - 1, 0));
    const auto isAfter = logicalIndex > 0;
    return places.at(letter) + (isAfter != isRightToLeft[letter] ? 1 : 0);
}

#if JUCE_MAJOR_VERSION < 8
juce::Typeface::Ptr withSystemLetters(juce::Typeface::Ptr embedded)
{
    return new MergedTypeface(std::move(embedded));
}

VisualText::VisualText(const juce::String& logical, bool isParagraph) : text(logical)
{
    if (!hasOtherScript(logical))
        return;

    std::vector<FriBidiChar> letters;
    for (const auto letter : logical)
        letters.push_back(letter);
    std::vector<FriBidiChar> visual(letters.size());
    std::vector<FriBidiStrIndex> positions(letters.size());
    std::vector<FriBidiLevel> levels(letters.size());
    FriBidiParType direction = isParagraph ? FRIBIDI_PAR_LTR : FRIBIDI_PAR_ON;
    if (fribidi_log2vis(letters.data(), static_cast<FriBidiStrIndex>(letters.size()), &direction,
                        visual.data(), positions.data(), nullptr, levels.data()) <= 1)
        return;

    text.clear();
    for (const auto letter : visual)
        text += static_cast<juce::juce_wchar>(letter);
    places.assign(positions.begin(), positions.end());
    for (const auto level : levels)
        isRightToLeft.push_back(FRIBIDI_LEVEL_IS_RTL(level) != 0);
}
#else
juce::Typeface::Ptr withSystemLetters(juce::Typeface::Ptr embedded)
{
    return embedded;
}

VisualText::VisualText(const juce::String& logical, bool) : text(logical) {}
#endif
} // namespace tailfit::ui
