#include "Head/Head.h"

#include "Dsp/Error.h"
#include "Dsp/Fft.h"
#include "Dsp/Maths.h"
#include "Space/Directions.h"

#include <complex>

namespace tailfit
{
namespace
{
/** A packed head is a list of 16-bit words, low byte first: half the sample rate, the number of
    directions, the measured coherences, three words for each direction, and the taps. Equalised
   taps stay below 8. */
constexpr double wordsPerUnitOfDirection = 32767, wordsPerUnitOfTap = 4096;
constexpr double wordsPerUnitOfCoherence = 32767;
constexpr size_t firstCoherenceWord = 2,
                 packedHeaderWords = firstCoherenceWord + numCoherenceOctaves;
constexpr double lowestHeadRate = 4000, highestHeadRate = 88200;

/** A squared difference to the side counts this many times one in height or depth. */
constexpr double lateralWeight = 9;

/** The far ear's first sound is weaker than its peak, and a lower level would find noise. */
constexpr double onsetShareOfPeak = 0.2;

void appendWord(std::string& bytes, long value)
{
    const auto word = static_cast<uint16_t>(value);
    bytes += static_cast<char>(word & 0xff);
    bytes += static_cast<char>(word >> 8);
}

uint16_t wordAt(std::string_view bytes, size_t index)
{
    return static_cast<uint16_t>(static_cast<unsigned char>(bytes[2 * index]) |
                                 static_cast<unsigned char>(bytes[2 * index + 1]) << 8);
}

std::vector<Head::Diffuse> diffuseFieldOf(const Head& head)
{
    const RealFft fft(headFftSize(head.sampleRate));
    AlignedVector<float> padded(fft.size());
    std::array ears{AlignedVector<Complex>(fft.numBins()), AlignedVector<Complex>(fft.numBins())};
    std::vector<double> left(fft.numBins(), 1e-12), right = left, product(fft.numBins());

    const auto shares = sphereShares(head.directions);
    for (size_t d = 0; d < shares.size(); ++d)
    {
        for (size_t ear = 0; ear < 2; ++ear)
        {
            std::ranges::copy(head.responseAt(d, ear), padded.begin());
            fft.forward(padded.data(), ears[ear].data());
        }
        for (size_t k = 0; k < product.size(); ++k)
        {
            left[k] += shares[d] * squaredMagnitude(ears[0][k]);
            right[k] += shares[d] * squaredMagnitude(ears[1][k]);
            product[k] += shares[d] * multiply(ears[0][k], std::conj(ears[1][k])).real();
        }
    }

    // The ears keep their balance. Their sum is flat, also where the measurement had no sound.
    std::vector<Head::Diffuse> diffuse(product.size());
    for (size_t k = 0; k < diffuse.size(); ++k)
    {
        const auto mean = (left[k] + right[k]) / 2;
        diffuse[k] = {
            {static_cast<float>(std::sqrt(left[k] / mean)),
             static_cast<float>(std::sqrt(right[k] / mean))},
            static_cast<float>(std::clamp(product[k] / std::sqrt(left[k] * right[k]), -1.0, 1.0))};
    }
    return diffuse;
}
} // namespace

std::string packHead(double sampleRate, std::span<const Vector3> directions,
                     std::span<const float> taps, const OctaveCoherences& measuredCoherences)
{
    std::string bytes;
    appendWord(bytes, std::lround(sampleRate / 2));
    appendWord(bytes, static_cast<long>(directions.size()));
    for (const auto coherence : measuredCoherences)
        appendWord(bytes, std::lround(coherence * wordsPerUnitOfCoherence));
    for (const auto& direction : directions)
        for (const auto component : componentsOf(direction))
            appendWord(bytes, std::lround(component * wordsPerUnitOfDirection));
    for (const auto tap : taps)
        appendWord(bytes, std::lround(std::clamp(tap * wordsPerUnitOfTap, -32767.0, 32767.0)));
    return bytes;
}

Head unpackHead(std::string packed, std::string name)
{
    const auto hasHeader = packed.size() >= 2 * packedHeaderWords;
    const double rate = hasHeader ? 2.0 * wordAt(packed, 0) : 0;
    const size_t count = hasHeader ? wordAt(packed, 1) : 0;
    const auto numWords = packed.size() / 2, firstTap = packedHeaderWords + 3 * count;
    if (rate < lowestHeadRate || rate > highestHeadRate || count == 0 ||
        count > mostHeadDirections || numWords <= firstTap ||
        (numWords - firstTap) % (2 * count) != 0 ||
        (numWords - firstTap) / (2 * count) > toSamples(headSeconds, rate) + 1)
        throw Error("the stored head is damaged");

    Head head{std::move(name), std::move(packed), rate, {}, {}, {}, {}};
    const auto valueAt = [&](size_t index) -> double
    { return static_cast<int16_t>(wordAt(head.packed, index)); };
    for (auto i = firstCoherenceWord; i < packedHeaderWords; ++i)
        head.measuredCoherences[i - firstCoherenceWord] =
            static_cast<float>(valueAt(i) / wordsPerUnitOfCoherence);
    for (auto i = packedHeaderWords; i < firstTap; i += 3)
        head.directions.push_back(directionOf({valueAt(i), valueAt(i + 1), valueAt(i + 2)}));
    for (auto i = firstTap; i < numWords; ++i)
        head.taps.push_back(static_cast<float>(valueAt(i) / wordsPerUnitOfTap));

    head.onsets.resize(2 * count);
    for (size_t i = 0; i < head.onsets.size(); ++i)
        head.onsets[i] = onsetOf(head.responseAt(i / 2, i % 2));
    head.diffuse = diffuseFieldOf(head);
    return head;
}

size_t headFftSize(double sampleRate)
{
    return 2 * toSamples(0.5 / headBinHz, sampleRate);
}

std::vector<Vector3> evenDirections(size_t count)
{
    // A Fibonacci spiral about the axis through the ears.
    const auto goldenAngle = pi * (3 - std::sqrt(5.0));
    std::vector<Vector3> directions(count);
    for (size_t i = 0; i < count; ++i)
    {
        const auto y = 1 - static_cast<double>(2 * i + 1) / static_cast<double>(count);
        const auto around = std::polar(std::sqrt(1 - y * y), goldenAngle * static_cast<double>(i));
        directions[i] = {around.real(), y, around.imag()};
    }
    return directions;
}

double earDistance(const Vector3& a, const Vector3& b)
{
    return square(a.x - b.x) + lateralWeight * square(a.y - b.y) + square(a.z - b.z);
}

std::vector<double> sphereShares(std::span<const Vector3> directions)
{
    constexpr size_t numPoints = 3 * mostHeadDirections;
    std::vector<double> shares(directions.size()), distances(directions.size());
    for (const auto& point : evenDirections(numPoints))
    {
        std::ranges::transform(directions, distances.begin(),
                               [&](const Vector3& own) { return -dot(own, point); });
        shares[static_cast<size_t>(std::ranges::min_element(distances) - distances.begin())] +=
            1.0 / numPoints;
    }
    return shares;
}

double onsetOf(std::span<const float> response)
{
    double level = 0;
    for (const auto sample : response)
        level = std::max(level, onsetShareOfPeak * std::abs(sample));

    double before = 0;
    for (size_t n = 0; n < response.size(); ++n)
    {
        const double magnitude = std::abs(response[n]);
        if (magnitude > level)
            return static_cast<double>(n) - (magnitude - level) / (magnitude - before);
        before = magnitude;
    }
    return 0;
}
} // namespace tailfit
