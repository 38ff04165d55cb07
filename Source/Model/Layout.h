#pragma once

/* A Layout says what the channels of a response or a bus mean.

       const auto film = Layout(Speakers{{{left, 30}, {centre}, {right, -30}}});
       const auto n3d = Layout(Ambisonics{2, AmbisonicNorm::n3d});
       const auto draw = makeResponse(room, controls, {Layout::surround51});

   The layouts that have names are the rows of LayoutTable.cpp.
*/

#include "Model/BoundedList.h"
#include "Model/Speaker.h"
#include "Model/Vector3.h"

#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace tailfit
{
/** One channel with no direction. */
struct Mono
{
    bool operator==(const Mono&) const = default;
};

/** Each channel feeds one loudspeaker. */
struct Speakers
{
    BoundedList<Speaker, 64> channels;

    /** A speaker's share of a plane wave's power is proportional to exp(panSharpness *
        cos(angle)). A higher value leaks less into the neighbours, and a lower one moves more
        smoothly between speakers that stand far apart. */
    double panSharpness = 20;

    bool operator==(const Speakers&) const = default;
};

/** The four paths from two inputs to two outputs: LL, LR, RL and RR. */
struct TrueStereo
{
    bool operator==(const TrueStereo&) const = default;
};

/** The sum and the difference of a stereo pair. Only files have it: see LayoutConversion.h. */
struct MidSide
{
    bool operator==(const MidSide&) const = default;
};

/** The four cardioids of a tetrahedral microphone: front left up, front right down, back left down
    and back right up. Only files have it. */
struct AFormat
{
    bool operator==(const AFormat&) const = default;
};

enum class AmbisonicNorm
{
    sn3d, // In ACN order, as in AmbiX.
    n3d,  // In ACN order.
    fuma  // W, X, Y and Z, with W 3 dB down. First order only.
};

/** Each channel is one spherical harmonic. */
struct Ambisonics
{
    static constexpr size_t highestOrder = 7;

    constexpr explicit Ambisonics(size_t orderToUse, AmbisonicNorm normToUse = AmbisonicNorm::sn3d)
        : order(orderToUse), norm(normToUse)
    {
        if (order < 1 || order > (norm == AmbisonicNorm::fuma ? 1 : highestOrder))
            throw Error("the Ambisonic order must be from 1 to 7, and 1 for FuMa");
    }

    size_t order;
    AmbisonicNorm norm;

    bool operator==(const Ambisonics&) const = default;
};

/** A first-order microphone. */
struct Sensor
{
    /** In metres from the centre of the array. */
    Vector3 position;

    /** 0 is omnidirectional, 0.5 a cardioid and 1 a figure of eight. */
    double pattern = 0;

    /** The direction of its axis, positive to the left of straight ahead. */
    double azimuthDegrees = 0;

    bool operator==(const Sensor&) const = default;
};

/** Each channel is one microphone of an array. */
struct Sensors
{
    BoundedList<Sensor, 64> channels;

    bool operator==(const Sensors&) const = default;
};

/** The left and the right ear of a head. */
struct Binaural
{
    bool operator==(const Binaural&) const = default;
};

/** Any number of channels, of which nothing is known. */
struct Discrete
{
    bool operator==(const Discrete&) const = default;
};

/** Two layouts are equal if they describe the same channels in the same order. A layout owns no
    memory, so the audio thread may copy and compare it. */
class Layout
{
public:
    using Description = std::variant<Mono, Speakers, TrueStereo, MidSide, AFormat, Ambisonics,
                                     Sensors, Binaural, Discrete>;

    constexpr Layout() = default;
    constexpr explicit Layout(const Description& descriptionToUse) : description(descriptionToUse)
    {
    }

    /** Returns the description if it is of this kind, or else null. */
    template <typename Kind>
    constexpr const Kind* as() const
    {
        return std::get_if<Kind>(&description);
    }

    bool operator==(const Layout&) const = default;

    static const Layout mono, stereo, trueStereo, midSide, lcr, lcrs, quad, surround50, surround51,
        surround71, surround714, ambix1, ambix2, ambix3, fuma, aFormat, binaural, discrete;

    friend size_t numChannelsOf(const Layout& layout);

private:
    Description description;
};

static_assert(std::is_trivially_copyable_v<Layout>);

/** Returns 0 for Layout::discrete. */
size_t numChannelsOf(const Layout& layout);

/** Returns true if audio can have this layout. The others describe only responses or files. */
bool isPlayable(const Layout& layout);

bool isAmbisonic(const Layout& layout);

/** The channel in which an Ambisonic layout stores a harmonic, and its gain relative to SN3D. */
struct HarmonicChannel
{
    size_t channel;
    double gain;
};

/** Treats a layout that is not Ambisonic as AmbiX, so that mono is W. */
HarmonicChannel harmonicChannel(const Layout& layout, size_t acn);

/** Returns the degree of the harmonic with this Ambisonic Channel Number. */
size_t degreeOfHarmonic(size_t acn);

/** These return one item for each channel, or none for a layout of another kind. The result points
    into the layout. */
std::span<const Speaker> speakersOf(const Layout& layout);
std::span<const Sensor> sensorsOf(const Layout& layout);

/** Returns the first channel whose speaker has this role. */
std::optional<size_t> channelWith(SpeakerRole role, const Layout& layout);

bool hasLfe(const Layout& layout);

struct ChannelPair
{
    size_t left = 0, right = 0;

    bool operator==(const ChannelPair&) const = default;
};

/** Returns the channels that play stereo: the left and right speakers or, without those, the
    nearest to their places. For true stereo they are LL and RR, and for other kinds both are 0. */
ChannelPair frontPairOf(const Layout& layout);

/** Returns the speakers that mirror each other, or the two outputs of each true-stereo input. */
std::vector<ChannelPair> mirroredPairsOf(const Layout& layout);

struct NamedLayout
{
    /** The name is used in presets and on the command line, and the label in the editor. */
    std::string_view name, label;
    Layout layout;

    /** Other spellings that parseLayout() accepts. */
    std::array<std::string_view, 3> aliases = {};

    /** The wording inside a sentence, if it differs from the name. */
    std::string_view description = {};
};

/** Where several rows suit a file's number of channels, the first is assumed. */
std::span<const NamedLayout> layoutTable();

/** Returns the spelling that presets and the command line use. Speakers that have no row in the
    table are listed, as in "L,R,LFE", and any other such layout is stored as "discrete". */
std::string layoutName(const Layout& layout);

/** Returns the wording for the editor, such as "B-format (AmbiX)". */
std::string layoutLabel(const Layout& layout);

/** Returns the wording for use in a sentence, such as "true stereo (LL, LR, RL, RR)". */
std::string describeLayout(const Layout& layout);

/** Accepts a layout's name, one of its aliases, or its channels' names with commas between them, in
    upper or lower case. */
std::optional<Layout> parseLayout(std::string_view name);

/** Returns the names of all layouts, separated by commas. */
std::string layoutNames();
} // namespace tailfit
