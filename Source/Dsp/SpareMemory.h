#pragma once

#include <cstddef>

namespace tailfit
{
/** Whether the system would give so much more memory now. It touches none. Ask before calling a
    library that would end the program instead, or to leave memory for others. */
bool hasSpareBytes(size_t numBytes);
} // namespace tailfit
