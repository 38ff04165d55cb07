#pragma once

#include "Engine/Convolver.h"

#include <functional>

namespace tailfit::bench
{
/** A response, and how it is to be played. */
struct Job
{
    Signal response;
    Routing routing;
    size_t blockSize = 64;
};

/** Noise that falls 60 dB over its length. */
Job fullBandJob(double seconds, const Routing& routing, size_t blockSize = 64,
                double sampleRate = 48000, uint64_t seed = 1);

/** Anything that a Host can call. */
struct Player
{
    size_t numInputs, numOutputs;
    std::function<void(const float* const* inputs, float* const* outputs, size_t count)> process;
    size_t latency = 0;
};

using PlayerMaker = std::function<Player()>;

std::shared_ptr<Convolver> makeConvolver(const Job& job);
Player playerOf(const std::shared_ptr<Convolver>& convolver, const Routing& routing);
Player tailfitPlayer(const Job& job);

/** One maker for each choice of options that could be the fastest. The job must outlive them. */
std::vector<PlayerMaker> zitaPlayers(const Job& job);

/** For stereo and true stereo, and only where the plugin is built. */
std::vector<PlayerMaker> jucePlayers(const Job& job);
} // namespace tailfit::bench
