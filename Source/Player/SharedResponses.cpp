#include "Player/SharedResponses.h"

#include <mutex>

namespace tailfit
{
namespace
{
class ResponseList
{
public:
    static ResponseList& instance()
    {
        static ResponseList list;
        return list;
    }

    void add(const SharedResponse& response)
    {
        const std::lock_guard lock(mutex);
        std::erase_if(entries, [](const auto& entry) { return entry.expired(); });
        entries.push_back(response);
    }

    template <typename Predicate>
    SharedResponse find(Predicate isWanted)
    {
        std::unique_lock lock(mutex);
        const auto listed = entries;
        lock.unlock();

        for (const auto& entry : listed)
            if (auto response = entry.lock(); response && isWanted(*response))
                return response;
        return nullptr;
    }

private:
    std::mutex mutex;
    std::vector<std::weak_ptr<const PlayedResponse>> entries;
};
} // namespace

SharedResponse findSharedResponse(const ResponseRequest& request, const Setup& setup)
{
    return ResponseList::instance().find(
        [&](const PlayedResponse& other)
        { return other.request == request && other.setup == setup; });
}

SharedResponse findSharedDraw(const ResponseRequest& request)
{
    return ResponseList::instance().find(
        [&](const PlayedResponse& other)
        { return other.request.room == request.room && other.maker.hasDrawFor(request); });
}

SharedResponse shareResponse(PlayedResponse made)
{
    if (auto found = findSharedResponse(made.request, made.setup))
        return found;
    auto response = std::make_shared<const PlayedResponse>(std::move(made));
    ResponseList::instance().add(response);
    return response;
}
} // namespace tailfit
