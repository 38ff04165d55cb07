#include "Editor/Widgets/SystemLetters.h"

#if JUCE_LINUX || JUCE_BSD
#include <fontconfig/fontconfig.h>
#include <ft2build.h>
#include FT_FREETYPE_H
#include FT_OUTLINE_H
#endif

#include <map>
#include <string>

namespace tailfit::ui
{
Letter letterOf(juce::Typeface& typeface, juce::juce_wchar letter)
{
    juce::Array<int> glyphs;
    juce::Array<float> offsets;
    typeface.getGlyphPositions(juce::String::charToString(letter), glyphs, offsets);
    Letter found{{}, offsets.getLast()};
    if (!glyphs.isEmpty())
        typeface.getOutlineForGlyph(glyphs[0], found.outline);
    return found;
}

#if JUCE_LINUX || JUCE_BSD
namespace
{
/** Converts an outline in font units, with y upwards as it is there. */
juce::Path pathOfOutline(FT_Outline& outline)
{
    using Vector = const FT_Vector*;
    static constexpr auto at = [](Vector vector)
    { return juce::Point<FT_Pos>(vector->x, vector->y).toFloat(); };
    FT_Outline_Funcs steps{};
    steps.move_to = [](Vector to, void* path)
    {
        static_cast<juce::Path*>(path)->closeSubPath();
        static_cast<juce::Path*>(path)->startNewSubPath(at(to));
        return 0;
    };
    steps.line_to = [](Vector to, void* path)
    {
        static_cast<juce::Path*>(path)->lineTo(at(to));
        return 0;
    };
    steps.conic_to = [](Vector control, Vector to, void* path)
    {
        static_cast<juce::Path*>(path)->quadraticTo(at(control), at(to));
        return 0;
    };
    steps.cubic_to = [](Vector first, Vector second, Vector to, void* path)
    {
        static_cast<juce::Path*>(path)->cubicTo(at(first), at(second), at(to));
        return 0;
    };

    juce::Path path;
    FT_Outline_Decompose(&outline, &steps, &path);
    path.closeSubPath();
    return path;
}
} // namespace

/** JUCE 7 does not list font collections, which is how Chinese, Japanese and Korean come. */
struct SystemLetters::Fonts
{
    Fonts()
    {
        FT_Init_FreeType(&library);
        auto* wanted = FcNameParse(reinterpret_cast<const FcChar8*>("sans-serif:outline=true"));
        FcConfigSubstitute(config, wanted, FcMatchPattern);
        FcDefaultSubstitute(wanted);
        FcResult result{};
        byPreference = FcFontSort(config, wanted, FcTrue, nullptr, &result);
        FcPatternDestroy(wanted);
    }

    ~Fonts()
    {
        if (byPreference != nullptr)
            FcFontSetDestroy(byPreference);
        FcConfigDestroy(config);
        FT_Done_FreeType(library); // This closes the faces too.
    }

    std::optional<Letter> find(juce::juce_wchar letter)
    {
        for (int rank = 0; byPreference != nullptr && rank < byPreference->nfont; ++rank)
        {
            const auto* font = byPreference->fonts[rank];
            FcCharSet* letters = nullptr;
            FcChar8* file = nullptr;
            int index = 0;
            FcPatternGetInteger(font, FC_INDEX, 0, &index);
            if (FcPatternGetCharSet(font, FC_CHARSET, 0, &letters) != FcResultMatch ||
                !FcCharSetHasChar(letters, letter) ||
                FcPatternGetString(font, FC_FILE, 0, &file) != FcResultMatch)
                continue;

            auto& face = faces[rank];
            if ((face == nullptr &&
                 FT_New_Face(library, reinterpret_cast<const char*>(file), index, &face) != 0) ||
                FT_Load_Char(face, letter, FT_LOAD_NO_SCALE) != 0 ||
                face->glyph->format != FT_GLYPH_FORMAT_OUTLINE)
                continue;

            const auto scale = 1 / static_cast<float>(face->units_per_EM);
            Letter found{pathOfOutline(face->glyph->outline),
                         scale * static_cast<float>(face->glyph->metrics.horiAdvance)};
            found.outline.applyTransform(juce::AffineTransform::scale(scale, -scale));
            return found;
        }
        return std::nullopt;
    }

    /** It is ours alone, because the host may be using the default one on another thread. */
    FcConfig* config = FcInitLoadConfigAndFonts();
    FcFontSet* byPreference = nullptr;
    FT_Library library = nullptr;
    std::map<int, FT_Face> faces;
};
#else
/** These fonts come with Windows 10 and later. */
struct SystemLetters::Fonts
{
    static const char* familyFor(juce::juce_wchar letter)
    {
        const auto isIn = [&](juce::juce_wchar first, juce::juce_wchar last)
        { return letter >= first && letter <= last; };
        if (isIn(0x900, 0xdff))
            return "Nirmala UI";
        if (isIn(0xe00, 0xeff))
            return "Leelawadee UI";
        if (isIn(0xac00, 0xd7ff) || isIn(0x1100, 0x11ff))
            return "Malgun Gothic";
        if (isIn(0x2e80, 0x33ff) || isIn(0xff00, 0xffef))
            return "Yu Gothic UI";
        return isIn(0x3400, 0x9fff) ? "Microsoft YaHei UI" : "Segoe UI";
    }

    std::optional<Letter> find(juce::juce_wchar letter)
    {
        auto& typeface = typefaces[familyFor(letter)];
        if (typeface == nullptr)
            typeface = juce::Typeface::createSystemTypefaceFor(
                juce::Font(familyFor(letter), 1, juce::Font::plain));

        auto found = letterOf(*typeface, letter);
        const auto scale = 1 / typeface->getHeightToPointsFactor();
        found.outline.applyTransform(juce::AffineTransform::scale(scale));
        found.advance *= scale;
        return found;
    }

    std::map<std::string, juce::Typeface::Ptr> typefaces;
};
#endif

SystemLetters::SystemLetters() = default;
SystemLetters::~SystemLetters() = default;

std::optional<Letter> SystemLetters::find(juce::juce_wchar letter)
{
    if (fonts == nullptr)
        fonts = std::make_unique<Fonts>();
    return fonts->find(letter);
}
} // namespace tailfit::ui
