#include "Report/Markup.h"

#include "Files/Text.h"

#include <fmt/format.h>

#include <cmath>

namespace tailfit
{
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
    // Rounding first takes halves away from zero, and adding zero removes the sign of -0.
    const auto scale = std::pow(10, decimals);
    return fmt::format("{:.{}f}", std::round(value * scale) / scale + 0.0, decimals);
}

std::string tickText(double value)
{
    const auto inThousands = std::abs(value) >= 1000;
    return withDecimals(inThousands ? value / 1000 : value, 6) + (inThousands ? "k" : "");
}

void appendMarkupPiece(std::string& text, std::string_view piece)
{
    text += piece;
}

void appendMarkupPiece(std::string& text, double number)
{
    text += withDecimals(number, 1);
}
} // namespace tailfit
