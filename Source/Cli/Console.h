#pragma once

#include "Dsp/Progress.h"

#include <chrono>
#include <span>
#include <string>

namespace tailfit::cli
{
/** A result, to standard output. Throws Error if that cannot take it. */
void print(std::string_view text);

/** One line on standard error, from any thread. It takes the place of a progress bar. */
void printMessage(std::string_view text);
void printError(std::string_view text);
void printRemarks(std::span<const std::string> notes, std::span<const std::string> warnings = {});

/** Shows on standard error, if that is a terminal, for as long as it lives. */
class ProgressBar
{
public:
    ProgressBar() = default;
    ~ProgressBar();
    ProgressBar(const ProgressBar&) = delete;
    ProgressBar& operator=(const ProgressBar&) = delete;

    /** From any thread. Throws Cancelled after Ctrl-C. */
    void show(double fraction, std::string_view stage);

    /** For long work, which then stops at Ctrl-C. */
    Progress progress();

private:
    std::chrono::steady_clock::time_point lastShown = std::chrono::steady_clock::now();
};
} // namespace tailfit::cli
