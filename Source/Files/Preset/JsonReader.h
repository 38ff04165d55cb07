#pragma once

#include "Files/Limits.h"

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tailfit
{
/** One value of a parsed document, with its path. Reading a value that is missing, of the wrong
    type or out of range throws an Error such as "channels[0].bands[3].t60 must be from ...".
    Unknown keys are ignored, and null counts as missing. */
class JsonField
{
public:
    /** Accepts the encodings of decodeText(), comments and trailing commas. The limits on size,
        nesting and number of values are checked before the document is built. */
    static JsonField parse(std::string_view bytes);

    /** operator[] returns a required member, and find() an optional one. */
    JsonField operator[](std::string_view key) const;
    std::optional<JsonField> find(std::string_view key) const;

    /** Returns the elements of a list, whose length must lie in the given range. */
    std::vector<JsonField> items(size_t fewest, size_t most) const;

    /** Returns the elements of a list member, or none if the member is missing. */
    std::vector<JsonField> itemsOf(std::string_view key, size_t most) const;

    double number(double lowest, double highest) const;
    std::vector<double> numbers(size_t fewest, size_t most, double lowest, double highest) const;
    bool boolean() const;
    bool isBoolean() const;
    bool isText() const;
    const std::string& text(size_t maxBytes = limits::longestTextBytes) const;

    /** These read an optional member, and return the fallback if it is missing. */
    double numberOr(std::string_view key, double fallback, double lowest, double highest) const;
    bool booleanOr(std::string_view key, bool fallback) const;
    std::string textOr(std::string_view key, std::string_view fallback = {}) const;

    /** These change a member of an object, for every field that shares the document. Fields inside
        that member must no longer be used. */
    void setText(std::string_view key, std::string_view content);
    void setNumber(std::string_view key, double content);
    void erase(std::string_view key);

    /** Throws an Error whose message is this field's path followed by the complaint. */
    [[noreturn]] void fail(std::string_view complaint) const;

private:
    JsonField(std::shared_ptr<void> parsedValue, std::string pathToValue);
    JsonField child(void* childValue, std::string childPath) const;
    JsonField item(size_t index) const;
    std::string pathOf(std::string_view key) const;
    size_t checkedLength(size_t fewest, size_t most) const;

    // This shares ownership of the document. It is untyped so that its users do not include the
    // JSON library, which is slow to compile.
    std::shared_ptr<void> value;
    std::string path;
};
} // namespace tailfit
