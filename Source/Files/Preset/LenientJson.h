#pragma once

#include <nlohmann/json_fwd.hpp>

#include <string>
#include <string_view>

namespace tailfit
{
/** Does the work of JsonField::parse(). Throws an Error that says where the text is at fault. */
nlohmann::json parseLenientJson(std::string_view bytes);

/** Returns the start of a key or a text, fit for one line of a message. */
std::string jsonExcerpt(std::string_view text);
} // namespace tailfit
