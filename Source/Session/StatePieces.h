#pragma once

#include <memory>
#include <string>
#include <vector>

namespace tailfit
{
using SharedText = std::shared_ptr<const std::string>;

inline SharedText asShared(std::string text)
{
    return std::make_shared<const std::string>(std::move(text));
}

/** The bytes of a saved state, as pieces to be written in turn. The large ones, which are the rooms
    and the head, are shared by every state in the process that has them. */
struct StatePieces
{
    std::vector<SharedText> pieces;

    size_t size() const
    {
        size_t numBytes = 0;
        for (const auto& piece : pieces)
            numBytes += piece->size();
        return numBytes;
    }

    std::string joined() const
    {
        std::string bytes;
        bytes.reserve(size());
        for (const auto& piece : pieces)
            bytes += *piece;
        return bytes;
    }
};

using SharedState = std::shared_ptr<const StatePieces>;
} // namespace tailfit
