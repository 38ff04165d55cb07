#pragma once

#include <stdexcept>

namespace tailfit
{
/** A failure that the user can act on. The message is one line that names the cause. */
class Error : public std::runtime_error
{
public:
    using std::runtime_error::runtime_error;
};

/** For work whose failure cannot be passed on, such as the report of another failure when memory
    has run out. Returns whether it succeeded. */
template <typename Work>
bool ignoringFailure(const Work& work) noexcept
{
    try
    {
        work();
        return true;
    }
    catch (...)
    {
        return false;
    }
}
} // namespace tailfit
