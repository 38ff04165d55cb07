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

std::string roundedText(double value)
{
    return std::to_string(std::lround(value));
}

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

std::string wrongRateWarning(const SweepRates& stated, const SweepRates& found)
{
    if (found.recordingHz == stated.recordingHz)
        return "The sweep was played at a sample rate of " + roundedText(found.sweepHz) +
               " Hz instead of its own " + roundedText(stated.sweepHz) +
               " Hz. That was allowed for.";
    return "The recording's sample rate is given as " + roundedText(stated.recordingHz) +
           " Hz, but the sweep in it fits " + roundedText(found.recordingHz) +
           " Hz, so it was read at that rate. If it was the player that ran at the wrong rate, the "
           "response is off in pitch and time by the same ratio.";
}

/** With the wrong sweep or the wrong rate, low and high frequencies arrive at different times. */
PlayedSweep findPlayedSweep(const Signal& sweep, const SweepShape& shape, const Signal& recording,
                            std::vector<std::string>& warnings, const Progress& progress)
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
            warnings.push_back(wrongRateWarning(stated, rates));
            return other;
        }
    }

    if (skewSeconds > maxBandArrivalGapSeconds)
        throw Error("the recording is of a different sweep, or its sample rate is not " +
                    roundedText(stated.recordingHz) + " Hz: give the file that was played");
    if (asStated.isSkewedBeyond(skewWarningSeconds, skewWarningShare))
        warnings.push_back("Low and high frequencies arrive " + roundedText(1000 * skewSeconds) +
                           " ms apart. Check that this sweep was played, and that the recording's "
                           "sample rate is really " +
                           roundedText(stated.recordingHz) + " Hz.");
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
        capture.warnings.push_back(
            std::string("The recording starts after the sweep does, so frequencies ") +
            (isRising ? "below " : "above ") + roundedText(narrowTo(length - onset, isRising)) +
            " Hz are missing. Start the recorder first.");
    if (onset > recordingLength + toSamples(0.05, rate))
        narrowTo(length - std::min(length, onset - recordingLength), !isRising);
}

void describeRepeats(Capture& capture, const CombinedSweeps& combined)
{
    capture.numSweeps = combined.numUsed;
    capture.numPositions = combined.numPositionsUsed;
    const auto holds = "The recording holds " + std::to_string(combined.numFound) + " sweeps";
    if (combined.numPositionsUsed == 2)
        capture.notes.push_back(holds + " from two loudspeaker positions. The first was taken as "
                                        "left and the second as right.");
    else if (combined.numPositionsFound > 1)
        capture.warnings.push_back(
            holds + " from " + std::to_string(combined.numPositionsFound) +
            " positions, and only the first position was used. Give each a recording of its own.");
    else if (combined.numUsed == combined.numFound)
        capture.notes.push_back(holds + ", which were averaged.");
    else
        capture.notes.push_back(holds + ". Incomplete ones were left out, which leaves " +
                                std::to_string(combined.numUsed) + ".");
}

void assessQuality(Capture& capture, const DeconvolvedRecording& deconvolved,
                   const Signal& recording)
{
    capture.peakDb = gainToDb(highestMagnitude(loudestChannelOf(recording)));
    capture.clipped = std::ranges::any_of(recording.channels,
                                          [](const auto& channel) { return isClipped(channel); });
    capture.distortionDb = deconvolved.distortionDb();
    capture.rangeDb = deconvolved.channels[deconvolved.strongest].rangeDb();

    auto& warnings = capture.warnings;
    for (size_t c = 0; c < deconvolved.channels.size(); ++c)
        if (deconvolved.channels[c].hasSignal())
            capture.rangeDb = std::min(capture.rangeDb, deconvolved.channels[c].rangeDb());
        else
            warnings.push_back("Channel " + std::to_string(c % recording.numChannels() + 1) +
                               " did not pick up the sweep. Check its microphone and cable.");

    if (capture.clipped)
        warnings.emplace_back("The recording is clipped. Turn the microphone's gain down and "
                              "measure again.");
    else if (capture.distortionDb.value_or(-100) > distortionWarningDb)
        warnings.push_back("Distortion is only " + roundedText(-*capture.distortionDb) +
                           " dB under the response. Its harmonics were cut away, but the "
                           "loudspeaker would do better at a lower level.");

    if (deconvolved.onset > deconvolved.fullBandwidthEnd + toSamples(0.05, deconvolved.rate))
        warnings.emplace_back("The recording stops before the sweep does, so the highest "
                              "frequencies are missing. Record for longer.");
    else if (deconvolved.isTruncated())
        warnings.emplace_back("The recording stops before the room has died away, so the tail is "
                              "cut short. Record for longer after the sweep.");

    if (capture.rangeDb < requiredCaptureRangeDb)
        warnings.push_back("The range above the noise is only " + roundedText(capture.rangeDb) +
                           " dB, and decay times need " + roundedText(requiredCaptureRangeDb) +
                           ". Play louder, use a longer sweep or wait for quiet.");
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
        findPlayedSweep(sweep, shape, recording, capture.warnings, progress.part(0, 0.4));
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

    capture.notes.push_back("The sweep covers " + roundedText(capture.lowHz) + " to " +
                            roundedText(capture.highHz) + " Hz, and the response stands " +
                            roundedText(capture.rangeDb) + " dB above the noise.");
    if (combined)
        describeRepeats(capture, *combined);
    if (played.rates.sweepHz != rate)
        capture.notes.push_back("The sweep was converted from " +
                                roundedText(played.rates.sweepHz) + " Hz to the recording's " +
                                roundedText(rate) + " Hz.");
    if (!shape.rising)
        capture.warnings.emplace_back("The sweep falls, which puts any distortion into the tail. "
                                      "A rising sweep keeps it out.");
    return capture;
}
} // namespace tailfit
