#include "Analysis/Report/Markup.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace tailfit
{
namespace
{
std::string withoutTrailingZeros(std::string number)
{
    number.erase(number.find_last_not_of('0') + 1);
    if (number.back() == '.')
        number.pop_back();
    return number;
}
} // namespace

std::string escapeMarkup(std::string_view text)
{
    std::string escaped;
    for (const auto letter : text)
        if (std::string_view("&<>\"'").find(letter) != std::string_view::npos)
            escaped += "&#" + std::to_string(int{letter}) + ";";
        else
            escaped += static_cast<unsigned char>(letter) < ' ' ? ' ' : letter;
    return escaped;
}

std::string fixedText(double value, int decimals)
{
    const auto scaled = std::round(std::abs(value) * std::pow(10, decimals));
    auto digits = std::to_string(static_cast<int64_t>(std::min(1e18, scaled)));
    const auto places = static_cast<size_t>(decimals);
    if (digits.size() <= places)
        digits.insert(0, places + 1 - digits.size(), '0');
    if (places > 0)
        digits.insert(digits.size() - places, 1, '.');
    if (value < 0 && scaled > 0)
        digits.insert(0, 1, '-');
    return digits;
}

std::string tickText(double value)
{
    const auto inThousands = std::abs(value) >= 1000;
    return withoutTrailingZeros(fixedText(inThousands ? value / 1000 : value, 6)) +
           (inThousands ? "k" : "");
}

std::string toBase64(std::string_view bytes)
{
    constexpr std::string_view alphabet =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::string text;
    for (size_t start = 0; start < bytes.size(); start += 3)
    {
        const auto group = bytes.substr(start, 3);
        uint32_t bits = 0;
        for (size_t i = 0; i < group.size(); ++i)
            bits |= uint32_t{static_cast<unsigned char>(group[i])} << (16 - 8 * i);
        for (size_t i = 0; i < 4; ++i)
            text += i <= group.size() ? alphabet[(bits >> (18 - 6 * i)) & 63] : '=';
    }
    return text;
}

void appendMarkupPiece(std::string& text, std::string_view piece)
{
    text += piece;
}

void appendMarkupPiece(std::string& text, double number)
{
    text += withoutTrailingZeros(fixedText(number, 1));
}
} // namespace tailfit
