#include "Fit/FitSoundField.h"

#include "Dsp/Covariance.h"
#include "Dsp/FilterBank.h"
#include "Dsp/Maths.h"
#include "Fit/DirectionFit.h"
#include "Model/DecayCurve.h"
#include "Space/Channels.h"
#include "Space/Directions.h"

namespace tailfit
{
namespace
{
/** The cells widen by this power of their index, since a field changes fastest at first. More cells
    follow it more closely, but each has fewer samples. */
constexpr size_t numDirectionCells = 6;
constexpr double directionCellExponent = 1.5;

/** A cell's energy lies early in it. Echoes limit the independent samples that it stands for. */
constexpr double directionCellCentroid = 0.4, mostDirectionCellWeight = 100;

/** Directions are read until a band has fallen this far, or is within a factor of its noise, and
    not from the end of the file, which may be faded. Reading further would mix the direction of the
    noise into the tail's. */
constexpr double directionRangeDb = 36, directionNoiseMargin = 10, unfadedFraction = 0.85;

/** The band filters need this much signal after the last cell. */
constexpr double directionMarginSeconds = 0.05;

/** A reflection's direction is read over this time before and after its peak. A longer window mixes
    in its neighbours, and a shorter one has fewer samples to average. */
constexpr double pulseLeadSeconds = 0.0002, pulseLagSeconds = 0.0006;

/** Up to 8 kHz. Above that, a tetrahedral microphone's patterns break up. */
constexpr size_t numDirectionOctaves = 9;

/** The channels that hold W, X, Y and Z. */
using FirstOrderChannels = std::array<size_t, 4>;

/** Sums of products of W, X, Y and Z. */
using FirstOrderProducts = std::array<std::array<double, 4>, 4>;

/** Returns the time up to which a band shows its directions. */
double clearSeconds(const BandDecay& band)
{
    const DecayCurve curve(band);
    const auto t30 = curve.t30Seconds();
    const auto nearNoise = directionNoiseMargin * band.noisePower * t30 / sixtyDecibels;
    return t30 > 0 ? curve.secondsUntil(
                         std::max(curve.remaining(0) * dbToPower(-directionRangeDb), nearNoise))
                   : 0;
}

/** X, Y and Z are scaled to W's power, which takes out the microphone's errors of calibration. */
std::array<double, numResolvedTerms> momentsOf(const FirstOrderProducts& sums)
{
    const auto trace = sums[1][1] + sums[2][2] + sums[3][3];
    const auto cross = std::sqrt(sums[0][0] * trace);
    return {sums[0][1] / cross, sums[0][2] / cross, sums[0][3] / cross,
            sums[1][1] / trace, sums[2][2] / trace, sums[3][3] / trace,
            sums[1][2] / trace, sums[1][3] / trace, sums[2][3] / trace};
}

/** One octave's cells, summed band by band. */
class OctaveCells
{
public:
    OctaveCells(const BandDecay& band, double usableSeconds)
        : start(std::max(band.startSeconds, 2 * directSeconds)),
          end(std::min(clearSeconds(band), usableSeconds))
    {
    }

    double endSeconds() const { return end; }

    void add(std::span<const Subband> channels, double bandHz, std::span<const double> noisePowers)
    {
        bandwidthHz += bandHz;
        for (size_t cell = 0; cell < numDirectionCells && end > start; ++cell)
        {
            const auto from = edge(cell), width = edge(cell + 1) - from;
            const auto products = covariance(channels, from, from + width);
            for (size_t i = 0; i < 4; ++i)
                for (size_t j = 0; j <= i; ++j)
                {
                    const auto product = products[i * 4 + j].real();
                    const auto noise = noisePowers[i] * width * channels[i].sampleRate;
                    sums[cell][j][i] += bandHz / channels[i].sampleRate *
                                        (i == j ? std::max(product - noise, product / 2) : product);
                }
        }
    }

    DirectionalDecay fit() const
    {
        std::vector<DirectionCell> cells;
        for (size_t cell = 0; cell < numDirectionCells; ++cell)
            if (const auto moments = momentsOf(sums[cell]); std::isfinite(moments[0]))
                cells.push_back(
                    {std::lerp(edge(cell), edge(cell + 1), directionCellCentroid),
                     std::min((edge(cell + 1) - edge(cell)) * bandwidthHz, mostDirectionCellWeight),
                     moments});
        return cells.empty() ? DirectionalDecay{} : fitDirections(cells, end);
    }

private:
    double edge(size_t cell) const
    {
        return std::lerp(
            start, end,
            std::pow(static_cast<double>(cell) / numDirectionCells, directionCellExponent));
    }

    double start, end, bandwidthHz = 0;
    std::array<FirstOrderProducts, numDirectionCells> sums{};
};

std::vector<DirectionalDecay> fitOctaveDirections(const PreparedResponse& prepared,
                                                  const RoomModel& room,
                                                  const FirstOrderChannels& channels)
{
    const auto& signal = prepared.signal;

    // Each octave's middle band sets its duration. That is the last band at or under the
    // octave's centre, and within a third of it.
    const auto& bands = room.channels[channels[0]].bands;
    std::vector<OctaveCells> octaves;
    double seconds = 0;
    for (size_t b = 1; b < bands.size() && octaves.size() < numDirectionOctaves; ++b)
        if (bandCentreHz(b) > 0.79 * octaveCentreHz(octaves.size()) &&
            bandCentreHz(b + 1) > 1.01 * octaveCentreHz(octaves.size()))
        {
            octaves.emplace_back(bands[b], unfadedFraction * signal.seconds());
            seconds = std::max(seconds, octaves.back().endSeconds());
        }

    const auto count = std::min(toSamples(seconds + directionMarginSeconds, signal.sampleRate),
                                signal.numSamples());
    const PaddedFft frame(signal.sampleRate, -leadSeconds,
                          static_cast<double>(count) / signal.sampleRate);
    std::vector<Spectrum> spectra;
    spectra.reserve(channels.size());
    for (const auto c : channels)
        spectra.push_back(frame.transform(std::span(signal.channels[c]).first(count)));

    const auto bank = makeModelBank(frame);
    std::array<Subband, 4> subbands;
    std::array<double, 4> noisePowers{};
    for (size_t b = 1; b < std::min(bands.size(), bank.size()) && octaveOfBand(b) < octaves.size();
         ++b)
    {
        for (size_t i = 0; i < channels.size(); ++i)
        {
            bank[b].analyse(spectra[i], subbands[i]);

            // The room's noise powers are at the file's own level.
            noisePowers[i] = room.channels[channels[i]].bands[b].noisePower / square(prepared.peak);
        }
        octaves[octaveOfBand(b)].add(subbands, bank[b].bandwidthHz(), noisePowers);
    }

    std::vector<DirectionalDecay> decays;
    decays.reserve(octaves.size());
    for (const auto& octave : octaves)
        decays.push_back(octave.fit());
    return decays;
}

/** The direction of the sound intensity over a pulse. */
Vector3 pulseDirection(const Signal& signal, const FirstOrderChannels& channels, double seconds)
{
    const auto rate = signal.sampleRate;
    const auto end =
        std::min(toSamples(leadSeconds + seconds + pulseLagSeconds, rate), signal.numSamples());
    std::array<double, 4> intensity{};
    for (auto n = toSamples(leadSeconds + seconds - pulseLeadSeconds, rate); n < end; ++n)
        for (size_t i = 1; i < channels.size(); ++i)
            intensity[i] += static_cast<double>(signal.channels[channels[0]][n]) *
                            signal.channels[channels[i]][n];
    return directionOf({intensity[1], intensity[2], intensity[3]});
}
} // namespace

void fitSoundField(const PreparedResponse& prepared, RoomModel& room)
{
    if (!isAmbisonic(room.layout) || room.channels.size() < 4)
        return;

    const auto channelOf = [&](size_t acn) { return harmonicChannel(room.layout, acn).channel; };
    const FirstOrderChannels channels{channelOf(0), channelOf(3), channelOf(1), channelOf(2)};

    room.field = {fitOctaveDirections(prepared, room, channels)};
    for (const auto& reflection : room.channels.front().reflections)
        room.field.arrivals.push_back(
            pulseDirection(prepared.signal, channels, reflection.seconds));
}
} // namespace tailfit
