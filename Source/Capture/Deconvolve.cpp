#include "Capture/Deconvolve.h"

#include "Capture/Clipping.h"
#include "Capture/RepeatedSweeps.h"
#include "Capture/SweepShape.h"
#include "Capture/SweepTiming.h"
#include "Dsp/Maths.h"
#include "Dsp/Resample.h"

namespace tailfit
{
namespace
{
/** A sweep whose level fluctuates more than this may be a recording. */
constexpr double maxDrySweepFluctuationDb = 0.5;

/** A sweep whose level fluctuates less than this has not been through a room. */
constexpr double cleanSweepFluctuationDb = 0.05;

/** With the right sweep, a low and a high band arrive within this time. A shorter time would refuse
    rooms whose bass builds up slowly, and a longer one accepts more wrong sweeps. */
constexpr double maxBandArrivalGapSeconds = 0.5;

/** A skew above this time and this share of the sweep's travel suggests a wrong sample rate, and
    one below them confirms the right one. Taking 48 for 44.1 kHz gives a share of 0.08. */
constexpr double maxTrueRateSkewSeconds = 0.008, maxTrueRateSkewShare = 0.01;

/** A skew that no rate explains gets a warning from here on. Rooms themselves give less. */
constexpr double skewWarningSeconds = 0.05, skewWarningShare = 0.03;

/** Distortion above this level, relative to the response, gets a warning. */
constexpr double distortionWarningDb = -20;

constexpr double longestCaptureSeconds = 120;

/** ISO 3382-1 asks for this much above the noise to measure T30. */
constexpr double requiredCaptureRangeDb = 45;

const std::vector<float>& loudestChannelOf(const Signal& signal)
{
    return *std::ranges::max_element(signal.channels, {},
                                     [](const auto& channel) { return highestMagnitude(channel); });
}

void requireCaptureInput(const Signal& signal, const std::string& name)
{
    for (const auto& channel : signal.channels)
        if (!std::ranges::all_of(channel, [](float sample) { return std::isfinite(sample); }))
            throw Error("the " + name + " holds NaN or infinite samples");
    if (signal.numSamples() == 0 || highestMagnitude(loudestChannelOf(signal)) == 0)
        throw Error("the " + name + " is silent");
    if (!(signal.sampleRate >= 1000))
        throw Error("the " + name + "'s sample rate is too low");
}

std::span<const float> oneSweepIn(std::span<const float> played, double sampleRate)
{
    return firstOfRepeatedSweeps(withoutSilence(played), sampleRate);
}

SweepShape requireSweep(const Signal& sweep, const Signal& recording)
{
    const auto shapeOf = [](const Signal& signal)
    {
        return findSweepShape(oneSweepIn(loudestChannelOf(signal), signal.sampleRate),
                              signal.sampleRate);
    };

    const auto shape = shapeOf(sweep);
    if (!shape || shape->levelFluctuationDb > maxDrySweepFluctuationDb)
        if (const auto other = shapeOf(recording);
            other && other->levelFluctuationDb < cleanSweepFluctuationDb)
            throw Error("the recording and the sweep are swapped: give the recording first");
    if (!shape)
        throw Error("the sweep file holds no sine sweep: give the file that was played");
    return *shape;
}

/** The sweep as the recording should hold it, if the two had the given rates. */
struct PlayedSweep
{
    PlayedSweep(const Signal& sweep, const SweepShape& shape, const SweepRates& trueRates,
                const Signal& recording)
        : rates(trueRates), octaveSeconds(shape.octaveSeconds * sweep.sampleRate / rates.sweepHz)
    {
        const auto played = resample({rates.sweepHz, {loudestChannelOf(sweep)}}, rates.recordingHz);
        const auto trimmed = oneSweepIn(played.channels[0], rates.recordingHz);
        if (trimmed.empty())
            throw Error("the sweep is too short for the recording's sample rate");

        samples.assign(trimmed.begin(), trimmed.end());
        start = static_cast<size_t>(trimmed.data() - played.channels[0].data());
        inverse =
            std::make_unique<InverseSweep>(samples, rates.recordingHz, recording.numSamples());
        skew = measureBandSkew(loudestChannelOf(recording), *inverse, rates.recordingHz,
                               octaveSeconds);
    }

    bool isSkewedBeyond(double seconds, double share) const
    {
        return skew && std::abs(skew->seconds) > std::max(seconds, share * skew->travelSeconds);
    }

    SweepRates rates;
    double octaveSeconds;

    /** One sweep without silence, and where it starts in its file. */
    std::vector<float> samples;
    size_t start = 0;

    std::unique_ptr<InverseSweep> inverse;
    std::optional<BandSkew> skew;
};

Finding wrongRate(const SweepRates& stated, const SweepRates& found)
{
    if (found.recordingHz == stated.recordingHz)
        return {FindingCode::sweepRateWrong, {stated.sweepHz, found.sweepHz}};
    return {FindingCode::recordingRateWrong, {stated.recordingHz, found.recordingHz}};
}

/** With the wrong sweep or the wrong rate, low and high frequencies arrive at different times. */
PlayedSweep findPlayedSweep(const Signal& sweep, const SweepShape& shape, const Signal& recording,
                            Findings& findings, const Progress& progress)
{
    const SweepRates stated{recording.sampleRate, sweep.sampleRate};
    PlayedSweep asStated(sweep, shape, stated, recording);
    if (!asStated.skew ||
        !asStated.isSkewedBeyond(2 * maxTrueRateSkewSeconds, 2 * maxTrueRateSkewShare))
        return asStated;

    const auto skewSeconds = std::abs(asStated.skew->seconds);
    for (const auto& rates : likelyRateMistakes(stated))
    {
        progress.report(0.5, "Checking the sample rate");
        PlayedSweep other(sweep, shape, rates, recording);
        if (other.skew && !other.isSkewedBeyond(maxTrueRateSkewSeconds, maxTrueRateSkewShare))
        {
            findings.push_back(wrongRate(stated, rates));
            return other;
        }
    }

    if (skewSeconds > maxBandArrivalGapSeconds)
        throw Error("the recording is of a different sweep, or its sample rate is not " +
                    std::to_string(std::lround(stated.recordingHz)) +
                    " Hz: give the file that was played");
    if (asStated.isSkewedBeyond(skewWarningSeconds, skewWarningShare))
        findings.push_back({FindingCode::bandsArriveApart, {skewSeconds, stated.recordingHz}});
    return asStated;
}

DeconvolvedRecording deconvolveWhole(const Signal& recording, const PlayedSweep& played,
                                     const Progress& progress)
{
    Signal deconvolved{played.rates.recordingHz, {}};
    for (const auto& recorded : recording.channels)
    {
        progress.report(double(deconvolved.numChannels()) / double(recording.numChannels()),
                        "Deconvolving");
        deconvolved.channels.push_back(played.inverse->apply(recorded));
    }
    return {std::move(deconvolved), recording.numSamples(),
            toSamples(played.octaveSeconds, played.rates.recordingHz)};
}

/** Narrows the sweep's range to what was played while the recorder ran. The response's onset in the
    deconvolved recording is the sample at which the sweep ended. */
void assessCoverage(Capture& capture, const PlayedSweep& played, bool isRising, size_t onset,
                    size_t recordingLength)
{
    capture.lowHz = played.inverse->lowHz();
    capture.highHz = played.inverse->highHz();
    const auto length = played.samples.size();
    const auto rate = played.rates.recordingHz;
    const auto narrowTo = [&](size_t position, bool isLowEnd)
    {
        const auto hz = std::clamp(sweepFrequencyHz(played.samples, position, rate), capture.lowHz,
                                   capture.highHz);
        (isLowEnd ? capture.lowHz : capture.highHz) = hz;
        return hz;
    };

    // The first quarter of an octave is the sweep's fade-in.
    if (onset + toSamples(played.octaveSeconds / 4, rate) < length)
        capture.findings.push_back({isRising ? FindingCode::lowsMissing : FindingCode::highsMissing,
                                    {narrowTo(length - onset, isRising)}});
    if (onset > recordingLength + toSamples(0.05, rate))
        narrowTo(length - std::min(length, onset - recordingLength), !isRising);
}

void describeRepeats(Capture& capture, const CombinedSweeps& combined)
{
    capture.numSweeps = combined.numUsed;
    capture.numPositions = combined.numPositionsUsed;
    const auto numFound = static_cast<double>(combined.numFound);
    if (combined.numPositionsUsed == 2)
        capture.findings.push_back({FindingCode::twoPositions, {numFound}});
    else if (combined.numPositionsFound > 1)
        capture.findings.push_back({FindingCode::positionsLeftOut,
                                    {numFound, static_cast<double>(combined.numPositionsFound)}});
    else
        capture.findings.push_back(
            {FindingCode::sweepsAveraged, {numFound, static_cast<double>(combined.numUsed)}});
}

void assessQuality(Capture& capture, const DeconvolvedRecording& deconvolved,
                   const Signal& recording)
{
    capture.peakDb = gainToDb(highestMagnitude(loudestChannelOf(recording)));
    capture.clipped = std::ranges::any_of(recording.channels,
                                          [](const auto& channel) { return isClipped(channel); });
    capture.distortionDb = deconvolved.distortionDb();
    capture.rangeDb = deconvolved.channels[deconvolved.strongest].rangeDb();

    auto& findings = capture.findings;
    for (size_t c = 0; c < deconvolved.channels.size(); ++c)
        if (deconvolved.channels[c].hasSignal())
            capture.rangeDb = std::min(capture.rangeDb, deconvolved.channels[c].rangeDb());
        else
            findings.push_back({FindingCode::channelMissedSweep,
                                {static_cast<double>(c % recording.numChannels() + 1)}});

    if (capture.clipped)
        findings.push_back({FindingCode::clipped});
    else if (capture.distortionDb.value_or(-100) > distortionWarningDb)
        findings.push_back({FindingCode::distorted, {-*capture.distortionDb}});

    if (deconvolved.onset > deconvolved.fullBandwidthEnd + toSamples(0.05, deconvolved.rate))
        findings.push_back({FindingCode::stopsInSweep});
    else if (deconvolved.isTruncated())
        findings.push_back({FindingCode::stopsInTail});

    if (capture.rangeDb < requiredCaptureRangeDb)
        findings.push_back(
            {FindingCode::captureRangeLow, {capture.rangeDb, requiredCaptureRangeDb}});
}
} // namespace

Capture deconvolve(const Signal& recording, const Signal& sweep, const DeconvolveOptions& options,
                   const Progress& progress)
{
    if (!(options.seconds == 0 ||
          (options.seconds >= 0.01 && options.seconds <= longestCaptureSeconds)))
        throw Error("the response's length must be from 0.01 to 120 seconds");
    requireCaptureInput(recording, "recording");
    requireCaptureInput(sweep, "sweep");
    const auto shape = requireSweep(sweep, recording);

    progress.report(0, "Inverting the sweep");
    Capture capture;
    const auto played =
        findPlayedSweep(sweep, shape, recording, capture.findings, progress.part(0, 0.4));
    const auto rate = played.rates.recordingHz;
    const auto whole = deconvolveWhole(recording, played, progress.part(0.4, 0.85));

    progress.report(0.85, "Checking the recording");
    if (!whole.containsSweep())
        throw Error("the sweep was not found in the recording: check the input and the level");

    const auto combined = combineRepeatedSweeps(whole, played.samples.size());
    const auto& deconvolved = combined ? combined->response : whole;
    const auto onset = deconvolved.onset + (combined ? combined->offset : 0);
    capture.response = deconvolved.cut(
        options.seconds > 0 ? options.seconds
                            : std::min(deconvolved.defaultLengthSeconds(), longestCaptureSeconds));
    capture.delaySeconds =
        (static_cast<double>(onset) - static_cast<double>(played.start + played.samples.size())) /
        rate;
    assessCoverage(capture, played, shape.rising, onset, recording.numSamples());
    assessQuality(capture, deconvolved, recording);

    capture.findings.push_back(
        {FindingCode::sweepCoverage, {capture.lowHz, capture.highHz, capture.rangeDb}});
    if (combined)
        describeRepeats(capture, *combined);
    if (played.rates.sweepHz != rate)
        capture.findings.push_back({FindingCode::sweepConverted, {played.rates.sweepHz, rate}});
    if (!shape.rising)
        capture.findings.push_back({FindingCode::fallingSweep});
    return capture;
}
} // namespace tailfit
