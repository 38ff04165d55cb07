#pragma once

#include "Space/Spatialise.h"

namespace tailfit
{
/** The gain and position of each sensor of a Pickup. A true-stereo pickup is one stereo array
    that is used once for each source. */
class SensorArray
{
public:
    explicit SensorArray(const Pickup& pickup);

    size_t size() const { return positions.size(); }
    double turnDegrees() const { return pickup.turnDegrees; }

    /** Returns true unless all sensors are at the centre. */
    bool isSpaced() const;

    /** Each speaker reproduces its own sector of directions, so the speakers' tails are
        independent. */
    bool isSpeakers() const { return !speakers.empty(); }

    /** Returns true if every channel is a linear combination of W, X, Y and Z. */
    bool isFirstOrder() const;

    /** Returns each sensor's gain for a plane wave from a direction in room coordinates. */
    std::vector<double> gains(const Vector3& direction) const;

    /** Does the same for a direction that has already been rotated by -turnDegrees(). */
    std::vector<double> gainsInArrayFrame(const Vector3& direction) const;

    /** Returns one sensor's gain for a direction in room coordinates. It must be a microphone. */
    double microphoneGain(size_t sensor, const Vector3& direction) const;

    /** Returns the weights that form a sensor from the first four Ambisonic channels. The array
        must be of first order. */
    std::array<double, 4> weights(size_t sensor, const Layout& ambisonicLayout) const;

    /** Returns a sensor's position relative to the centre of the array. */
    Vector3 position(size_t sensor) const;

    /** Does the same before the rotation by turnDegrees(). */
    Vector3 positionInArrayFrame(size_t sensor) const { return positions[sensor]; }

private:
    struct Microphone
    {
        Vector3 axis;
        double pattern = 0, gain = 1;
        Vector3 axisInRoom = {};
    };

    std::vector<double> speakerGains(const Vector3& direction) const;

    Pickup pickup;
    std::vector<Vector3> positions;

    /** Each speaker's direction, scaled by the sharpness of panning. An LFE has none. */
    std::vector<std::optional<Vector3>> speakers;
    std::vector<Microphone> microphones;
};
} // namespace tailfit
