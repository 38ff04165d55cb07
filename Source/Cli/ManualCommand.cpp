#include "Cli/Arguments.h"
#include "Cli/Console.h"
#include "Cli/ControlText.h"

#include <sstream>

namespace tailfit::cli
{
namespace
{
constexpr auto manualIntroduction = R"(.SH NAME
tailfit \- fit, draw and play statistical models of rooms
.SH SYNOPSIS
.B tailfit
.IR COMMAND " [" OPTIONS ]
.br
.B tailfit
.RI [ COMMAND ]
.B \-\-help
.br
.B tailfit \-\-version
.SH DESCRIPTION
)";

constexpr auto manualEnding = R"(.SH EXIT STATUS
0 for success, 1 for a failure and 2 for wrong usage.
.SH ENVIRONMENT
.TP
.B TAILFIT_PRESETS
The folder of your own presets, which
.B tailfit presets \-\-help
names.
.TP
.B TAILFIT_CACHE
The folder in which the fits of your responses are cached.
.SH SEE ALSO
.BR tailfit\-app (1),
and the full manual in
.IR share/doc/tailfit .
)";

/** Escapes one line, so that roff prints it as it is and an example can be copied to a shell. */
std::string roffText(std::string_view text)
{
    std::string escaped = text.starts_with('.') ? "\\&" : "";
    for (const auto character : text)
    {
        if (character == '\\')
            escaped += "\\e";
        else if (character == '-')
            escaped += "\\-";
        else if (character == '\'')
            escaped += "\\(aq";
        else
            escaped += character;
    }
    return escaped;
}

std::string roffBold(std::string_view text)
{
    return "\\fB" + roffText(text) + "\\fR";
}

std::string roffItalic(std::string_view text)
{
    return "\\fI" + roffText(text) + "\\fR";
}

std::string roffListItem(const std::string& tag, std::string_view text)
{
    return ".TP\n" + tag + "\n" + roffText(text) + "\n";
}

/** Such as "-o, --output PATH", or with only the first of the names. */
std::string roffArgument(const Argument& argument, bool withAllNames)
{
    if (argument.isOperand())
        return roffItalic(argument.names);

    std::string text;
    for (const auto& name : splitAtCommas(argument.names))
        if (text.empty() || withAllNames)
            text.append(text.empty() ? "" : ", ").append(roffBold(name));
    return argument.isSwitch() ? text : text + " " + roffItalic(argument.placeholder);
}

std::string roffSynopsis(const Usage& usage)
{
    auto text = roffBold("tailfit " + usage.name);
    auto hasOptions = false;
    for (const auto& argument : usage.arguments)
    {
        if (argument.presence == Presence::required)
            text.append(" ").append(roffArgument(argument, false));
        else if (argument.isOperand())
            text.append(" [").append(roffArgument(argument, false)).append("]");
        else
            hasOptions = true;
    }
    return hasOptions ? text + " [" + roffItalic("OPTIONS") + "]\n" : text + "\n";
}

/** Indented lines are examples or tables, and keep their line breaks. */
std::string roffDetails(const std::string& details)
{
    std::string text = ".PP\n";
    std::istringstream lines(details);
    for (std::string line; std::getline(lines, line);)
    {
        if (line.empty())
            text += ".PP\n";
        else if (line.starts_with(' '))
            text.append(".nf\n").append(roffText(line)).append("\n.fi\n");
        else
            text.append(roffText(line)).append("\n");
    }
    return text;
}

std::string roffCommand(const Usage& usage)
{
    auto text = ".SS " + roffText(usage.name) + "\n" + roffSynopsis(usage) + ".PP\n" +
                roffText(usage.summary) + ".\n";
    for (const auto& argument : usage.arguments)
        text += roffListItem(roffArgument(argument, true), argument.help);
    return text + roffDetails(usage.details);
}

std::string manPage()
{
    auto page = std::string(R"(.TH TAILFIT 1 "" "Tailfit )") + programVersion +
                "\" \"User Commands\"\n.nh\n.ad l\n" + manualIntroduction +
                roffText(programSummary) +
                "\nResults go to standard output, and progress and messages to standard error."
                "\n.SH COMMANDS\n";
    for (const auto& command : makeCommands())
        page += roffCommand(command->usage());

    page += ".SH CONTROLS\nThese are set with " + roffBold("--set") + " " + roffItalic("ID=VALUE") +
            ".\n";
    for (const auto& info : controlTable())
        page +=
            roffListItem(roffBold(info.id) + " " + roffText(describeControlRange(info)), info.help);
    return page + manualEnding;
}

class ManualCommand final : public Command
{
public:
    Usage usage() override
    {
        return {
            "manual", "Print the man page, as roff", {}, "Example:\n  tailfit manual | man -l -"};
    }

    void run() override { print(manPage()); }
};
} // namespace

std::unique_ptr<Command> makeManualCommand()
{
    return std::make_unique<ManualCommand>();
}
} // namespace tailfit::cli
