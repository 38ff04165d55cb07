#include "Cli/Console.h"

#include "Cli/Interrupt.h"
#include "Cli/Terminal.h"
#include "Files/Text.h"
#include "Wording/FindingText.h"

#include <algorithm>
#include <cstdio>
#include <mutex>
#include <utility>

namespace tailfit::cli
{
namespace
{
std::mutex consoleMutex;
size_t shownBarLength = 0;

bool hasTerminal()
{
    static const auto isShown = isTerminal(stderr);
    return isShown;
}

/** The caller must hold consoleMutex. */
void eraseBar()
{
    if (shownBarLength > 0)
        writeText(stderr, '\r' + std::string(std::exchange(shownBarLength, 0), ' ') + '\r');
}
} // namespace

void print(std::string_view text)
{
    const std::lock_guard lock(consoleMutex);
    eraseBar();
    if (!writeText(stdout, text))
        throw Error("cannot write to standard output");
}

void printMessage(std::string_view text)
{
    const std::lock_guard lock(consoleMutex);
    eraseBar();
    writeText(stderr, oneLine(text) + '\n');
}

void printError(std::string_view text)
{
    printMessage("tailfit: " + std::string(text));
}

void printFindings(const Findings& findings)
{
    for (const auto& line : findingLines(findings))
        printMessage(line);
}

std::vector<std::string> findingLines(const Findings& findings)
{
    std::vector<std::string> lines;
    for (const auto& note : describe(findings, Severity::note, Audience::command))
        lines.push_back("Note: " + note);
    for (const auto& warning : describe(findings, Severity::warning, Audience::command))
        lines.push_back("Warning: " + warning);
    return lines;
}

std::string findingsParagraph(const Findings& findings)
{
    std::string text;
    for (const auto severity : {Severity::warning, Severity::note})
        for (const auto& sentence : describe(findings, severity, Audience::command))
            text.append(text.empty() ? "" : " ").append(sentence);
    return text;
}

api::Observer observerOf(const Progress& progress)
{
    return {[progress](double fraction, std::string_view stage)
            {
                progress.report(fraction, stage);
                return true;
            }};
}

void printNote(const std::string& sentence)
{
    printMessage("Note: " + sentence);
}

ProgressBar::~ProgressBar()
{
    const std::lock_guard lock(consoleMutex);
    eraseBar();
}

void ProgressBar::show(double fraction, std::string_view stage)
{
    if (isInterrupted())
        throw Cancelled();
    if (!hasTerminal())
        return;

    const std::lock_guard lock(consoleMutex);
    const auto now = std::chrono::steady_clock::now();
    if (now - lastShown < std::chrono::milliseconds(100))
        return;
    lastShown = now;

    constexpr size_t width = 30, longestStage = 38;
    fraction = std::clamp(fraction, 0.0, 1.0);
    auto bar = std::string(static_cast<size_t>(fraction * width), '#');
    bar.resize(width, '.');
    const auto line = "[" + bar + "] " + withDecimals(100 * fraction, 0) + "% " +
                      validUtf8(oneLine(stage), longestStage);
    shownBarLength = std::max(shownBarLength, line.size());
    writeText(stderr, '\r' + line + std::string(shownBarLength - line.size(), ' '));
}

Progress ProgressBar::progress()
{
    return Progress(
        [this](double fraction, std::string_view stage)
        {
            show(fraction, stage);
            return true;
        });
}
} // namespace tailfit::cli
