#pragma once

#include "Editor/Driver.h"
#include "Support/Fixtures.h"

namespace tailfit::test
{
/** What every test of a window needs: JUCE, an empty folder of user presets, and a processor with
    a small room, which is quick to draw. */
struct Bench
{
    static constexpr double rate = 24000;

    Bench();

    /** A file that holds a measurement with the given decay time, over noise. */
    std::filesystem::path writeRoom(const std::string& name, double t60Seconds) const;

    /** The processor's wet response to an impulse, as a bounce renders it. */
    Signal listen();

    const RoomModel& room() const { return *processor.reverb().status().main.model; }
    float control(Control which) const { return processor.controls()[which]; }

    juce::ScopedJuceInitialiser_GUI gui;
    TemporaryFolder folder;
    Processor processor;
};

/** The T30 of a response's first channel in one octave. */
double octaveT30(const Signal& response, double hz);
} // namespace tailfit::test
