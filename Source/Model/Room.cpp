#include "Model/Room.h"

#include "Dsp/Overloaded.h"
#include "Model/Salt.h"

namespace tailfit
{
const RoomModel& Room::model() const
{
    return std::visit([](const auto& held) -> const RoomModel& { return held.model; }, sound);
}

const RoomDesign* Room::recipe() const
{
    const auto* designed = std::get_if<Designed>(&origin);
    return designed != nullptr && designed->recipe ? &*designed->recipe : nullptr;
}

Room modelledRoom(std::string name, Modelled sound, Origin origin)
{
    Room room{{std::move(name)}, std::move(sound), std::move(origin)};
    room.salt = saltOf(room.model());
    return room;
}

std::string_view methodName(const Origin& origin)
{
    using Name = std::string_view;
    return std::visit(Overloaded{[](const Authored& authored) -> Name { return authored.method; },
                                 [](const Fitted& fitted) -> Name
                                 { return fitMethodNames.at(static_cast<size_t>(fitted.method)); },
                                 [](const RoomEstimate&) -> Name { return "match"; },
                                 [](const Designed&) -> Name { return "design"; }},
                      origin);
}

std::string_view kindName(const Sound& sound)
{
    if (const auto* sampled = std::get_if<Sampled>(&sound))
        return sampledKindNames.at(static_cast<size_t>(sampled->kind));
    return isFilter(sound) ? "filter" : "room";
}

bool isSpace(const Sound& sound)
{
    return !std::holds_alternative<Sampled>(sound) && !isFilter(sound);
}

bool isFilter(const Sound& sound)
{
    return std::visit(
        Overloaded{[](const Modelled& modelled) { return modelled.kind == ModelledKind::filter; },
                   [](const Extended&) { return false; },
                   [](const Sampled& sampled) { return sampled.kind == SampledKind::filter; }},
        sound);
}

bool playsAsRecorded(const Room& room)
{
    return !std::holds_alternative<Modelled>(room.sound) ||
           firstFinding(room.findings, FindingCode::tooShortToCompare) != nullptr;
}
} // namespace tailfit
