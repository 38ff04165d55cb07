#pragma once

#include "Dsp/Error.h"

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace tailfit::cli
{
/** The command line itself is wrong. It gives exit status 2, where any other Error gives 1. */
class UsageError : public Error
{
public:
    using Error::Error;
};

/** Stores one argument's text. An Error from it is reported as wrong usage. */
using Take = std::function<void(const std::string&)>;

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

    /** The placeholder in the help. Empty for an operand, and for an option that is a switch. */
    std::string value;
    std::string help;
    Take take;
    Presence presence = Presence::optional;
};

using Arguments = std::vector<Argument>;

struct Usage
{
    std::string name, summary;

    /** Taken in this order, whatever their order on the command line. */
    Arguments arguments;

    /** Ends the help: what else to know, and examples. */
    std::string details;
};

/** A command holds its settings, which the arguments of its usage fill in before it runs. */
class Command
{
public:
    virtual ~Command() = default;
    virtual Usage usage() = 0;
    virtual void run() = 0;
};

std::unique_ptr<Command> makeFitCommand();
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
} // namespace tailfit::cli
