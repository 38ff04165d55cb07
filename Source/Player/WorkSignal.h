#pragma once

#include "Player/Wakeup.h"

namespace tailfit
{
/** Tells a WorkerPool that one of its jobs has work. */
class WorkSignal
{
public:
    /** Real-time. Several count as one until the job starts, so it must look for all work. */
    void raise()
    {
        if (!raised.exchange(true))
            if (auto* wakeup = target.load())
                wakeup->notify();
    }

    // The rest is for the pool.

    /** Call it once. */
    void connect(std::shared_ptr<Wakeup> wakeup)
    {
        owned = std::move(wakeup);
        target = owned.get();
    }

    bool isRaised() const { return raised; }

    /** An exchange, unlike a store, also makes the writes of every merged caller visible. */
    void lower() { raised.exchange(false); }

private:
    std::shared_ptr<Wakeup> owned;
    std::atomic<Wakeup*> target = nullptr;
    std::atomic<bool> raised = false;
};
} // namespace tailfit
