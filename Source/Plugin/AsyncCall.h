#pragma once

#include <juce_events/juce_events.h>

#include <atomic>
#include <functional>
#include <mutex>
#include <utility>

namespace tailfit
{
/** Runs a function on the message thread, once for any number of triggers. Unlike JUCE's
    AsyncUpdater, it may end on another thread: an LV2 host destroys a plugin on a thread of its own
    while JUCE's goes on with its messages. */
class AsyncCall
{
public:
    explicit AsyncCall(std::function<void()> function) { message->function = std::move(function); }
    ~AsyncCall() { stop(); }
    AsyncCall(const AsyncCall&) = delete;
    AsyncCall& operator=(const AsyncCall&) = delete;

    void trigger()
    {
        if (!message->isPosted.exchange(true) && !message->post())
            message->isPosted = false;
    }

    /** Waits for a call that has begun on another thread. No later one runs. */
    void stop()
    {
        const std::lock_guard lock(message->mutex);
        message->isStopped = true;
    }

private:
    /** The queue holds it too, so it may outlive its owner. */
    struct Message : juce::CallbackMessage
    {
        void messageCallback() override
        {
            const std::lock_guard lock(mutex);
            isPosted = false;
            if (!isStopped)
                function();
        }

        std::function<void()> function;
        std::recursive_mutex mutex;
        std::atomic<bool> isPosted{false};
        bool isStopped = false;
    };

    juce::ReferenceCountedObjectPtr<Message> message{new Message};
};
} // namespace tailfit
