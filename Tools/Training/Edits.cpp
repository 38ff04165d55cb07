#include "Training/Edits.h"

#include <span>

namespace tailfit::training
{
namespace
{
/** Returns the loudest of a few random places, where a cut does the most harm. */
size_t loudPlace(const Samples& samples, Chance& chance)
{
    constexpr size_t length = 400;
    size_t best = 0;
    auto most = -1.0f;
    for (auto count = chance.between(1, 6); count > 0; --count)
    {
        const auto place = length + chance.below(samples.size() - length);
        if (const auto power = Eigen::VectorXf::Map(&samples[place - length], length).squaredNorm();
            power > most)
        {
            most = power;
            best = place;
        }
    }
    return best;
}

/** Turns a stretch down, with fades. */
void dip(Samples& samples, double seconds, double gain, Chance& chance)
{
    const auto rest = std::span(samples).subspan(loudPlace(samples, chance));
    const auto length = std::min(samplesIn(seconds), samples.size() / 3);
    const auto fade = chance.happens(0.35) ? 1 : matchRate * chance.logUniform(0.001, 0.05);
    for (size_t n = 0; n < std::min(length, rest.size()); ++n)
    {
        const auto depth = std::min(static_cast<double>(std::min(n, length - n)) / fade, 1.0);
        rest[n] *= static_cast<float>(std::lerp(1.0, gain, depth));
    }
}

/** Takes a stretch out. A long digital silence comes to this too, as GapRemover closes it. */
void cutOut(Samples& samples, Chance& chance)
{
    const auto start = loudPlace(samples, chance);
    const auto length = std::min(chance.below(samples.size() / 8), samples.size() - start);
    const auto first = samples.begin() + static_cast<ptrdiff_t>(start);
    samples.erase(first, first + static_cast<ptrdiff_t>(length));
}

/** Adds a sine from a place on, as far as there are samples. */
void addTone(std::span<float> samples, double seconds, double hz, double amplitude)
{
    auto phasor = std::polar(amplitude, 0.0);
    const auto step = std::polar(1.0, twoPi * hz / matchRate);
    for (auto& sample : samples.first(std::min(samples.size(), samplesIn(seconds))))
        sample += static_cast<float>((phasor *= step).imag());
}

/** Adds a pop, a few beeps or line-up tone: before the take, after it or over it. */
void addSignals(Samples& samples, Chance& chance)
{
    const auto rms = std::sqrt(meanPower(samples));
    const auto hz = chance.happens(0.6) ? 1000 : chance.logUniform(300, 3000);
    const auto amplitude = rms * dbToGain(chance.uniform(-8, 20));
    const auto isShort = chance.happens(0.65);
    const auto seconds = isShort ? chance.logUniform(0.015, 0.1) : chance.logUniform(0.1, 3.5);
    if (chance.happens(0.15))
    {
        addTone(std::span(samples).subspan(chance.below(samples.size())), std::min(seconds, 0.6),
                hz, amplitude);
        return;
    }

    const auto before = chance.happens(0.4) ? 0 : chance.uniform(0, 0.7);
    Samples leader(samplesIn(before + seconds + chance.uniform(0, 1.8)) + 1);
    const auto hiss = static_cast<float>(rms * dbToGain(-chance.uniform(28, 75)));
    std::generate(leader.begin(), leader.end(), [&] { return hiss * chance.noise(); });
    const auto period = isShort && chance.happens(0.2) ? samplesIn(0.67) : leader.size();
    for (auto start = samplesIn(before); start < leader.size(); start += period)
        addTone(std::span(leader).subspan(start), seconds, hz, amplitude);

    // A segment of a long file may hold the leader and next to nothing of the take.
    if (leader.size() > samplesIn(2.5) && chance.happens(0.15))
        samples.resize(1 + chance.below(samplesIn(1)));
    samples.insert(chance.happens(0.8) ? samples.begin() : samples.end(), leader.begin(),
                   leader.end());
}
} // namespace

void addEdits(Samples& samples, Chance& chance)
{
    const auto hasSignals = chance.happens(0.33);
    const auto numCuts = chance.happens(0.25) ? chance.between(2, 5) : (hasSignals ? 0 : 1);
    for (auto cut = 0; cut < numCuts; ++cut)
    {
        const auto lot = chance.uniform();
        if (lot < 0.1)
            cutOut(samples, chance);
        else if (lot < 0.45)
            dip(samples, chance.uniform(0.02, 0.25), 0, chance);
        else
        {
            const auto gain = dbToGain(-chance.uniform(15, 60));
            dip(samples, chance.logUniform(0.12, numCuts == 1 ? 2 : 0.8), gain, chance);
        }
    }
    if (hasSignals)
        addSignals(samples, chance);
}
} // namespace tailfit::training
