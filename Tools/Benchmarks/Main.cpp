#include "Engine/VectorOps.h"
#include "Sections.h"
#include "Table.h"

#include <hwy/targets.h>

#include <algorithm>
#include <fstream>
#include <iomanip>
#include <iostream>
#include <thread>

namespace tailfit::bench
{
namespace
{
struct Section
{
    std::string_view name, title;
    void (*run)();
};

constexpr std::array sections{
    Section{"effect", "The whole effect: a drawn hall, 3 s, block 64", measureEffect},
    Section{"stereo", "The convolver alone, in stereo", compareStereo},
    Section{"true-stereo", "True stereo", compareTrueStereo},
    Section{"hall", "A drawn hall in stereo", compareOnHall},
    Section{"long", "A minute in stereo at 96 kHz", compareOnLongResponse},
    Section{"live", "In real time: stereo, 10 s, block 64", compareLive},
    Section{"silence", "Silence: stereo, 3 s, block 64", measureSilence},
    Section{"memory", "Memory", measureMemory},
    Section{"instances", "Many instances: stereo, 3 s, block 64", measureInstances},
    Section{"vectors", "Instruction sets: stereo, 3 s, block 64", measureInstructionSets},
    Section{"layouts", "Layouts: 3 s, block 64", measureLayouts},
    Section{"opening", "Opening a project", measureOpening},
    Section{"drag", "Dragging a control in real time: a drawn hall, 3 s, block 64",
            measureDragging},
    Section{"state", "Saving and restoring a project", measureState},
    Section{"redraw", "Redrawing", measureRedraw},
    Section{"scaling", "Ten times the length", measureScaling}};

void printUsage(std::ostream& stream)
{
    stream
        << "Usage: tailfit-bench [--avx2] [--quick | SECTION...]\n\n"
           "Prints Markdown tables, of every section unless some are named. Exits with 1 if any\n"
           "convolver's output is wrong.\n\n"
           "  --avx2       uses no later instruction set\n"
           "  --quick      zita-convolver, 32 instances, the effect and a drag, summed up in a "
           "last line\n";
    for (const auto& section : sections)
        stream << "  " << std::left << std::setw(13) << section.name << section.title << '\n';
}

std::string describeMachine()
{
    std::string processor = "an unknown processor";
    std::ifstream info("/proc/cpuinfo");
    for (std::string line; std::getline(info, line);)
        if (line.starts_with("model name") && line.find(": ") != std::string::npos)
            processor = line.substr(line.find(": ") + 2);

    return "Measured on " + processor + " with " +
           std::to_string(std::thread::hardware_concurrency()) + " threads, using " +
           engine::vectorOps().instructionSet + ", built by compiler version " __VERSION__ ".";
}

int runBenchmark(std::vector<std::string_view> arguments)
{
    // Highway gives better instruction sets lower bits.
    if (std::erase(arguments, "--avx2") > 0)
        hwy::DisableTargets(HWY_AVX2 - 1);

    const auto isOnly = [&](std::string_view flag) { return arguments == std::vector{flag}; };
    if (isOnly("--help") || isOnly("-h"))
    {
        printUsage(std::cout);
        return 0;
    }
    if (isOnly("--quick"))
    {
        std::cout << describeMachine() << '\n';
        auto summary = compareQuickly();
        summary += ' ' + measureInstancesQuickly();
        summary += ' ' + measureEffectQuickly();
        summary += ' ' + measureDraggingQuickly();
        printParagraph(summary);
        return 0;
    }

    for (const auto name : arguments)
        if (std::ranges::count(sections, name, &Section::name) == 0)
        {
            std::cerr << "tailfit-bench: there is no section named " << name << "\n\n";
            printUsage(std::cerr);
            return 2;
        }

    std::cout << describeMachine() << '\n';
    for (const auto& section : sections)
        if (arguments.empty() || std::ranges::count(arguments, section.name) > 0)
        {
            printParagraph("### " + std::string(section.title));
            section.run();
        }
    return 0;
}
} // namespace
} // namespace tailfit::bench

int main(int argc, char* argv[])
{
    try
    {
        return tailfit::bench::runBenchmark({argv + 1, argv + argc});
    }
    catch (const std::exception& error)
    {
        std::cerr << "tailfit-bench: " << error.what() << '\n';
        return 1;
    }
}
