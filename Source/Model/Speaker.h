#pragma once

namespace tailfit
{
/** What files and hosts call a loudspeaker, in the order of a WAV file's channels. As in WAV, the
    surround pair of quad and 5.1 counts as rear. A speaker that they have no name for is
    `other`. */
enum class SpeakerRole
{
    left,
    right,
    centre,
    lfe,
    rearLeft,
    rearRight,
    leftOfCentre,
    rightOfCentre,
    wideLeft,
    wideRight,
    rearCentre,
    sideLeft,
    sideRight,
    topCentre,
    topFrontLeft,
    topFrontCentre,
    topFrontRight,
    topRearLeft,
    topRearCentre,
    topRearRight,
    topSideLeft,
    topSideRight,
    other
};

/** The side of the listener that a speaker is on. An LFE has none. */
enum class SpeakerSide
{
    left,
    right,
    middle,
    none
};

struct Speaker
{
    SpeakerRole role = SpeakerRole::other;

    /** Azimuth is from -180 to 180, and positive to the left of straight ahead. Elevation is
        positive above the horizon. */
    double azimuthDegrees = 0, elevationDegrees = 0;

    constexpr SpeakerSide side() const
    {
        if (role == SpeakerRole::lfe)
            return SpeakerSide::none;
        if (azimuthDegrees > 0 && azimuthDegrees < 180)
            return SpeakerSide::left;
        return azimuthDegrees < 0 && azimuthDegrees > -180 ? SpeakerSide::right
                                                           : SpeakerSide::middle;
    }

    bool operator==(const Speaker&) const = default;
};

/** The angle to either side of a stereo pair of speakers (ITU-R BS.775). */
inline constexpr double stereoAzimuthDegrees = 30;
} // namespace tailfit
