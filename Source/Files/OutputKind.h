#pragma once

#include <filesystem>

namespace tailfit
{
/** The kinds of file that Tailfit writes under a name that the user chose. */
enum class OutputKind
{
    audio,
    preset,
    report,
    table
};

enum class FileFormat
{
    unknown,
    wave,
    wave64,
    aiff,
    caf,
    flac,
    preset,
    report,
    table, // The CSV of an analysis.
    plainText,
    other // A well-known format that Tailfit does not write.
};

/** Returns the format that audio gets under this name, which is WAV unless the ending chooses. */
FileFormat audioFormatFor(const std::filesystem::path& path);

/** True if the ending names one of the audio formats that are written. */
bool hasWrittenAudioEnding(const std::filesystem::path& path);

/** Judges a regular file by its content. A preset counts as one even if it is damaged. Throws Error
    if the file cannot be read. */
FileFormat formatOfContent(const std::filesystem::path& path);

/** Throws Error if writing would replace a file of another format, or if the ending names another
    format. An empty file, a pipe and a device may be written, under any other ending or none. */
void checkOutputKind(const std::filesystem::path& path, OutputKind kind);
} // namespace tailfit
