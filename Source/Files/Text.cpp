#include "Files/Text.h"

#include "Dsp/Error.h"
#include "Files/Bytes.h"

#include <fmt/format.h>
#include <utf8.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <iterator>

namespace tailfit
{
namespace
{
using namespace std::string_view_literals;

constexpr auto base64Digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"sv;

/** Converts UTF-16 or UTF-32 to UTF-8. A last code unit that is incomplete is left out. */
template <typename Unit>
std::string fromCodeUnits(std::string_view bytes, ByteOrder order)
{
    std::basic_string<Unit> units;
    for (size_t at = 0; at + sizeof(Unit) <= bytes.size(); at += sizeof(Unit))
        units += static_cast<Unit>(unpack(bytes.substr(at, sizeof(Unit)), order));

    std::string text;
    try
    {
        if constexpr (sizeof(Unit) == 2)
            utf8::utf16to8(units.begin(), units.end(), std::back_inserter(text));
        else
            utf8::utf32to8(units.begin(), units.end(), std::back_inserter(text));
    }
    catch (const utf8::exception&)
    {
        throw Error(fmt::format("line {} is not valid UTF-{}, which its byte-order mark names",
                                std::ranges::count(text, '\n') + 1, 8 * sizeof(Unit)));
    }
    return text;
}

/** A preset has thousands of short numbers, and integers are several times quicker to write. */
std::string fixedPointText(double value, int decimals)
{
    constexpr std::array scales{1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6};
    const auto count = static_cast<size_t>(decimals);
    const auto scaled = count < scales.size() ? std::abs(value) * scales[count] : HUGE_VAL;

    // Near a tie, the rounding of the product could decide the last digit.
    if (!(scaled < 1e9) || std::abs(scaled - std::floor(scaled) - 0.5) < 1e-6)
        return fmt::format("{:.{}f}", value, decimals);

    auto text = std::to_string(std::llround(scaled));
    if (text.size() <= count)
        text.insert(0, count + 1 - text.size(), '0');
    if (count > 0)
        text.insert(text.size() - count, 1, '.');
    if (std::signbit(value))
        text.insert(0, 1, '-');
    return text;
}

/** Drops the sign of zero, and the plus sign and padding of an exponent. */
std::string shortened(const std::string& number)
{
    if (const auto e = number.find('e'); e != std::string::npos)
        return number.substr(0, e + 1) + std::to_string(std::stoi(number.substr(e + 1)));
    return number == "-0" ? "0" : number;
}
} // namespace

std::string toUtf8(const std::filesystem::path& path)
{
    const auto text = path.u8string();
    return {text.begin(), text.end()};
}

std::filesystem::path pathFromUtf8(std::string_view text)
{
#ifdef _WIN32
    // Windows holds a path as UTF-16, and the conversion would throw for an invalid byte.
    const auto valid = validUtf8(text);
    text = valid;
#endif
    return std::u8string(text.begin(), text.end());
}

std::string lowerCaseExtension(const std::filesystem::path& path)
{
    return toLowerCase(toUtf8(path.extension()));
}

std::string inQuotes(const std::filesystem::path& path)
{
    return "'" + oneLine(toUtf8(path)) + "'";
}

std::string withPathsFrom(const std::filesystem::path& folder, std::string message)
{
    const auto start = "'" + oneLine(toUtf8(folder / ""));
    for (auto at = message.find(start); at != std::string::npos; at = message.find(start, at + 1))
        message.erase(at + 1, start.size() - 1);
    return message;
}

std::string oneLine(std::string_view text)
{
    const auto valid = validUtf8(text);
    std::string line;
    for (auto at = valid.begin(); at != valid.end();)
    {
        const char32_t code = utf8::next(at, valid.end());
        const auto isControl = code < 0x20 || (code >= 0x7f && code < 0xa0);
        utf8::append(isControl ? U' ' : code, std::back_inserter(line));
    }
    return line;
}

std::string validUtf8(std::string_view text, size_t maxBytes)
{
    std::string valid;
    utf8::replace_invalid(text.begin(), text.end(), std::back_inserter(valid));
    if (valid.size() > maxBytes)
    {
        valid.resize(maxBytes);
        valid.erase(utf8::find_invalid(valid.begin(), valid.end()), valid.end());
    }
    return valid;
}

std::string toLowerCase(std::string_view text)
{
    std::string lower(text);
    for (auto& letter : lower)
        if (letter >= 'A' && letter <= 'Z')
            letter = static_cast<char>(letter - 'A' + 'a');
    return lower;
}

std::string counted(size_t count, std::string_view noun)
{
    return std::to_string(count) + " " + std::string(noun) + (count == 1 ? "" : "s");
}

size_t numCharactersIn(std::string_view text)
{
    const auto valid = validUtf8(text);
    return static_cast<size_t>(utf8::distance(valid.begin(), valid.end()));
}

std::string decodeText(std::string_view bytes)
{
    std::string text;
    if (bytes.starts_with("\xff\xfe\0\0"sv))
        text = fromCodeUnits<char32_t>(bytes, ByteOrder::little);
    else if (bytes.starts_with("\0\0\xfe\xff"sv))
        text = fromCodeUnits<char32_t>(bytes, ByteOrder::big);
    else if (bytes.starts_with("\xff\xfe"))
        text = fromCodeUnits<char16_t>(bytes, ByteOrder::little);
    else if (bytes.starts_with("\xfe\xff"))
        text = fromCodeUnits<char16_t>(bytes, ByteOrder::big);
    else if (bytes.substr(0, bytes.find_last_not_of('\0') + 1).find('\0') != std::string_view::npos)
        throw Error("it is not UTF-8 text: if it is UTF-16 or UTF-32 with no byte-order mark, save "
                    "it as UTF-8");
    else
        text = bytes;

    auto start = text.begin();
    while (utf8::starts_with_bom(start, text.end()))
        start += std::size(utf8::bom);
    return {start, text.end()};
}

std::string withDigits(double value, int significantDigits)
{
    return shortened(fmt::format("{:.{}g}", value, significantDigits));
}

std::string withDecimals(double value, int maxDecimals)
{
    auto text = fixedPointText(value, maxDecimals);
    if (maxDecimals > 0)
        text.erase(text.find_last_not_of('0') + 1);
    if (text.ends_with('.'))
        text.pop_back();
    return shortened(text);
}

std::string withExactDigits(double value)
{
    return shortened(fmt::format("{}", value));
}

std::string withExactDigits(float value)
{
    return shortened(fmt::format("{}", value));
}

std::string toBase64(std::string_view bytes)
{
    std::string text;
    for (size_t at = 0; at < bytes.size(); at += 3)
    {
        const auto group = bytes.substr(at, 3);
        const auto bits = unpack(group, ByteOrder::big) << (8 * (3 - group.size()));
        for (size_t i = 0; i < 4; ++i)
            text += i <= group.size() ? base64Digits[bits >> (18 - 6 * i) & 63] : '=';
    }
    return text;
}

std::optional<std::string> fromBase64(std::string_view text)
{
    std::array<int, 256> digits{};
    digits.fill(-1);
    for (size_t digit = 0; digit < base64Digits.size(); ++digit)
        digits[static_cast<unsigned char>(base64Digits[digit])] = static_cast<int>(digit);

    std::string bytes;
    uint32_t bits = 0, numBits = 0;
    for (const auto letter : text.substr(0, text.find_last_not_of("= \t\r\n") + 1))
    {
        if (letter == ' ' || letter == '\t' || letter == '\r' || letter == '\n')
            continue;

        const auto digit = digits[static_cast<unsigned char>(letter)];
        if (digit < 0)
            return std::nullopt;

        bits = (bits << 6 | static_cast<uint32_t>(digit)) & 0xffff;
        numBits += 6;
        if (numBits >= 8)
        {
            numBits -= 8;
            bytes += static_cast<char>(bits >> numBits & 0xff);
        }
    }
    return numBits == 6 ? std::nullopt : std::optional(std::move(bytes));
}
} // namespace tailfit
