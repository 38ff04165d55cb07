#include "Cli/Shell.h"
#include "Files/FileVariants.h"
#include "Files/WholeFile.h"
#include "Support/Catch.h"

#include <sstream>

namespace tailfit::test
{
namespace
{
using Words = std::vector<std::string>;

/** The commands that `tailfit --help` lists. */
Words commandNames(const Shell& shell)
{
    const auto help = shell.run("--help").output;
    const std::string heading = "Subcommands:\n";
    std::istringstream lines(help.substr(help.find(heading) + heading.size()));
    Words names;
    for (std::string line; std::getline(lines, line) && !line.empty();)
        if (line.size() > 2 && line[2] != ' ')
            names.push_back(line.substr(2, line.find(' ', 2) - 2));
    REQUIRE(names.size() >= 13);
    return names;
}

/** The long options that a command's help declares, without their dashes. */
Words longOptionsOf(const Shell& shell, const std::string& command)
{
    const auto help = shell.run(command + " --help").output;
    CHECK_THAT(help, ContainsSubstring("Usage: tailfit " + command));
    std::istringstream lines(help);
    Words options;
    for (std::string line; std::getline(lines, line);)
    {
        if (!line.starts_with("  -"))
            continue;
        std::istringstream names(line.substr(2, line.find(' ', 2) - 2));
        for (std::string name; std::getline(names, name, ',');)
            if (name.starts_with("--") && name != "--help")
                options.push_back(name.substr(2));
    }
    return options;
}

std::string withRoffHyphens(std::string_view text)
{
    std::string escaped;
    for (const auto character : text)
        escaped += character == '-' ? std::string("\\-") : std::string(1, character);
    return escaped;
}

/** From the first `start` up to the next `end`. */
std::string textBetween(const std::string& text, const std::string& start, const std::string& end)
{
    const auto from = text.find(start);
    REQUIRE(from != std::string::npos);
    return text.substr(from, text.find(end, from + start.size()) - from);
}
} // namespace

TEST_CASE("The manual, the man page and the completions name every command and option")
{
    const Shell shell;
    const auto manual = contentsOf("docs/reference/commands.md"), page = shell.run("manual").output,
               bash = shell.run("completion bash").output, zsh = shell.run("completion zsh").output,
               fish = shell.run("completion fish").output;

    for (const auto& command : commandNames(shell))
    {
        CAPTURE(command);
        CHECK(manual.find("tailfit " + command) != std::string::npos);
        const auto pagePart = textBetween(page, ".SS " + command + "\n", "\n.S"),
                   bashPart = textBetween(bash, " " + command + ":*:-*)", ";;"),
                   zshPart = textBetween(zsh, " " + command + ") _arguments", " ;;"),
                   fishPart = textBetween(fish, "'__tailfit_runs " + command + "'", "\n\n");
        for (const auto& option : longOptionsOf(shell, command))
        {
            CAPTURE(option);
            CHECK(manual.find("--" + option) != std::string::npos);
            CHECK_THAT(pagePart, ContainsSubstring(withRoffHyphens("\\fB--" + option + "\\fR")));
            CHECK_THAT(bashPart, ContainsSubstring("--" + option + " "));
            CHECK_THAT(zshPart, ContainsSubstring("--" + option));
            CHECK_THAT(fishPart, ContainsSubstring(" -l " + option + " "));
        }
    }
    CHECK_THAT(longOptionsOf(shell, "fit"), Catch::Matchers::VectorContains(std::string("jobs")));
}

TEST_CASE("The manual and the man page name every control")
{
    const Shell shell;
    const auto manual = contentsOf("docs/reference/controls.md"), page = shell.run("manual").output;
    for (const auto& control : shell.run("controls --json").json().items(1, 1000))
    {
        const auto id = control["id"].text();
        CAPTURE(id);
        CHECK(manual.find('`' + id + '`') != std::string::npos);
        CHECK(page.find(".TP\n\\fB" + id + "\\fR") != std::string::npos);
    }
}

TEST_CASE("An unknown shell is refused")
{
    Shell().checkRefuses("completion csh", 2, "bash, zsh or fish");
}

#ifdef __linux__
TEST_CASE("The man page names no folder of the machine that made it")
{
    const Shell shell;
    const auto* environment = "TAILFIT_PRESETS=/builder ";
    CHECK_THAT(shell.attempt("presets --help", environment).output, ContainsSubstring("/builder"));
    CHECK(shell.attempt("manual", environment).output == shell.run("manual").output);
}

TEST_CASE("Bash completes commands, options, values and files")
{
    const Shell shell;
    writeFile(shell / "complete.sh", R"(source <("$1" completion bash)
COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
_tailfit
echo -n "${COMPREPLY[*]}")");
    const auto completionsOf = [&](const std::string& words)
    {
        const auto result = shell.attempt(words, "bash complete.sh ");
        CHECK(result.errors.empty());
        return result.output;
    };

    CHECK(completionsOf("de") == "design deconvolve demo");
    CHECK(completionsOf("fit --no") == "--no-partner");
    CHECK(completionsOf("fit --method \"\"") == "subband exact");
    CHECK(completionsOf("fit --method = e") == "exact");
    CHECK(completionsOf("fit --json ro") == "room.wav");
    CHECK(completionsOf("fit --name ro").empty());
    CHECK(completionsOf("draw a --layout true") == "true-stereo");
    CHECK(completionsOf("render a --layout true").empty());
    CHECK(completionsOf("draw a --set til") == "tilt=");
    CHECK(completionsOf("draw a --set low_cut =").empty());
    CHECK(completionsOf("presets st-an") == "st-andrews-church");
    CHECK_THAT(shell.run("presets st-andrews-church").output, ContainsSubstring("St Andrew's"));
}
#endif
} // namespace tailfit::test
