#pragma once

#include <string>

namespace tailfit::bench
{
// Each prints a table, and throws Error if an output is wrong.

/** These four return their parts of the line that sums up a quick run. */
std::string compareQuickly();
std::string measureInstancesQuickly();
std::string measureEffectQuickly();
std::string measureDraggingQuickly();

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
void measureOpening();
void measureDragging();

void measureState();
void measureRedraw();
void measureScaling();
} // namespace tailfit::bench
