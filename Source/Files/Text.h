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

/** Returns the extension with its dot, such as ".wav". */
std::string lowerCaseExtension(const std::filesystem::path& path);

/** Formats a path for a message, in quotes and on one line. */
std::string inQuotes(const std::filesystem::path& path);

/** Makes the paths that inQuotes() put into a message relative to a folder, if they lie in it. */
std::string withPathsFrom(const std::filesystem::path& folder, std::string message);

/** Replaces control characters with spaces, so that text from a file cannot send escape codes to
    a terminal. */
std::string oneLine(std::string_view text);

/** Replaces invalid UTF-8 with U+FFFD. A result that is too long is cut between characters. */
std::string validUtf8(std::string_view text, size_t maxBytes = std::string::npos);

/** Converts only the ASCII letters A to Z. */
std::string toLowerCase(std::string_view text);

/** Returns text such as "1 channel" or "2 channels". */
std::string counted(size_t count, std::string_view noun);

/** Counts code points. An invalid sequence counts as one. */
size_t numCharactersIn(std::string_view text);

/** Returns a file's text as UTF-8. The file is UTF-8, unless a byte-order mark says UTF-16 or
    UTF-32. Throws Error if it is not what its mark says, or has no such mark and zero bytes
    among its text. */
std::string decodeText(std::string_view bytes);

/** These format a finite number briefly and as valid JSON, such as 0.25 or 1.5e-9. */
std::string withDigits(double value, int significantDigits = 6);
std::string withDecimals(double value, int maxDecimals);

/** These use the fewest digits that restore the number exactly. */
std::string withExactDigits(double value);
std::string withExactDigits(float value);

std::string toBase64(std::string_view bytes);

/** Decodes base64, skipping white space. Returns nothing if the text is invalid. */
std::optional<std::string> fromBase64(std::string_view text);
} // namespace tailfit
