#pragma once

#include <juce_graphics/juce_graphics.h>

#include <memory>
#include <optional>

namespace tailfit::ui
{
struct Letter
{
    juce::Path outline;
    float advance = 0;
};

/** Returns a letter for a font height of 1. */
Letter letterOf(juce::Typeface& typeface, juce::juce_wchar letter);

/** Finds letters in the installed fonts, for JUCE 7. It reads no font until it is first asked. */
class SystemLetters
{
public:
    SystemLetters();
    ~SystemLetters();

    /** The letter has an em of 1. */
    std::optional<Letter> find(juce::juce_wchar letter);

private:
    struct Fonts;
    std::unique_ptr<Fonts> fonts;
};
} // namespace tailfit::ui
