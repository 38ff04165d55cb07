#pragma once

#include <filesystem>
#include <string>

namespace tailfit
{
/** Returns one HTML page that holds the README of a docs folder, each page that it links to, and
    their pictures. It knows only the Markdown that those use. Throws Error without the README. */
std::string manualPage(const std::filesystem::path& docs);
} // namespace tailfit
