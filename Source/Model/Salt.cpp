#include "Model/Salt.h"

#include "Model/DecayCurve.h"

#include <algorithm>
#include <cmath>
#include <string>

namespace tailfit
{
uint32_t saltOf(const RoomModel& model)
{
    constexpr double saltedReflectionSeconds = 0.1, saltStepSeconds = 0.0002;

    // Times are rounded to steps of 3%. Coarser ones would give more rooms the same salt.
    constexpr double stepsPerOctave = 24;
    std::string steps;
    for (const auto seconds : {decaySecondsAt(model, 250), decaySecondsAt(model, 1000),
                               decaySecondsAt(model, 4000), model.early.mixingSeconds})
        steps += std::to_string(std::lround(stepsPerOctave * std::log2(seconds + 1e-6))) + " ";

    // Designed rooms may share those times, and then differ in where the first reflections fall.
    for (const auto& channel : model.channels)
        for (const auto& reflection : channel.reflections)
            if (reflection.added && reflection.seconds < saltedReflectionSeconds)
                steps += std::to_string(std::lround(reflection.seconds / saltStepSeconds)) + " ";
    return saltOf(steps);
}

uint32_t saltOf(std::string_view name)
{
    // The 32-bit FNV-1a hash.
    uint32_t hash = 2166136261;
    for (const auto letter : name)
        hash = (hash ^ static_cast<unsigned char>(letter)) * 16777619;
    return std::max(hash, uint32_t{1});
}
} // namespace tailfit
