#pragma once

namespace tailfit
{
/** Where a sentence is shown, which decides whether its advice names a flag or a button. Presets
    and HTML reports are worded as for the command. */
enum class Audience
{
    command,
    window
};
} // namespace tailfit
