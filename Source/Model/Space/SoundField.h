#pragma once

namespace tailfit
{
/** What is known of the directions that sound arrives from. */
struct SoundField
{
};
} // namespace tailfit
