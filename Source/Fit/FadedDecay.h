#pragma once

#include "Dsp/CellTable.h"
#include "Fit/Fade.h"
#include "Fit/OctaveLevels.h"

#include <Eigen/Core>

#include <optional>

namespace tailfit
{
/** The posterior of a model in which octave b has the power

        g(t)^2 (S[b](t) + N[b](t)) + F[b]

    The fade g is common to all octaves. Under it lie a smooth decay S and nearly steady noise N.
    The floor F is the dither or rounding that came after the fade. */
class FadedDecay
{
public:
    static constexpr int numOctaveParameters = 7;
    using Octave = Eigen::Matrix<double, numOctaveParameters, 1>;

    struct Estimate
    {
        /** Empty for the hypothesis that there is no fade. */
        std::optional<FadeShape> shape;

        /** The log of the share of the time that the fade takes, and the fraction of that by which
            it ends after the file. */
        Eigen::Vector2d extent = Eigen::Vector2d::Zero();
        std::vector<Octave> octaves;

        /** The negative log-posterior. */
        double cost = 0;
    };

    /** The levels must outlive this. The file ends at the given time after the onset. */
    FadedDecay(const OctaveLevels& measured, double endSeconds);

    /** Climbs to a peak of the posterior from a fade that takes the given share of the time. */
    Estimate fit(std::optional<FadeShape> shape, double share) const;

    /** The estimate must have a shape. Times count from the onset. */
    FileFade fadeOf(const Estimate& estimate) const;

    /** Returns the most, over the octaves, by which undoing the fade leaves a cell's power above
        what it was before, through the floor that is raised with it. */
    double floorExcess(const Estimate& estimate, size_t cell) const;

private:
    struct Equations;

    /** An octave's time, in a unit in which it falls by about 30 dB. */
    struct TimeAxis
    {
        std::vector<double> logTimes, earlyWeights, sharesLeft;
    };

    /** Fills the rows of an octave's powers before the fade, and of the room's fall. */
    void tabulatePowers(const Octave& parameters, size_t octave, CellTable& table) const;

    std::vector<double> powerGains(const Estimate& estimate) const;
    Equations equationsAt(const Estimate& estimate, bool movesFade, CellTable& table) const;
    Estimate refined(Estimate estimate, int mostSteps, bool movesFade) const;

    const OctaveLevels* levels;
    double seconds;
    size_t lateCell = 0;
    std::vector<TimeAxis> axes;
    std::vector<Octave> firstGuess;
};
} // namespace tailfit
