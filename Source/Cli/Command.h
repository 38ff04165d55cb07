#pragma once

// A subcommand of `tailfit` declares its arguments once. Parsing, --help, the man page and shell
// completion are all made from that declaration:
//
//     Usage usage() override
//     {
//         return {"sweep", "Write a sweep", {{"--level", "DB", "Its peak", into(db, -60, 0)}}};
//     }
//
// To add one, derive from Command and list it in makeCommands().

#include "Api/Handles.h"

#include <concepts>
#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace tailfit::cli
{
using api::UsageError;

/** Converts and stores an argument's text, and says what shell completion should offer for it. */
struct ValueParser
{
    template <std::invocable<const std::string&> Function>
    ValueParser(Function function, std::vector<std::string> words = {}, bool isPath = false)
        : parse(std::move(function)), suggestions(std::move(words)), acceptsPath(isPath)
    {
    }

    /** An Error from it is reported as wrong usage. */
    std::function<void(const std::string&)> parse;

    /** Words that need no quoting in a shell. One that ends in '=' is only the start of a value. */
    std::vector<std::string> suggestions;
    bool acceptsPath;
};

enum class Presence
{
    optional,
    required,
    repeatable
};

struct Argument
{
    /** "-o,--output" for an option, and "IN" for an operand. */
    std::string names;

    /** Stands for the value in the help. Empty for an operand, and for an option that is a switch.
     */
    std::string placeholder;
    std::string help;
    ValueParser parser;
    Presence presence = Presence::optional;

    bool isOperand() const { return !names.starts_with('-'); }
    bool isSwitch() const { return !isOperand() && placeholder.empty(); }
};

using Arguments = std::vector<Argument>;

struct Usage
{
    std::string name, summary;

    /** Parsed in this order, whatever their order on the command line. */
    Arguments arguments;

    /** Notes and examples that end the help. The man page keeps indented lines as they are. */
    std::string details;

    /** Details that depend on the machine, and so are left out of the man page. */
    std::string localDetails = {};
};

/** The parsers in usage() write to the command's members, which run() then reads. */
class Command
{
public:
    virtual ~Command() = default;
    virtual Usage usage() = 0;
    virtual void run() = 0;
};

/** Every command, in the order of the help. */
std::vector<std::unique_ptr<Command>> makeCommands();

/** What the program does, in one sentence, and its version. */
extern const char* const programSummary;
extern const char* const programVersion;

std::unique_ptr<Command> makeFitCommand();
std::unique_ptr<Command> makeMatchCommand();
std::unique_ptr<Command> makeDrawCommand();
std::unique_ptr<Command> makeRenderCommand();
std::unique_ptr<Command> makeAnalyseCommand();
std::unique_ptr<Command> makeDesignCommand();
std::unique_ptr<Command> makeSweepCommand();
std::unique_ptr<Command> makeDeconvolveCommand();
std::unique_ptr<Command> makePresetsCommand();
std::unique_ptr<Command> makeControlsCommand();
std::unique_ptr<Command> makeArmaCommand();
std::unique_ptr<Command> makeDemoCommand();
std::unique_ptr<Command> makeManualCommand();
std::unique_ptr<Command> makeCompletionCommand();
} // namespace tailfit::cli
