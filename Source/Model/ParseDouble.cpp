#include "Model/ParseDouble.h"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <cmath>

namespace tailfit
{
std::optional<double> parseDouble(std::string_view text)
{
    text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
    if (text.starts_with('+') && !text.starts_with("+-"))
        text.remove_prefix(1);

    double value = 0;
    const auto* end = text.data() + text.size();
    const auto [stop, error] = fast_float::from_chars(text.data(), end, value);
    if (error == std::errc::invalid_argument || stop != end || !std::isfinite(value))
        return std::nullopt;
    return value;
}
} // namespace tailfit
