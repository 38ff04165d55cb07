#pragma once

#include "Training/Rooms.h"
#include "Training/Sources.h"

namespace tailfit::training
{
struct Example
{
    Features features;
    SourceKind kind = SourceKind::speech;

    /** A dry example has no labels. */
    bool isDry = false;

    /** True after an expander, a gate or noise reduction. */
    bool isTreated = false;
    Labels labels = Labels::Zero();
};

/** Records sources in rooms. An example depends only on the seed and its own number. */
class ExampleMaker
{
public:
    explicit ExampleMaker(uint64_t seedToUse);

    /** Returns an example with random colour, noise, edits and treatments. */
    Example makeForTraining(const Sources& sources, uint64_t number) const;

    /** Returns an unchanged clip in a room, 30 dB above pink noise. */
    Example makeForValidation(const Sources& sources, SourceKind kind, uint64_t number) const;

private:
    void addNoise(Samples& samples, size_t which, double power, Chance& chance) const;
    void addAnyNoise(Samples& samples, double power, Chance& chance) const;

    uint64_t seed;
    Chance setUpChance;
    Rooms rooms;

    /** Background noises with a mean power of 1. Those with an even number are pink. */
    std::vector<Samples> noises;
};
} // namespace tailfit::training
