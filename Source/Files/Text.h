#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace tailfit
{
// All text in Tailfit is UTF-8. Nothing here depends on the locale.

std::string toUtf8(const std::filesystem::path& path);
std::filesystem::path pathFromUtf8(std::string_view text);

/** In quotes and on one line, for a message. */
std::string inQuotes(const std::filesystem::path& path);

/** Control characters become spaces, so that text from a file cannot steer a terminal. */
std::string oneLine(std::string_view text);

/** Changes only A to Z. */
std::string toLowerCase(std::string_view text);

/** Takes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. */
std::string decodeText(std::string_view bytes);

/** Short forms that are also valid JSON, such as 0.25 and 1.5e-9. The value must be finite. */
std::string withDigits(double value, int significantDigits = 6);
std::string withDecimals(double value, int mostDecimals);

std::string toBase64(std::string_view bytes);

/** Skips white space. Empty if the text is not base64. */
std::optional<std::string> fromBase64(std::string_view text);
} // namespace tailfit
