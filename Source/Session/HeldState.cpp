#include "Session/HeldState.h"

#include "Dsp/SpareMemory.h"
#include "Files/Preset/Migration.h"

namespace tailfit
{
void requireSpareMemory()
{
    // This covers a draw that is then dropped, a new thread, which reserves 72 MB on Linux, and
    // twenty more states of 5 MB. With 192 MB, sixteen instances of a kept 13 s room could not all
    // save.
    constexpr size_t spareBytes = size_t{288} << 20;
    if (!hasSpareBytes(spareBytes))
        throw std::bad_alloc();
}

void HeldState::holdLoaded(SharedState state)
{
    held = std::move(state);
    unread = false;
}

void HeldState::holdUnread(SharedState state, const std::exception& cause)
{
    // The bytes are safe before anything is allocated.
    held = std::move(state);
    unread = true;
    lacksMemory = dynamic_cast<const Error*>(&cause) == nullptr;

    if (dynamic_cast<const NewerFormat*>(&cause) != nullptr)
        why = {
            Message::Kind::warning,
            "This project's settings are from a newer Tailfit, so its room cannot be played here."};
    else if (lacksMemory)
        why = {Message::Kind::error,
               failureSentence("The project's settings could not be loaded", cause)};
    else
        why = {Message::Kind::error, "The project's settings for Tailfit are damaged (" +
                                         std::string(cause.what()) + "), so they were not loaded."};
    why.text += held ? " They are saved back unchanged until you load another room."
                     : " Close the project without saving it.";
}
} // namespace tailfit
