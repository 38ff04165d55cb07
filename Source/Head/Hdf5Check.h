#pragma once

#include <string_view>

namespace tailfit
{
enum class Hdf5State
{
    whole,
    cutShort,
    damaged
};

/** Checks the structure of an HDF5 file, which libmysofa trusts: one wrong byte there can make it
    crash or never return. Most of that structure has checksums, and the rest must be consistent. */
Hdf5State checkHdf5(std::string_view bytes);
} // namespace tailfit
