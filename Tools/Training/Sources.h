#pragma once

#include "Training/Chance.h"

#include <filesystem>
#include <map>
#include <string>

namespace tailfit::training
{
enum class SourceKind
{
    speech,
    drums,
    music
};

/** Makes endless dry sounds from a folder of clips, by changing their pitch, order, pauses and
    dynamics. The start of a clip's name, up to an underscore, is its group:

        speech, drums, music    Recordings
        voice                   Synthesised speech
        hit                     One stroke of a drum
        kit, notes              A rendered score, which is cut into its pieces
*/
class Sources
{
public:
    explicit Sources(const std::filesystem::path& folder);

    Samples draw(SourceKind kind, size_t length, Chance& chance) const;

    /** Returns a recording of that kind as it is, but for its rate. */
    Samples drawUnchanged(SourceKind kind, Chance& chance) const;

    struct Clip
    {
        std::vector<float> samples;

        /** The quiet places where the clip can be cut, which include both ends. */
        std::vector<size_t> gaps;
    };

private:
    const Clip& pick(const std::string& group, Chance& chance) const;

    std::map<std::string, std::vector<Clip>> groups;
};
} // namespace tailfit::training
