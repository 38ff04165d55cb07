#pragma once

#include "Cli/DryReader.h"
#include "Cli/Output.h"
#include "Cli/RenderSettings.h"
#include "Player/Setup.h"

namespace tailfit::cli
{
/** A rendered file has this in its tag for software, and in its coding history. */
inline constexpr std::string_view renderSignature = "Tailfit render";

/** Plays one file through a room. It prints nothing, and may run on any thread. */
class RenderJob
{
public:
    /** Opens the file, and chooses the layouts. */
    RenderJob(const RenderSettings& settingsToUse, std::filesystem::path pathOfDry);

    /** The format to write, with the input's metadata. */
    AudioFormat formatFor(const AudioOutput& output);

    /** Hands over the result in blocks, to the end of the tail, and returns its length. Call it
        once. Notes on the room and the controls, which many files share, go to the last function.
     */
    uint64_t play(const std::function<void(const Signal&)>& take, const Progress& progress,
                  const std::function<void(const std::string&)>& onNote = {});

    /** Returns the notes and warnings that have come up since the last call, as lines to print. */
    std::vector<std::string> takeMessages() { return std::exchange(messages, {}); }

private:
    BroadcastChunks metadataFor(const AudioOutput& output, const AudioFormat& format);
    Signal asLfe(Signal block) const;
    api::Player playerFor(const api::Observer& observer) const;

    const RenderSettings& settings;
    std::filesystem::path dryPath;
    std::vector<std::string> messages;
    DryReader dry;
    bool isLfe;
    Setup setup;
};
} // namespace tailfit::cli
