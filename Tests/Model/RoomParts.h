#pragma once

#include "Model/Room.h"

#include <memory>
#include <stdexcept>

namespace tailfit::test
{
/** Throws if the room plays samples. */
inline const Modelled& modelledOf(const Room& room)
{
    return std::get<Modelled>(room.sound);
}

inline Room roomOf(Modelled sound)
{
    return {{}, std::move(sound)};
}

/** The seed alone then chooses the noise, which so stays the same if the room changes a little. */
inline Room unsalted(Room room)
{
    room.salt = 0;
    return room;
}

inline std::shared_ptr<const Room> sharedRoom(Room room)
{
    return std::make_shared<const Room>(std::move(room));
}

inline bool hasFinding(const Findings& findings, FindingCode code)
{
    return firstFinding(findings, code) != nullptr;
}

inline bool hasWarning(const Findings& findings)
{
    return firstFinding(findings, Severity::warning) != nullptr;
}

/** Returns the first finding with this code, and throws if there is none. */
inline Finding findingIn(const Findings& findings, FindingCode code)
{
    if (const auto* found = firstFinding(findings, code))
        return *found;
    throw std::runtime_error("there is no finding " + std::string(idOf(code)));
}
} // namespace tailfit::test
