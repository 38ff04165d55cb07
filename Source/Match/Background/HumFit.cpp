#include "Match/Background/HumFit.h"

#include "Dsp/BandPowers.h"
#include "Dsp/Statistics.h"

namespace tailfit
{
namespace
{
// The weights and the thresholds were tuned on the takes of docs/reference/match-accuracy.md.

/** A tone must hold its phase for about so many frames, or 8 s. The mains drift in more. */
constexpr size_t coherentFrames = 384, zoomSize = 2048;

/** A frame is weighted by the inverse of its power, smoothed with these taps, plus that which the
    quietest share of the frames have. So the pauses count most. */
constexpr std::array powerSmoothing{0.03, 0.07, 0.12, 0.18, 0.2, 0.18, 0.12, 0.07, 0.03};
constexpr double quietestFrameShare = 0.05;

/** The log-likelihood that a tone must gain. Speech alone reaches about 25 somewhere below 1 kHz,
    and 15 at the few harmonics of the mains. */
constexpr double leastHumEvidence = 34, leastMainsEvidence = 19;
constexpr double highestMainsHarmonicHz = 400, mainsTolerance = 0.003;

constexpr double lowestHumHz = 30;

/** Above this, a bin is searched only if its mean level stands out by so much, which saves time. */
constexpr double highestHiddenHumHz = 1000, leastHumRiseDb = 1;

/** A weaker tone is a side lobe of a stronger one within so many bins, or, if it is this much
    weaker, within the wider span. */
constexpr double mainLobeBins = 2.5, sideLobeBins = 9, sideLobeDb = -30;

bool isMainsHarmonic(double hz)
{
    return hz < highestMainsHarmonicHz &&
           std::ranges::any_of(std::array{50.0, 60.0},
                               [hz](double mains) {
                                   return std::abs(std::remainder(hz, mains)) < mainsTolerance * hz;
                               });
}

std::vector<double> meanLevelsDb(const BandFrames& sound, const std::vector<bool>& isUsed)
{
    // Frames that do not overlap say nearly all.
    std::vector<double> levels(sound.lowBins.front().size());
    double count = 1e-9;
    for (size_t t = 0; t < sound.lowBins.size(); t += BandFrames::overlap)
        if (isUsed[t])
        {
            count += 1;
            for (size_t k = 0; k < levels.size(); ++k)
                levels[k] += powerToDb(squaredMagnitude(sound.lowBins[t][k]));
        }
    for (auto& level : levels)
        level /= count;
    return levels;
}

/** One bin through time, cut into stretches within which a tone holds its phase. */
class BinTrack
{
public:
    BinTrack(const BandFrames& sound, const std::vector<bool>& framesToUse, size_t binToRead)
        : isUsed(framesToUse), bin(binToRead),
          numStretches(
              std::max<size_t>((sound.lowBins.size() + coherentFrames / 2) / coherentFrames, 1))
    {
        for (const auto& frame : sound.lowBins)
            values.push_back(frame[bin]);
        weigh(values);
    }

    /** Returns the likeliest pitch within the bin, in bins. */
    double findPitch(const ComplexFft& fft) const
    {
        constexpr auto stepsPerBin = zoomSize / BandFrames::overlap;
        AlignedVector<Complex> weighted(zoomSize), zoomed(zoomSize);
        std::vector<double> evidence(stepsPerBin);
        const auto firstStep = bin * stepsPerBin - stepsPerBin / 2;
        for (size_t s = 0; s < numStretches; ++s)
        {
            const auto scale = 1 / std::sqrt(weightOf(s));
            std::ranges::fill(weighted, 0.0f);
            for (auto t = startOf(s); t < startOf(s + 1); ++t)
                weighted[t - startOf(s)] = static_cast<float>(scale * weights[t]) * values[t];
            fft.forward(weighted.data(), zoomed.data());
            for (size_t step = 0; step < stepsPerBin; ++step)
                evidence[step] += squaredMagnitude(zoomed[(firstStep + step) % zoomSize]);
        }
        const auto best =
            static_cast<size_t>(std::ranges::max_element(evidence) - evidence.begin());
        return static_cast<double>(firstStep + best) / stepsPerBin;
    }

    /** Returns the power of a tone of this pitch, and the evidence for it. */
    std::pair<double, double> measure(double pitchBins)
    {
        const auto turn = std::polar(1.0, -twoPi * pitchBins / BandFrames::overlap);
        std::complex<double> phasor = 1;
        for (auto& value : values)
            value *= Complex(std::exchange(phasor, phasor * turn));

        // The tone itself must not count as the noise around it.
        for (int round = 0; round < 2; ++round)
        {
            auto residuals = values;
            for (size_t s = 0; s < numStretches; ++s)
                for (auto [t, mean] = std::pair(startOf(s), meanOf(s)); t < startOf(s + 1); ++t)
                    residuals[t] -= mean;
            weigh(residuals);
        }

        double gained = 0, weight = 0;
        for (size_t s = 0; s < numStretches; ++s)
        {
            gained += squaredMagnitude(meanOf(s)) * weightOf(s);
            weight += weightOf(s);
        }

        // Each stretch gains 1 by chance, and overlapping frames count about twice.
        const auto count = static_cast<double>(numStretches);
        const auto gain = hannGainAt(pitchBins - static_cast<double>(bin));
        return {std::max(gained - count, 0.0) / weight / (2 * square(gain)), gained / 2 - count};
    }

private:
    size_t startOf(size_t stretch) const { return stretch * values.size() / numStretches; }

    double weightOf(size_t stretch) const
    {
        double sum = 1e-30;
        for (auto t = startOf(stretch); t < startOf(stretch + 1); ++t)
            sum += weights[t];
        return sum;
    }

    Complex meanOf(size_t stretch) const
    {
        std::complex<double> sum;
        for (auto t = startOf(stretch); t < startOf(stretch + 1); ++t)
            sum += weights[t] * std::complex<double>(values[t]);
        return Complex(sum / weightOf(stretch));
    }

    void weigh(std::span<const Complex> noise)
    {
        constexpr auto reach = powerSmoothing.size() / 2;
        std::vector<double> powers(noise.size()), used;
        for (size_t t = 0; t < noise.size(); ++t)
        {
            for (size_t i = 0; i < powerSmoothing.size(); ++i)
            {
                const auto other = std::clamp(t + i, reach, noise.size() + reach - 1) - reach;
                powers[t] += powerSmoothing[i] * squaredMagnitude(noise[isUsed[other] ? other : t]);
            }
            if (isUsed[t])
                used.push_back(powers[t]);
        }

        const auto floor = (used.empty() ? 0 : quantile(used, quietestFrameShare)) + 1e-24;
        weights.resize(noise.size());
        for (size_t t = 0; t < noise.size(); ++t)
            weights[t] = isUsed[t] ? 1 / (powers[t] + floor) : 0;
    }

    const std::vector<bool>& isUsed;
    size_t bin, numStretches;
    std::vector<Complex> values;
    std::vector<double> weights;
};
} // namespace

std::vector<HumLine> fitHum(const BandFrames& sound, const std::vector<bool>& isUsed)
{
    std::vector<HumLine> candidates;
    const ComplexFft fft(zoomSize);
    const auto levels = meanLevelsDb(sound, isUsed);
    for (auto bin = static_cast<size_t>(std::ceil(lowestHumHz / sound.binHz)); bin < levels.size();
         ++bin)
    {
        const auto around = std::min(levels[bin - 2], levels[std::min(bin + 2, levels.size() - 1)]);
        if (static_cast<double>(bin) * sound.binHz > highestHiddenHumHz &&
            levels[bin] < around + leastHumRiseDb)
            continue;

        BinTrack track(sound, isUsed, bin);
        const auto pitch = track.findPitch(fft), hz = pitch * sound.binHz;
        if (const auto [power, evidence] = track.measure(pitch);
            evidence > (isMainsHarmonic(hz) ? leastMainsEvidence : leastHumEvidence))
            candidates.push_back({hz, power});
    }

    std::ranges::sort(candidates, std::greater(), &HumLine::power);
    std::vector<HumLine> hum;
    for (const auto& line : candidates)
    {
        const auto masks = [&](const HumLine& stronger)
        {
            const auto isFaint = line.power < dbToPower(sideLobeDb) * stronger.power;
            return std::abs(line.hz - stronger.hz) <
                   (isFaint ? sideLobeBins : mainLobeBins) * sound.binHz;
        };
        if (hum.size() < mostHumLines && std::ranges::none_of(hum, masks))
            hum.push_back(line);
    }
    std::ranges::sort(hum, {}, &HumLine::hz);
    return hum;
}

LocationBands humInBands(std::span<const HumLine> hum, double binHz)
{
    constexpr double noiseBandwidthBins = 1.5;
    std::vector<float> bins(static_cast<size_t>(bandEdgeHz(numLocationBands) / binHz));
    for (const auto& line : hum)
        for (size_t k = 0; k < bins.size(); ++k)
            bins[k] += static_cast<float>(
                line.power * square(hannGainAt(line.hz / binHz - static_cast<double>(k))) /
                noiseBandwidthBins);

    LocationBands powers{};
    std::ranges::copy(sumInBands(bins, binHz, numLocationBands), powers.begin());
    return powers;
}
} // namespace tailfit
