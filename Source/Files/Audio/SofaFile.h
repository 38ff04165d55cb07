#pragma once

#include "Files/Audio/ReadMeasurement.h"
#include "Head/Head.h"

#include <memory>

namespace tailfit
{
/** Judges by the first bytes or else by the name, so that a damaged file counts too. */
bool isSofaFile(const std::filesystem::path& path);

/** Reads a head for ResponseRequest::head. Throws Error if the file is damaged, too large, or holds
    a room.

        request.head = readHead("subject_003.sofa");
        request.target.layout = Layout::binaural;
*/
std::shared_ptr<const Head> readHead(const std::filesystem::path& path);

/** The same, but it returns null for a room, which readMeasurement() reads. */
std::shared_ptr<const Head> readHeadUnlessRoom(const std::filesystem::path& path);

/** The part of readMeasurement() that reads one measurement of a room. Its layout is binaural if
    the receivers are a head's, and else discrete. Throws Error for a head. */
Measurement readSofaRoom(const std::filesystem::path& path, const ReadOptions& options);
} // namespace tailfit
