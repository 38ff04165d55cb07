#pragma once

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string_view>

// NOLINTBEGIN(readability-identifier-naming): libFuzzer's names.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size);
extern "C" size_t LLVMFuzzerCustomMutator(uint8_t* data, size_t size, size_t room, unsigned seed);
extern "C" size_t LLVMFuzzerMutate(uint8_t* data, size_t size, size_t room);
// NOLINTEND(readability-identifier-naming)

namespace tailfit::test
{
inline std::string_view fuzzedBytes(const uint8_t* data, size_t size)
{
    return {reinterpret_cast<const char*>(data), size};
}

/** Stops as a crash does, so that libFuzzer keeps the input. */
inline void require(bool holds, const char* promise)
{
    if (holds)
        return;
    std::fprintf(stderr, "Broken promise: %s\n", promise);
    std::abort();
}
} // namespace tailfit::test
