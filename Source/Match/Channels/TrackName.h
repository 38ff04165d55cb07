#pragma once

#include "Files/Text.h"

#include <algorithm>
#include <array>
#include <span>
#include <vector>

namespace tailfit
{
/** What a track's name says of its microphone. */
class TrackName
{
public:
    explicit TrackName(std::string_view name) : text(toLowerCase(name))
    {
        // Digits and punctuation part the words. Bytes beyond ASCII belong to letters.
        auto isInWord = false;
        for (const auto c : text)
        {
            const auto isLetter = (c >= 'a' && c <= 'z') || static_cast<unsigned char>(c) > 127;
            if (isLetter && !isInWord)
                words.emplace_back();
            if (isLetter)
                words.back() += c;
            isInWord = isLetter;
        }
    }

    /** Says whether it is a word for a boom, or a microphone that is usual on one. */
    bool isBoom() const
    {
        constexpr auto booms = std::to_array<std::string_view>(
            {"boom", "booml", "boomr", "boommic", "bm", "shotgun", "perche", "angel", "tonangel",
             "pertiga", "pértiga", "jirafa", "giraffa", "mkh", "cmit", "minicmit"});
        constexpr auto others = std::to_array<std::string_view>({"mix", "op", "talkback", "lav"});
        return hasWordOf(booms) && !hasWordOf(others);
    }

    /** Says whether the two may be the sides of a stereo pair. */
    bool mayPairWith(const TrackName& other) const
    {
        return text == other.text || (isDefault() && other.isDefault()) || isLeftOf(other) ||
               other.isLeftOf(*this);
    }

private:
    bool hasWordOf(std::span<const std::string_view> list) const
    {
        return std::ranges::find_first_of(words, list) != words.end();
    }

    /** A recorder's own names, such as "Tr1" and "Input 2", say nothing. */
    bool isDefault() const
    {
        constexpr auto defaults = std::to_array<std::string_view>(
            {"track", "trk", "tr", "channel", "chan", "ch", "input", "in", "mic", "audio", "a"});
        return words.empty() || (words.size() == 1 && hasWordOf(defaults));
    }

    bool isLeftOf(const TrackName& other) const
    {
        constexpr auto sides =
            std::to_array<std::pair<std::string_view, std::string_view>>({{"l", "r"},
                                                                          {"left", "right"},
                                                                          {"links", "rechts"},
                                                                          {"g", "d"},
                                                                          {"gauche", "droite"},
                                                                          {"x", "y"}});
        for (const auto& [left, right] : sides)
            for (auto at = text.find(left); at != std::string::npos; at = text.find(left, at + 1))
                if (std::string(text).replace(at, left.size(), right) == other.text)
                    return true;
        return false;
    }

    std::string text;
    std::vector<std::string> words;
};
} // namespace tailfit
