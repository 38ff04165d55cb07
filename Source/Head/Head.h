#pragma once

/* The Head layer reads SOFA files, and turns a set of head-related impulse responses into the
   filters that put a sound in a direction. docs/internals/binaural.md has the method.

       const auto head = makeHead(parseSofa(bytes), "Subject 3");   // Or builtInHead().
       const Signal ears = HeadFilters(head, 48000).towards(directionAt(30));
*/

#include "Model/Vector3.h"

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace tailfit
{
struct Sofa;

/** A head's responses last this long, and sound would reach its centre this long after their start.
    Longer ones hold more of the shoulders, and make a project larger. */
inline constexpr double headSeconds = 0.007, headLeadSeconds = 0.00075;

/** A head's spectra have bins this far apart, at every sample rate. */
inline constexpr double headBinHz = 25;

inline constexpr size_t mostHeadDirections = 600;

/** The real part of the ears' coherence in a diffuse field, by octave. */
inline constexpr double lowestCoherenceOctaveHz = 125;
inline constexpr int numCoherenceOctaves = 6;
using OctaveCoherences = std::array<float, numCoherenceOctaves>;

/** Head-related impulse responses, equalised so that a diffuse field has a gain of 1 at every
    frequency. It never changes once it is made. */
struct Head
{
    /** What a diffuse field gives at one frequency. */
    struct Diffuse
    {
        std::array<float, 2> gains{1, 1};

        /** The real part of the ears' coherence. */
        float coherence = 0;
    };

    std::string name;

    /** All the rest in a compact form, from which unpackHead() makes the same head again. It is
        less than 1.5 MB. */
    std::string packed;

    double sampleRate = 0;
    std::vector<Vector3> directions;

    /** By direction, then by ear with the left first, then by time. */
    std::vector<float> taps;

    /** By direction and then by ear, in samples. */
    std::vector<double> onsets;

    /** By bin. */
    std::vector<Diffuse> diffuse;

    /** These are from before the equaliser, which moves the weight within an octave. */
    OctaveCoherences measuredCoherences{};

    size_t numTaps() const { return taps.size() / onsets.size(); }

    std::span<const float> responseAt(size_t direction, size_t ear) const
    {
        return std::span(taps).subspan((2 * direction + ear) * numTaps(), numTaps());
    }
};

/** Throws Error, with a cause that names no file, if the responses are not those of a head. */
Head makeHead(const Sofa& sofa, std::string name);

/** The MIT KEMAR dummy head (Gardner and Martin 1995). The first call takes a moment. */
const Head& builtInHead();

/** The taps are ordered as a Head's, and last headSeconds. */
std::string packHead(double sampleRate, std::span<const Vector3> directions,
                     std::span<const float> taps, const OctaveCoherences& measuredCoherences);

/** Throws Error if the bytes are damaged. */
Head unpackHead(std::string packed, std::string name);

/** The size of a transform whose bins are headBinHz apart. */
size_t headFftSize(double sampleRate);

/** Returns unit vectors that cover the sphere evenly. */
std::vector<Vector3> evenDirections(size_t count);

/** A squared distance between unit vectors, in which left and right count most. Where a head was
    not measured, the nearest response then has the right interaural delay. */
double earDistance(const Vector3& a, const Vector3& b);

/** Returns the share of the sphere that each direction stands for. */
std::vector<double> sphereShares(std::span<const Vector3> directions);

/** Returns the fractional sample at which a response first comes near its peak. */
double onsetOf(std::span<const float> response);
} // namespace tailfit
