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

/** With its dot, such as ".wav". */
std::string lowerCaseExtension(const std::filesystem::path& path);

/** In quotes and on one line, for a message. */
std::string inQuotes(const std::filesystem::path& path);

/** Control characters become spaces, so that text from a file cannot steer a terminal. */
std::string oneLine(std::string_view text);

/** Replaces bytes that are not UTF-8, and cuts between characters if the result is too long. */
std::string validUtf8(std::string_view text, size_t mostBytes = std::string::npos);

/** Changes only A to Z. */
std::string toLowerCase(std::string_view text);

/** "1 channel", "2 channels". */
std::string counted(size_t count, std::string_view noun);

/** Takes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. */
std::string decodeText(std::string_view bytes);

/** Short forms that are also valid JSON, such as 0.25 and 1.5e-9. The value must be finite. */
std::string withDigits(double value, int significantDigits = 6);
std::string withDecimals(double value, int mostDecimals);

std::string toBase64(std::string_view bytes);

/** Skips white space. Empty if the text is not base64. */
std::optional<std::string> fromBase64(std::string_view text);
} // namespace tailfit
