#include "Model/DecayCurve.h"

#include "Dsp/Fft.h"
#include "Dsp/Maths.h"
#include "Model/Response.h"

#include <span>

namespace tailfit
{
namespace
{
constexpr size_t envelopeFftSize = 1024;

/** An envelope stays within 60 dB of 1, whatever a preset says. */
constexpr float envelopeLimit = 1e6f;

/** Levinson's step-up recursion. The polynomial has no leading 1. */
std::vector<double> latticeToPolynomial(std::span<const double> lattice)
{
    std::vector<double> polynomial, previous;
    for (const auto k : lattice)
    {
        previous = polynomial;
        for (size_t i = 0; i < previous.size(); ++i)
            polynomial[i] += k * previous[previous.size() - 1 - i];
        polynomial.push_back(k);
    }
    return polynomial;
}

AlignedVector<Complex> polynomialSpectrum(std::span<const double> polynomial)
{
    const RealFft fft(envelopeFftSize);
    AlignedVector<float> padded(fft.size());
    AlignedVector<Complex> spectrum(fft.numBins());
    padded[0] = 1;
    for (size_t i = 0; i < std::min(polynomial.size(), fft.size() - 1); ++i)
        padded[i + 1] = static_cast<float>(polynomial[i]);
    fft.forward(padded.data(), spectrum.data());
    return spectrum;
}
} // namespace

std::vector<float> tabulate(const Envelope& envelope)
{
    const auto poles = polynomialSpectrum(latticeToPolynomial(envelope.lattice));
    const auto zeros = polynomialSpectrum(envelope.movingAverage);
    const auto gain = static_cast<float>(envelope.gain);
    const auto exponent = static_cast<float>(envelope.exponent);

    std::vector<float> table(poles.size());
    for (size_t i = 0; i < table.size(); ++i)
    {
        auto r = gain * squaredMagnitude(zeros[i]) / (squaredMagnitude(poles[i]) + 1e-30f);
        r = r > 1 / envelopeLimit ? std::min(r, envelopeLimit) : 1 / envelopeLimit;
        table[i] = exponent == -1 ? 1 / r : r;
    }
    if (std::abs(exponent) != 1)
        for (auto& r : table)
            r = std::min(std::pow(r, exponent), envelopeLimit);
    return table;
}

DecayCurve::DecayCurve(const BandDecay& band) : decay(band)
{
    std::erase_if(decay.envelopes, [](const Envelope& envelope)
                  { return !(envelope.spanSeconds > 0 && envelope.kneeSeconds > 0); });

    double span = 0;
    size_t order = 0;
    for (const auto& envelope : decay.envelopes)
    {
        const auto warp = std::log1p(envelope.spanSeconds / envelope.kneeSeconds);
        envelopeTables.push_back({tabulate(envelope), 0.5 * envelopeFftSize / warp});
        span = std::max(span, envelope.spanSeconds);
        order = std::max(order, envelope.lattice.size());
        gridKneeSeconds = std::min(gridKneeSeconds, envelope.kneeSeconds);
    }

    const size_t numSteps = decay.envelopes.empty() ? 0 : std::min<size_t>(6 * order + 16, 512);
    gridStep =
        std::log1p(span / gridKneeSeconds) / static_cast<double>(std::max<size_t>(numSteps, 1));
    gridSeconds.resize(numSteps + 1);
    gridRemaining.resize(numSteps + 1);

    const auto growth = std::exp(gridStep);
    for (size_t i = 1; i <= numSteps; ++i)
        gridSeconds[i] = (gridSeconds[i - 1] + gridKneeSeconds) * growth - gridKneeSeconds;

    auto later = gridRemaining[numSteps] = slopeEnergyAfter(gridSeconds[numSteps]);
    for (auto i = numSteps; i-- > 0;)
    {
        const auto earlier = slopeEnergyAfter(gridSeconds[i]);
        const auto middle = (gridSeconds[i] + gridSeconds[i + 1]) / 2;
        gridRemaining[i] = gridRemaining[i + 1] + (earlier - later) * envelopeAt(middle);
        later = earlier;
    }
}

double DecayCurve::slopeEnergyAfter(double elapsed) const
{
    double sum = 0;
    for (const auto& slope : decay.slopes)
    {
        const auto rate = sixtyDecibels / slope.t60Seconds;
        sum += slope.power / rate * std::exp(-std::min(rate * elapsed, 400.0));
    }
    return sum;
}

double DecayCurve::envelopeAt(double elapsed) const
{
    double product = 1;
    for (size_t e = 0; e < envelopeTables.size(); ++e)
    {
        const auto& envelope = decay.envelopes[e];
        if (elapsed >= envelope.spanSeconds)
            continue;

        const auto& [table, stepsPerWarp] = envelopeTables[e];
        const auto position = stepsPerWarp * std::log(1 + elapsed / envelope.kneeSeconds);
        const auto i = std::min(static_cast<size_t>(position), table.size() - 2);
        product *= table[i] + (table[i + 1] - table[i]) * (position - static_cast<double>(i));
    }
    return std::min<double>(product, envelopeLimit);
}

double DecayCurve::power(double seconds) const
{
    const auto elapsed = std::max(seconds - decay.startSeconds, 0.0);
    double sum = 0;
    for (const auto& slope : decay.slopes)
        sum += slope.power * std::exp(-sixtyDecibels * elapsed / slope.t60Seconds);
    return sum * envelopeAt(elapsed);
}

double DecayCurve::remaining(double seconds) const
{
    const auto elapsed = std::max(seconds - decay.startSeconds, 0.0);
    if (elapsed >= gridSeconds.back())
        return slopeEnergyAfter(elapsed);

    const auto i = std::min(static_cast<size_t>(std::log1p(elapsed / gridKneeSeconds) / gridStep),
                            gridSeconds.size() - 2);
    const auto along = (elapsed - gridSeconds[i]) / (gridSeconds[i + 1] - gridSeconds[i]);
    return gridRemaining[i] + (gridRemaining[i + 1] - gridRemaining[i]) * along;
}

double DecayCurve::energy(double fromSeconds, double toSeconds) const
{
    return std::max(remaining(fromSeconds) - remaining(toSeconds), 0.0);
}

double DecayCurve::totalEnergy() const
{
    return decay.onsetEnergy + gridRemaining.front();
}

double DecayCurve::secondsUntil(double remainingEnergy) const
{
    auto early = decay.startSeconds, late = early + 0.25;
    while (remaining(late) > remainingEnergy && late < 1e4)
        late *= 2;
    for (int step = 0; step < 18; ++step)
    {
        const auto middle = (early + late) / 2;
        (remaining(middle) > remainingEnergy ? early : late) = middle;
    }
    return late;
}

double DecayCurve::t30Seconds() const
{
    if (!(gridRemaining.front() > 0))
        return 0;

    // Where the onset holds nearly everything, the range starts with what follows it.
    const auto total = std::min(totalEnergy(), gridRemaining.front() * dbToPower(20));
    const auto first = secondsUntil(total * dbToPower(-5));
    const auto last = secondsUntil(total * dbToPower(-35));

    constexpr int numPoints = 32;
    double moment = 0, spread = 0;
    for (int i = 0; i < numPoints; ++i)
    {
        const auto offset = (last - first) * ((i + 0.5) / numPoints - 0.5);
        moment += offset * powerToDb(remaining((first + last) / 2 + offset));
        spread += offset * offset;
    }
    return moment < 0 ? -60 * spread / moment : 0;
}

double decaySecondsAt(const RoomModel& room, double hz)
{
    double logSum = 0, weightSum = 0;
    for (const auto& channel : room.channels)
        for (size_t b = 0; b < channel.bands.size(); ++b)
        {
            const auto highestHz = bandCentreHz(channel.bands.size() - 1);
            const auto octavesOff =
                std::log2(std::max(bandCentreHz(b), 12.5) / std::clamp(hz, 25.0, highestHz));
            const auto weight = 1 - std::abs(octavesOff) / 0.6;
            if (weight <= 0)
                continue;

            if (const auto t30 = DecayCurve(channel.bands[b]).t30Seconds(); t30 > 0)
            {
                logSum += weight * std::log(t30);
                weightSum += weight;
            }
        }
    return weightSum > 0 ? std::exp(logSum / weightSum) : 0;
}

double responseSeconds(const RoomModel& room)
{
    std::vector<std::pair<DecayCurve, double>> curves; // Each with its bandwidth.
    double seconds = 0.02, total = 0, strongest = 0;
    for (const auto& channel : room.channels)
    {
        for (size_t b = 0; b < channel.bands.size(); ++b)
        {
            const auto widthHz = bandCentreHz(b + 1) - bandCentreHz(b);
            const auto& curve = curves.emplace_back(channel.bands[b], widthHz).first;
            total += widthHz * curve.totalEnergy();
            strongest = std::max(strongest, curve.totalEnergy());
        }
        for (const auto& reflection : channel.reflections)
            if (reflection.added)
                seconds = std::max(seconds, 1.15 * reflection.seconds + 0.03);
    }

    // Each band falls by 66 dB, unless it is faint to begin with, and the whole by 82 dB.
    for (const auto& [curve, widthHz] : curves)
    {
        const auto own =
            std::max(curve.totalEnergy() * dbToPower(-66), strongest * dbToPower(-100));
        const auto share =
            total * dbToPower(-82) / (widthHz * static_cast<double>(curves.size()) / 8);
        if (const auto floor = std::min(own, share); curve.remaining(seconds) > floor)
            seconds = curve.secondsUntil(floor);

        // A decay that steepens would otherwise be loud until just before the end.
        if (const auto floor = share * dbToPower(9); curve.remaining(0.9 * seconds) > floor)
            seconds = curve.secondsUntil(floor) / 0.9;
    }
    return std::min(seconds + leadSeconds, longestResponseSeconds);
}
} // namespace tailfit
