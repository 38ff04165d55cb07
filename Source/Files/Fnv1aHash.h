#pragma once

#include <cstdint>

namespace tailfit
{
/** The 64-bit FNV-1a hash, which is the same on every platform and so may be stored. */
struct Fnv1aHash
{
    uint64_t value = 0xcbf29ce484222325;

    void add(uint32_t word) { value = (value ^ word) * 0x100000001b3; }
};
} // namespace tailfit
