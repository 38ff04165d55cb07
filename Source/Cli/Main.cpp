#include "Cli/Console.h"
#include "Cli/Heap.h"
#include "Cli/Interrupt.h"
#include "Cli/Parser.h"
#include "Files/Audio/AudioReader.h"
#include "Files/Text.h"

#include <new>

namespace tailfit::cli
{
namespace
{
constexpr int exitSuccess = 0, exitFailure = 1, exitUsage = 2;

void runCommandLine(std::vector<std::string> words)
{
    const auto commands = makeCommands();
    if (auto* command = parseCommandLine(std::move(words), commands))
        command->run();
}

template <typename Character>
int runProgram(std::span<Character*> arguments) noexcept
{
    tuneHeap();
    claimSharedFfmpeg();
    catchInterrupts();
    try
    {
        std::vector<std::string> words;
        for (size_t i = 1; i < arguments.size(); ++i)
            words.push_back(toUtf8(arguments[i]));
        runCommandLine(std::move(words));
        return exitSuccess;
    }
    catch (const Cancelled&)
    {
        printError("interrupted");
        reraiseInterrupt();
    }
    catch (const UsageError& error)
    {
        printError(error.what());
        return exitUsage;
    }
    catch (const std::bad_alloc&)
    {
        printError("there is not enough memory");
    }
    catch (const std::exception& error)
    {
        printError(error.what());
    }
    return exitFailure;
}
} // namespace
} // namespace tailfit::cli

#ifdef _WIN32
int wmain(int argc, wchar_t* argv[])
#else
int main(int argc, char* argv[])
#endif
{
    return tailfit::cli::runProgram(std::span(argv, static_cast<size_t>(argc)));
}
