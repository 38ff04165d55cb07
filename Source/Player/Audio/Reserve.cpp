#include "Player/Audio/Reserve.h"

#include <algorithm>
#include <vector>

namespace tailfit
{
namespace
{
struct ReserveList
{
    static ReserveList& instance()
    {
        static ReserveList list;
        return list;
    }

    std::mutex mutex;
    std::vector<std::weak_ptr<Reserve>> entries;
};

constinit std::atomic<bool> isAnyReserveLow = false;
} // namespace

Reserve::Claim::Claim(Maker maker, const Format& format)
{
    auto& list = ReserveList::instance();
    const std::lock_guard lock(list.mutex);
    std::erase_if(list.entries, [](const auto& entry) { return entry.expired(); });
    for (const auto& entry : list.entries)
        if (auto listed = entry.lock();
            listed && listed->maker == maker && listed->format == format)
            reserve = std::move(listed);
    if (!reserve)
        list.entries.push_back(reserve = std::make_shared<Reserve>(maker, format));

    ++reserve->numOpenClaims;
    try
    {
        reserve->refill();
    }
    catch (...)
    {
        --reserve->numOpenClaims;
        throw;
    }
}

Reserve::Claim::~Claim()
{
    if (!item)
        --reserve->numOpenClaims;
    reserve->trim();
}

void Reserve::Claim::take()
{
    if (item)
        return;

    for (auto& spare : reserve->spares)
        if (!item)
            item.reset(spare.exchange(nullptr));
    if (item)
        --reserve->numOpenClaims;
    isAnyReserveLow = true;
}

void Reserve::Claim::make()
{
    if (item)
        return;

    item = reserve->maker(reserve->format);
    --reserve->numOpenClaims;
    reserve->trim();
}

bool Reserve::isAnyLow()
{
    return isAnyReserveLow.load(std::memory_order_relaxed);
}

void Reserve::refillAll()
{
    if (!isAnyReserveLow.exchange(false))
        return;

    auto& list = ReserveList::instance();
    const std::lock_guard lock(list.mutex);
    for (const auto& entry : list.entries)
        if (const auto reserve = entry.lock())
        {
            reserve->refill();
            reserve->trim();
        }
}

size_t Reserve::numSpares() const
{
    return static_cast<size_t>(
        std::ranges::count_if(spares, [](const auto& spare) { return spare != nullptr; }));
}

void Reserve::refill()
{
    const std::lock_guard lock(mutex);
    for (auto& spare : spares)
        if (spare == nullptr && numSpares() < numOpenClaims)
            spare = maker(format).release();
}

void Reserve::trim()
{
    const std::lock_guard lock(mutex);
    for (auto& spare : spares)
        if (numSpares() > numOpenClaims)
            std::unique_ptr<Item>(spare.exchange(nullptr)).reset();
}
} // namespace tailfit
