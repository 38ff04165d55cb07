#pragma once

#include <array>
#include <string_view>

namespace tailfit
{
/** What the level and the fine structure of a response show it to be. */
enum class ResponseShape
{
    decay,     // It dies away as a room does.
    filter,    // Nearly all its energy comes at once.
    swell,     // It builds up slowly, as a reversed reverb does.
    gate,      // It stops while it is still loud.
    sustained, // It hardly decays.
    rhythm,    // Its level falls and rises again and again.
    sparse,    // Its echoes never merge.
    resonant   // Its tail is a set of separate tones, as in a spring or a comb filter.
};

/** The names in findings, in the order of the enum. */
inline constexpr std::array<std::string_view, 8> responseShapeNames{
    "decay", "filter", "swell", "gate", "sustained", "rhythm", "sparse", "resonant"};
} // namespace tailfit
