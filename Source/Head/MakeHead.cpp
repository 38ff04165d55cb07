#include "Dsp/Error.h"
#include "Dsp/Maths.h"
#include "Dsp/Statistics.h"
#include "Head/BandCues.h"
#include "Head/Head.h"
#include "Head/Sofa.h"
#include "Space/Directions.h"
#include "Synthesis/MinimumPhase.h"

#include <bit>
#include <numeric>

namespace tailfit
{
namespace
{
/** Sources mostly lie on the horizon, so it keeps a response every 2.5 degrees. */
constexpr size_t numHorizonDirections = 144;

/** Fewer cannot tell left from right and front from back. */
constexpr size_t fewestHeadDirections = 4;

/** Of several distances, those within this share of the furthest are kept. */
constexpr double leastShareOfDistance = 0.8;

/** The part of a measured response that is used starts this long before its onset, and is at least
    half as long as the transform. */
constexpr double beforeOnsetSeconds = 0.002, shortestTransformSeconds = 0.04;

/** A head that was measured at a multiple of this rate or more is decimated. */
constexpr double leastDecimatedRate = 44100;

/** The equaliser follows the diffuse field in bands this wide on either side, in octaves. */
constexpr double equaliserHalfWidthOctaves = 1.0 / 12;

/** It lifts by no more than this over the mean, since a measurement has only noise beyond its
    loudspeaker's range. */
constexpr double mostEqualiserLiftDb = 30;

/** Few measurements hold the low bass, where a head only delays a sound. Below this, each response
    goes on with the level and the delay that it has there. */
constexpr double lowestMeasuredHz = 90;

/** A head's polarity is read in this range, over which the correction of the bass's phase ends. */
constexpr double bassPhaseFullHz = 350, bassPhaseEndHz = 800;

/** A response fades in and out over these times. */
constexpr double headFadeInSeconds = 0.00015, headFadeOutSeconds = 0.002;

/** Returns the measurements that a head keeps. */
std::vector<size_t> chosenMeasurements(const Sofa& sofa)
{
    double furthest = 0;
    for (const auto& source : sofa.sources)
        furthest = std::max(furthest, lengthOf(source));

    std::vector<size_t> usable;
    std::vector<Vector3> directions;
    for (size_t m = 0; m < sofa.sources.size(); ++m)
        if (lengthOf(sofa.sources[m]) >= leastShareOfDistance * furthest &&
            sumOfSquares(sofa.responseAt(m, 0)) > 0 && sumOfSquares(sofa.responseAt(m, 1)) > 0)
        {
            usable.push_back(m);
            directions.push_back(directionOf(sofa.sources[m]));
        }
    if (usable.empty())
        throw Error("it is silent");

    auto wanted = evenDirections(mostHeadDirections - numHorizonDirections);
    for (size_t i = 0; i < numHorizonDirections; ++i)
        wanted.push_back(directionAt(360.0 * static_cast<double>(i) / numHorizonDirections));

    std::vector<size_t> chosen;
    std::vector<double> nearness(directions.size());
    for (const auto& direction : wanted)
    {
        std::ranges::transform(directions, nearness.begin(),
                               [&](const Vector3& own) { return dot(own, direction); });
        chosen.push_back(
            usable[static_cast<size_t>(std::ranges::max_element(nearness) - nearness.begin())]);
    }
    std::ranges::sort(chosen);
    chosen.erase(std::unique(chosen.begin(), chosen.end()), chosen.end());
    return chosen;
}

/** Old versions of the SOFA toolbox wrote the ears' positions the wrong way round, so the samples
    must agree that the right ear comes first. */
bool hasRightEarFirst(const Sofa& sofa)
{
    double leftwards = 0;
    for (size_t m = 0; m < sofa.sources.size(); ++m)
        leftwards += directionOf(sofa.sources[m]).y *
                     (sumOfSquares(sofa.responseAt(m, 0)) - sumOfSquares(sofa.responseAt(m, 1)));
    return sofa.receivers[0].y < sofa.receivers[1].y && leftwards < 0;
}

/** One ear's spectrum with its onset at time zero, and when that onset should be. */
struct AlignedEar
{
    AlignedVector<Complex> bins;
    double onsetSamples;
};

void delayBins(AlignedVector<Complex>& bins, double shareOfTransform)
{
    const auto step = std::polar(1.0, -twoPi * shareOfTransform);
    std::complex<double> turn = 1;
    for (auto& bin : bins)
    {
        bin = multiply(bin, Complex(turn));
        turn = {turn.real() * step.real() - turn.imag() * step.imag(),
                turn.real() * step.imag() + turn.imag() * step.real()};
    }
}

/** Each pair is moved by whole samples, so that the mean of its onsets lies at the lead. */
std::array<AlignedEar, 2> alignedPair(const Sofa& sofa, size_t measurement, const RealFft& fft)
{
    std::array<AlignedEar, 2> pair{};
    for (size_t ear = 0; ear < 2; ++ear)
    {
        const auto response = sofa.responseAt(measurement, ear);
        const auto onset = onsetOf(response);
        const auto first = toSamples(onset - beforeOnsetSeconds * sofa.sampleRate, 1);
        AlignedVector<float> padded(fft.size());
        std::copy_n(&response[first], std::min(response.size() - first, fft.size() / 2),
                    padded.begin());

        pair[ear] = {AlignedVector<Complex>(fft.numBins()), onset + sofa.delayAt(measurement, ear)};
        fft.forward(padded.data(), pair[ear].bins.data());
        delayBins(pair[ear].bins,
                  (static_cast<double>(first) - onset) / static_cast<double>(fft.size()));
    }

    const auto shift = std::round(headLeadSeconds * sofa.sampleRate -
                                  (pair[0].onsetSamples + pair[1].onsetSamples) / 2);
    for (auto& ear : pair)
        ear.onsetSamples += shift;
    return pair;
}

/** A measurement's loudspeaker delays the bass by longer than a head's responses last. This makes
    the equaliser leave only a plain delay of what all responses share there, and undo an inverted
    polarity. */
void removeCommonBassPhase(AlignedVector<Complex>& equaliser, std::span<const AlignedEar> ears,
                           double binHz)
{
    std::vector<Complex> sums(toSamples(bassPhaseEndHz, 1 / binHz));
    for (const auto& ear : ears)
        for (size_t k = 0; k < sums.size(); ++k)
            sums[k] += multiply(ear.bins[k], equaliser[k]);

    const auto firstFaded = static_cast<ptrdiff_t>(bassPhaseFullHz / binHz);
    const auto polarity =
        std::accumulate(sums.begin() + firstFaded, sums.end(), Complex()).real() < 0 ? -1.0f : 1.0f;
    for (auto& bin : equaliser)
        bin *= polarity;

    const auto radiansPerBin =
        std::arg(polarity * sums.back()) / static_cast<float>(sums.size() - 1);
    for (size_t k = 0; k < sums.size(); ++k)
    {
        const auto share =
            1 - square(sineRise(static_cast<double>(k) * binHz, bassPhaseFullHz, bassPhaseEndHz));
        const auto excess = std::arg(polarity * sums[k]) - radiansPerBin * static_cast<float>(k);
        equaliser[k] *= std::polar(1.0f, -static_cast<float>(share) * excess);
    }
}

/** Returns the minimum-phase filter that makes the diffuse field flat. It removes the loudspeaker,
    the microphones and the ear canal, which a listener with headphones would otherwise hear twice.
    Both ears get the same, so their differences stay. */
AlignedVector<Complex> diffuseFieldEqualiser(std::span<const AlignedEar> ears,
                                             std::span<const double> shares, const RealFft& fft,
                                             double binHz)
{
    std::vector<double> sums(fft.numBins() + 1);
    for (size_t i = 0; i < ears.size(); ++i)
        for (size_t k = 0; k < fft.numBins(); ++k)
            sums[k + 1] += shares[i / 2] / 2 * square<double>(ears[i].bins[k].real()) +
                           shares[i / 2] / 2 * square<double>(ears[i].bins[k].imag());
    std::partial_sum(sums.begin(), sums.end(), sums.begin());
    const auto floor =
        dbToPower(-mostEqualiserLiftDb) * sums.back() / static_cast<double>(fft.numBins());
    if (!(floor > 1e-40 && floor < 1e20))
        throw Error("it is damaged: its level is out of range");

    AlignedVector<Complex> bins(fft.numBins());
    const auto ratio = std::exp2(equaliserHalfWidthOctaves);
    for (size_t k = 0; k < bins.size(); ++k)
    {
        const auto low = toSamples(static_cast<double>(k), 1 / ratio);
        const auto end = std::min(toSamples(static_cast<double>(k), ratio) + 1, bins.size());
        const auto power = (sums[end] - sums[low]) / static_cast<double>(end - low);
        bins[k] = static_cast<float>(-std::log(std::max(power, floor)) / 2);
    }
    makeMinimumPhase(bins, fft);
    for (auto& bin : bins)
        bin = std::exp(bin);

    removeCommonBassPhase(bins, ears, binHz);
    return bins;
}

AlignedVector<Complex> equalisedBins(AlignedVector<Complex> bins,
                                     std::span<const Complex> equaliser, double binHz)
{
    for (size_t k = 0; k < bins.size(); ++k)
        bins[k] = multiply(bins[k], equaliser[k]);
    const auto edge = toSamples(lowestMeasuredHz, 1 / binHz);
    for (size_t k = 0; k < edge; ++k)
        bins[k] = std::polar(std::abs(bins[edge]), std::arg(bins[edge]) * static_cast<float>(k) /
                                                       static_cast<float>(edge));
    return bins;
}
} // namespace

Head makeHead(const Sofa& sofa, std::string name)
{
    if (holdsRoom(sofa))
        throw Error("it holds a room's responses, and a head's are measured without one");
    if (sofa.receivers.size() != 2)
        throw Error("a head has two ears, and it has " + std::to_string(sofa.receivers.size()) +
                    (sofa.receivers.size() == 1 ? " receiver" : " receivers"));
    const auto chosen = chosenMeasurements(sofa);
    if (chosen.size() < fewestHeadDirections)
        throw Error("a head needs at least four directions, and it has " +
                    std::to_string(chosen.size()));

    const auto decimation =
        std::max<size_t>(static_cast<size_t>(sofa.sampleRate / leastDecimatedRate), 1);
    const auto rate = sofa.sampleRate / static_cast<double>(decimation);
    const RealFft outputFft(std::bit_ceil(toSamples(shortestTransformSeconds, rate)));
    const RealFft fft(decimation * outputFft.size());
    const auto binHz = rate / static_cast<double>(outputFft.size());

    std::vector<Vector3> directions;
    std::vector<AlignedEar> ears;
    const size_t leftEar = hasRightEarFirst(sofa) ? 1 : 0;
    for (const auto measurement : chosen)
    {
        directions.push_back(directionOf(sofa.sources[measurement]));
        auto pair = alignedPair(sofa, measurement, fft);
        ears.push_back(std::move(pair[leftEar]));
        ears.push_back(std::move(pair[1 - leftEar]));
    }
    const auto shares = sphereShares(directions);
    const auto equaliser = diffuseFieldEqualiser(ears, shares, fft, binHz);

    std::vector<float> window(toSamples(headSeconds, rate)), taps;
    for (size_t n = 0; n < window.size(); ++n)
    {
        const auto seconds = static_cast<double>(n + 1) / rate;
        window[n] =
            static_cast<float>(square(sineRise(seconds, 0, headFadeInSeconds) *
                                      sineRise(headSeconds - seconds, 0, headFadeOutSeconds)) /
                               static_cast<double>(outputFft.size()));
    }

    const BandCues cues(outputFft.numBins(), binHz);
    std::vector<EarSpectra> measured(directions.size());
    AlignedVector<float> samples(outputFft.size());
    for (size_t d = 0; d < directions.size(); ++d)
    {
        EarSpectra pair;
        for (size_t ear = 0; ear < 2; ++ear)
        {
            auto& [bins, onsetSamples] = ears[2 * d + ear];
            bins.resize(outputFft.numBins());
            pair[ear] = equalisedBins(bins, equaliser, binHz);
            measured[d][ear] = std::move(bins);
            for (auto* delayed : {&pair[ear], &measured[d][ear]})
                delayBins(*delayed, onsetSamples / static_cast<double>(fft.size()));
        }
        cues.restore(pair, measured[d]);
        for (auto& bins : pair)
        {
            outputFft.inverse(bins.data(), samples.data());
            for (size_t n = 0; n < window.size(); ++n)
                taps.push_back(window[n] * samples[n]);
        }
    }
    return unpackHead(packHead(rate, directions, taps, diffuseCoherences(measured, shares, binHz)),
                      std::move(name));
}
} // namespace tailfit
