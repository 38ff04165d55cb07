#pragma once

#include <string>

namespace tailfit::bench
{
// Each prints a table, and throws Error if an output is wrong.

/** Returns the line that sums it up. */
std::string compareQuickly();
void compareStereo();
void compareTrueStereo();
void compareOnHall();
void compareOnLongResponse();
void compareLive();

void measureSilence();
void measureMemory();
void measureInstances();
void measureInstructionSets();
void measureLayouts();

void measureEffect();
void measureDragging();

void measureRedraw();
void measureScaling();
} // namespace tailfit::bench
