#pragma once

#include <string_view>

namespace tailfit
{
enum class Hdf5State
{
    whole,
    cutShort,
    damaged,
    tooLarge
};

/** In all of a file's variables. libmysofa unpacks each one whole, and none past 256 MB. */
inline constexpr uint64_t mostHdf5Numbers = uint64_t{1} << 25;

/** Checks the structure of an HDF5 file, which libmysofa trusts: one wrong byte there can make it
    crash or never return. Most of that structure has checksums, and the rest must be consistent. */
Hdf5State checkHdf5(std::string_view bytes);
} // namespace tailfit
