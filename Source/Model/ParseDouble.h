#pragma once

#include <optional>
#include <string_view>

namespace tailfit
{
/** Reads text such as "-3.19E-4" or " +2", whatever the locale. Returns nothing unless the whole
    text is one finite number. */
std::optional<double> parseDouble(std::string_view text);
} // namespace tailfit
