#include "Session/SharedRooms.h"

#include "Files/Preset/RoomJson.h"
#include "Files/Preset/RoomText.h"
#include "Files/Text.h"
#include "Head/Head.h"

#include <algorithm>
#include <array>
#include <mutex>

namespace tailfit
{
namespace
{
struct RoomRecord
{
    std::weak_ptr<const Room> object;

    /** By slot. The second is null until it is needed. */
    std::array<SharedText, 2> saved;

    /** The key that gives exactly this room. A room that was not parsed has none, because saving
        may round it, and no session's sound may depend on which others there are. */
    SharedText members = {};
    std::string migration = {};
    const FactoryRoom* factory = nullptr;

    bool has(const RoomKey& key) const
    {
        return members && migration == key.migration && *members == key.members;
    }
};

struct HeadRecord
{
    std::weak_ptr<const Head> object;
    SharedText saved;
};

struct TakeRecord
{
    std::weak_ptr<const Take> object;
    LoadedRoom origin;
};

struct Records
{
    std::mutex mutex;
    std::vector<RoomRecord> rooms;
    std::vector<HeadRecord> heads;
    std::vector<TakeRecord> takes;

    /** One is held during slow work, and chosen by a hash of its input. So the same work waits for
        its result, and most other work does not. */
    std::array<std::mutex, 16> parsing, reading;
};

Records& processRecords()
{
    static Records records;
    return records;
}

/** A scoped lock on the records, which first drops those of objects that are gone. */
class LockedRecords
{
public:
    LockedRecords()
    {
        const auto isUnused = [](const auto& record) { return record.object.expired(); };
        std::erase_if(records.rooms, isUnused);
        std::erase_if(records.heads, isUnused);
        std::erase_if(records.takes, isUnused);
    }

    Records* operator->() const { return &records; }

private:
    Records& records = processRecords();
    std::lock_guard<std::mutex> lock{records.mutex};
};

std::mutex& mutexFor(std::array<std::mutex, 16>& mutexes, uint64_t hash)
{
    return mutexes[hash % mutexes.size()];
}

template <typename Record, typename Matches>
auto findObject(const std::vector<Record>& records, const Matches& matches)
    -> decltype(records.front().object.lock())
{
    for (const auto& record : records)
        if (auto object = matches(record) ? record.object.lock() : nullptr)
            return object;
    return nullptr;
}

template <typename Record, typename Object>
Record* findRecord(std::vector<Record>& records, const std::shared_ptr<const Object>& object)
{
    const auto found = std::ranges::find_if(records, [&](const Record& record)
                                            { return object && record.object.lock() == object; });
    return found == records.end() ? nullptr : &*found;
}

/** Records a room that was parsed, unless another with its key has come meanwhile. */
std::shared_ptr<const Room> addRoom(Room room, const SharedText& saved, const RoomKey& key,
                                    const FactoryRoom* factory)
{
    const auto members = key.members == *saved ? saved : asShared(std::string(key.members));
    const LockedRecords records;
    auto shared = findObject(records->rooms, [&](const auto& record) { return record.has(key); });
    if (!shared)
    {
        shared = std::make_shared<const Room>(std::move(room));
        records->rooms.push_back({shared, {saved, nullptr}, members, key.migration});
    }
    if (factory != nullptr)
        findRecord(records->rooms, shared)->factory = factory;
    return shared;
}

std::shared_ptr<const Room> findRoom(const RoomKey& key, const Scene& playing)
{
    const LockedRecords records;
    for (const auto& room : {playing.main.room, playing.partner.room})
        if (const auto* record = findRecord(records->rooms, room);
            record != nullptr && key.migration.empty() && *record->saved.front() == key.members)
            return room;
    return findObject(records->rooms, [&](const auto& record) { return record.has(key); });
}
} // namespace

std::shared_ptr<const Room> sharedRoomOf(const RoomKey& key, const Scene& playing,
                                         const std::function<JsonField()>& parse)
{
    const std::lock_guard lock(mutexFor(processRecords().parsing, key.members.size()));
    if (auto room = findRoom(key, playing))
        return room;

    const auto json = parse();
    auto room = roomFromJson(json);
    const auto saved = asShared(roomText(room, &json));
    return addRoom(std::move(room), saved, key, nullptr);
}

Scene sharedFactoryScene(const FactoryRoom& factory)
{
    const std::lock_guard lock(mutexFor(processRecords().parsing, factory.text.size()));
    Scene scene{{findObject(LockedRecords()->rooms,
                            [&](const auto& record) { return record.factory == &factory; })}};
    if (!scene.main.room)
    {
        // Its file was rounded by saving, so a project that holds it gives the same room.
        auto room = loadFactoryRoom(factory);
        const auto saved = asShared(roomText(room));
        scene.main.room = addRoom(std::move(room), saved, {*saved, ""}, &factory);
    }
    if (const auto& controls = factoryControls(factory))
    {
        scene.controls = *controls;
        scene.main.preset = PresetSettings{*controls};
    }
    return scene;
}

SharedText sharedTextOf(const std::shared_ptr<const Room>& room, Slot slot)
{
    const auto index = static_cast<size_t>(slot);
    if (const LockedRecords records; const auto* record = findRecord(records->rooms, room))
        if (record->saved[index])
            return record->saved[index];

    auto text = asShared(slot == Slot::main ? roomText(*room)
                                            : indentedAsPartner(*sharedTextOf(room, Slot::main)));
    const LockedRecords records;
    if (auto* record = findRecord(records->rooms, room); record != nullptr && !record->saved[index])
        record->saved[index] = text;
    else if (record == nullptr && slot == Slot::main)
        records->rooms.push_back({room, {text, nullptr}});
    return text;
}

std::shared_ptr<const Head> sharedHead(std::string_view text, const std::string& name,
                                       const std::shared_ptr<const Head>& playing)
{
    if (playing && playing->name == name && *sharedTextOf(playing) == text)
        return playing;

    const auto matches = [&](const HeadRecord& record)
    {
        const auto head = record.object.lock();
        return head && head->name == name && *record.saved == text;
    };
    const std::lock_guard lock(mutexFor(processRecords().parsing, text.size()));
    if (auto head = findObject(LockedRecords()->heads, matches))
        return head;

    auto head = std::make_shared<const Head>(unpackHead(fromBase64(text).value_or(""), name));
    sharedTextOf(head);
    return head;
}

SharedText sharedTextOf(const std::shared_ptr<const Head>& head)
{
    const LockedRecords records;
    if (const auto* record = findRecord(records->heads, head))
        return record->saved;
    records->heads.push_back({head, asShared(toBase64(head->packed))});
    return records->heads.back().saved;
}

bool haveSameOrigin(const LoadedRoom& a, const LoadedRoom& b)
{
    return a.source.files == b.source.files && a.source.layout == b.source.layout &&
           (a.source.files.empty() || a.source.fingerprint == b.source.fingerprint) &&
           a.options.keep == b.options.keep && a.options.method == b.options.method;
}

std::shared_ptr<const Take> findSharedTake(const LoadedRoom& restored)
{
    return findObject(LockedRecords()->takes,
                      [&](const auto& record) { return haveSameOrigin(record.origin, restored); });
}

std::shared_ptr<const Take> sharedTake(const LoadedRoom& restored,
                                       const std::function<std::shared_ptr<const Take>()>& read)
{
    const std::lock_guard lock(mutexFor(processRecords().reading, restored.source.fingerprint));
    if (auto take = findSharedTake(restored))
        return take;

    auto take = read();
    LockedRecords()->takes.push_back(
        {take, {.source = restored.source, .options = restored.options}});
    return take;
}

void forgetUnusedRooms()
{
    const LockedRecords records;
}
} // namespace tailfit
