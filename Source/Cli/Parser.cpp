#include "Cli/Parser.h"

#include "Cli/Console.h"
#include "Cli/UsageText.h"

#include <CLI/CLI.hpp>

#include <algorithm>

namespace tailfit::cli
{
namespace
{
CLI::Option* declareArgument(CLI::App& app, const Argument& argument)
{
    if (argument.isSwitch())
        return app.add_flag(argument.names)->disable_flag_override();

    auto* option = app.add_option(argument.names, CLI::callback_t());
    option->required(argument.presence == Presence::required);
    if (argument.presence == Presence::repeatable)
        option->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
    return option;
}

void parseArgument(const Argument& argument, const CLI::Option& option)
{
    if (option.count() > 1 && argument.presence != Presence::repeatable &&
        !argument.placeholder.empty())
        throw UsageError(option.get_name() + " is given more than once");

    try
    {
        for (const auto& text : option.results())
            argument.parser.parse(text);
    }
    catch (const Error& error)
    {
        throw UsageError(option.get_name() + ": " + error.what());
    }
}

struct DeclaredCommand
{
    Command* command;
    Usage usage;
    CLI::App* app = nullptr;
    std::vector<CLI::Option*> options = {};
};

DeclaredCommand declareCommand(CLI::App& program, Command& command, std::string_view chosenName)
{
    DeclaredCommand declared{&command, command.usage()};
    declared.app = program.add_subcommand(declared.usage.name);

    // Declaring the options of every command would take a hundredth of a fit.
    if (declared.usage.name != chosenName)
        return declared;
    for (const auto& argument : declared.usage.arguments)
        declared.options.push_back(declareArgument(*declared.app, argument));
    return declared;
}

/** The help of the command that was given, or else that of the program. */
std::string helpFor(const std::vector<DeclaredCommand>& commands)
{
    std::vector<Usage> usages;
    for (const auto& command : commands)
    {
        if (command.app->parsed())
            return commandHelp(command.usage);
        usages.push_back(command.usage);
    }
    return programHelp(usages);
}

/** Rewrites "help COMMAND" and American spellings to the forms that are declared. */
void acceptSynonyms(std::vector<std::string>& words)
{
    if (!words.empty() && words.front() == "help")
    {
        words.erase(words.begin());
        words.emplace_back("--help");
    }
    if (!words.empty() && words.front() == "analyze")
        words.front() = "analyse";
}
} // namespace

Command* parseCommandLine(std::vector<std::string> words,
                          std::span<const std::unique_ptr<Command>> commands)
{
    CLI::App program(programSummary, "tailfit");
    program.allow_windows_style_options(false)->require_subcommand(0, 1);
    program.set_version_flag("--version", std::string("tailfit ") + programVersion);

    acceptSynonyms(words);
    const auto first = words.empty() ? "" : words.front();
    std::vector<DeclaredCommand> declared;
    std::string names;
    for (const auto& command : commands)
    {
        declared.push_back(declareCommand(program, *command, first));
        names.append(names.empty() ? "" : ", ").append(declared.back().usage.name);
    }

    const auto chosen = std::find_if(declared.begin(), declared.end(),
                                     [&](const auto& entry) { return entry.usage.name == first; });
    const auto noCommand = (first.empty() ? "no command" : "unknown command '" + first + "'") +
                           ": choose from " + names + ", or see 'tailfit --help'";
    try
    {
        std::reverse(words.begin(), words.end());
        program.parse(words);
    }
    catch (const CLI::CallForVersion& version)
    {
        print(version.what() + std::string("\n"));
        return nullptr;
    }
    catch (const CLI::Success&)
    {
        print(helpFor(declared));
        return nullptr;
    }
    catch (const CLI::ParseError& error)
    {
        throw UsageError(chosen == declared.end()
                             ? noCommand
                             : error.what() + (" (see 'tailfit " + first + " --help')"));
    }
    if (chosen == declared.end())
        throw UsageError(noCommand);

    for (size_t i = 0; i < chosen->options.size(); ++i)
        parseArgument(chosen->usage.arguments[i], *chosen->options[i]);
    return chosen->command;
}
} // namespace tailfit::cli
