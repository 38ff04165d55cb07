#include "Fit/BandFindings.h"

#include "Dsp/Maths.h"
#include "Dsp/Statistics.h"

namespace tailfit
{
namespace
{
/** ISO 3382 asks for 35 dB to measure T20. The fit models the noise, and so needs less. */
constexpr double leastRangeDb = 25;

/** Range is judged in the octaves from 125 Hz to 4 kHz, as in ISO 3382. Empty bands are reported
    only inside the second pair of limits, since few loudspeakers reach beyond them. */
constexpr double judgedLowHz = 110, judgedHighHz = 4500;
constexpr double expectedLowHz = 60, expectedHighHz = 15000;

/** A tail that the file follows this far down needs no comment. */
constexpr double ampleRangeDb = 55;

void addNoiseBands(Findings& findings, const BankFit& bank)
{
    const auto decays = [&](size_t b) { return bank.clearest(b).rangeDb() > 0; };
    size_t low = 0, high = bank.fits.size() - 1;
    while (low < high && !decays(low))
        ++low;
    while (high > low && !decays(high))
        --high;

    const auto lowHz = bank.filters[low].centreHz(), highHz = bank.filters[high].centreHz();
    if (lowHz > expectedLowHz)
        findings.push_back({FindingCode::onlyNoiseBelow, {lowHz}});
    if (high + 1 < bank.fits.size() && highHz < expectedHighHz)
        findings.push_back({FindingCode::onlyNoiseAbove, {highHz}});
}
} // namespace

Findings findingsOnBands(const BankFit& bank, const PreparedResponse& prepared,
                         double usableSeconds)
{
    std::vector<double> rangesDb;
    size_t numCutShort = 0;
    for (size_t b = 0; b < bank.fits.size(); ++b)
        if (const auto hz = bank.filters[b].centreHz(); hz > judgedLowHz && hz < judgedHighHz)
        {
            const auto& fit = bank.clearest(b);
            rangesDb.push_back(fit.rangeDb());
            numCutShort += fit.isCutShort() && fit.rangeDb() < ampleRangeDb ? 1 : 0;
        }

    const auto isCutShort = 2 * numCutShort > rangesDb.size();
    const auto isFaded = prepared.fade || usableSeconds < prepared.signal.seconds() - leadSeconds;
    const auto isRounded = prepared.roundingPower > 0 && !isFaded;

    using enum FindingCode;
    Findings findings;
    if (isCutShort)
        findings.push_back({isFaded     ? fadesEarly
                            : isRounded ? runsOutOfBitsEarly
                                        : endsEarly,
                            {prepared.fade ? prepared.fadeStartSeconds : usableSeconds}});
    if (prepared.isFadeSuspected)
        findings.push_back({fadeSuspected});
    addNoiseBands(findings, bank);

    if (const auto rangeDb = median(rangesDb); rangeDb < leastRangeDb)
        findings.push_back({isRounded     ? rangeLimitedByBits
                            : !isCutShort ? rangeLimitedByNoise
                            : isFaded     ? rangeLimitedByFade
                                          : rangeLimitedByEnd,
                            {rangeDb}});
    return findings;
}
} // namespace tailfit
