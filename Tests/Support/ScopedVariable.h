#pragma once

#include <cstdlib>
#include <optional>
#include <string>

namespace tailfit::test
{
/** Sets an environment variable for as long as it lives. It is not for Windows. */
class ScopedVariable
{
public:
    ScopedVariable(const char* variableName, const std::string& value) : name(variableName)
    {
        if (const auto* now = std::getenv(name))
            earlier = now;
        setenv(name, value.c_str(), 1);
    }

    ~ScopedVariable() { earlier ? setenv(name, earlier->c_str(), 1) : unsetenv(name); }

private:
    const char* name;
    std::optional<std::string> earlier;
};
} // namespace tailfit::test
