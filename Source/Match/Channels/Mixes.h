#pragma once

#include <vector>

namespace tailfit
{
/** Says for each channel whether it is a sum of two or more of the others, with positive gains. The
    channels must have the same length and rate. */
std::vector<bool> findMixes(const std::vector<std::vector<float>>& channels);
} // namespace tailfit
