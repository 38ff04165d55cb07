#pragma once

#include "Api/tailfit.h"
#include "Dsp/Progress.h"
#include "Model/Finding.h"

#include <chrono>
#include <string>

namespace tailfit::cli
{
/** Writes a result to standard output. Throws Error if the write fails. */
void print(std::string_view text);

/** Each writes whole lines to standard error, after erasing any progress bar. Thread-safe. */
void printMessage(std::string_view text);
void printError(std::string_view text);
void printFindings(const Findings& findings);

/** The lines that printFindings() prints. */
std::vector<std::string> findingLines(const Findings& findings);

/** The warnings and then the notes, as one text for a cell of a table. */
std::string findingsParagraph(const Findings& findings);

void printNote(const std::string& sentence);

/** Passes on a call's progress, and leaves its notes and warnings to the command. */
api::Observer observerOf(const Progress& progress);

/** A progress bar on standard error, if that is a terminal. The destructor erases it. */
class ProgressBar
{
public:
    ProgressBar() = default;
    ~ProgressBar();
    ProgressBar(const ProgressBar&) = delete;
    ProgressBar& operator=(const ProgressBar&) = delete;

    /** Thread-safe. Throws Cancelled after Ctrl-C. */
    void show(double fraction, std::string_view stage);

    /** A callback that updates this bar, and cancels the work at Ctrl-C. */
    Progress progress();

private:
    std::chrono::steady_clock::time_point lastShown = std::chrono::steady_clock::now();
};
} // namespace tailfit::cli
