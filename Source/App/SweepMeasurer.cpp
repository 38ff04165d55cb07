#include "App/SweepMeasurer.h"

#include "Analysis/Onset.h"
#include "Capture/Sweep.h"
#include "Dsp/Maths.h"
#include "Editor/Widgets/Wording.h"
#include "Wording/FindingText.h"

namespace tailfit::app
{
namespace
{
/** A level check that peaks above this, relative to full scale, counts as clipping. */
constexpr double maxCheckPeakDb = -1;

/** The lengths of the level check's sweep and of the silence after it. */
constexpr double checkSweepSeconds = 1.5, checkSilenceSeconds = 1.5;

/** ISO 3382-1 requires this range above the noise floor for measuring T30. */
constexpr double minRangeDb = 45;

Message makeMessage(Message::Kind kind, const juce::String& text)
{
    return {kind, text.toStdString()};
}

void requireSignal(const Signal& recording)
{
    if (std::ranges::all_of(recording.channels,
                            [](const auto& channel) { return peakMagnitude(channel) == 0; }))
        throw Error("the input is silent. Check the microphone, its power and gain, and the input "
                    "that is chosen");
}

/** Assesses a level check. The signal-to-noise ratio of the full sweep is predicted to grow by 3 dB
    for each doubling of the length. */
Message assessLevel(const Capture& check, double fullSweepSeconds)
{
    const auto rangeDb = check.rangeDb + powerToDb(fullSweepSeconds / checkSweepSeconds);
    const auto range = "about " + ui::numberText(rangeDb, 0) + " dB above the noise";
    if (check.clipped || check.peakDb > maxCheckPeakDb)
        return makeMessage(Message::Kind::warning,
                           "The input is clipping. Turn the level or the microphone's gain down.");
    if (rangeDb < minRangeDb)
        return makeMessage(Message::Kind::warning,
                           "There is too little range: " + range + ", where decay times need " +
                               ui::numberText(minRangeDb, 0) +
                               ". Play louder, use a longer sweep or wait for quiet.");
    return makeMessage(Message::Kind::note, "The level is good. The input peaks at " +
                                                ui::numberText(check.peakDb, 0) +
                                                " dB, and a measurement will stand " + range + ".");
}

SweepMeasurer::Result assessMeasurement(const Capture& capture, const std::string& name)
{
    const auto numChannels = capture.response.numChannels();
    const auto layout = numChannels == 1   ? Layout::mono
                        : numChannels == 2 ? Layout::stereo
                                           : Layout::discrete;
    const auto isGood = firstFinding(capture.findings, Severity::warning) == nullptr;
    auto remarks = capture.findings;
    std::erase_if(remarks, [&](const Finding& finding)
                  { return !isGood && severityOf(finding.code) == Severity::note; });
    juce::StringArray sentences;
    for (const auto& remark : remarks)
        sentences.add(ui::fromUtf8(describe(remark, Audience::window)));
    return {makeMessage(isGood ? Message::Kind::note : Message::Kind::warning,
                        sentences.joinIntoString(" ")),
            std::make_shared<const Measurement>(
                Measurement{{capture.response, layout}, name, remarks})};
}
} // namespace

SweepMeasurer::SweepMeasurer(AudioRouter& routerToUse)
    : router(routerToUse),
      worker([this](const std::string& cause)
             { finish({makeMessage(Message::Kind::error, ui::asSentence(cause))}); })
{
}

SweepMeasurer::~SweepMeasurer()
{
    stop();
}

void SweepMeasurer::start(const MeasureOptions& options, bool isCheck)
{
    const auto rate = router.sampleRate();
    if (rate == 0 || options.firstInput + options.numInputs > router.numInputs())
        return finish({makeMessage(Message::Kind::error,
                                   "No audio input is running. Choose one under Audio settings.")});

    // The silence after the sweep grows with its length, because long sweeps are used in large
    // rooms, which decay slowly.
    const auto sweep =
        makeSweep({.sampleRate = rate,
                   .seconds = isCheck ? checkSweepSeconds : options.sweepSeconds,
                   .levelDb = options.levelDb,
                   .silenceSeconds = isCheck ? checkSilenceSeconds : 1 + options.sweepSeconds / 2});

    clip = std::make_shared<Clip>();
    clip->sound = Signal::silence(rate, 2, sweep.numSamples());
    if (options.playsLeft)
        clip->sound.channels[0] = sweep.channels[0];
    if (options.playsRight)
        clip->sound.channels[1] = sweep.channels[0];
    clip->recording = Signal::silence(rate, options.numInputs, sweep.numSamples());
    clip->firstInput = options.firstInput;

    const auto name = juce::Time::getCurrentTime().formatted("Room %Y-%m-%d %H.%M").toStdString();
    assess = [=](const Capture& capture)
    {
        return isCheck ? Result{assessLevel(capture, options.sweepSeconds)}
                       : assessMeasurement(capture, name);
    };
    router.sweeps.play(clip);
    startTimerHz(20);
}

void SweepMeasurer::stop()
{
    stopTimer();
    clip.reset();
    router.sweeps.play(nullptr);
}

double SweepMeasurer::progress() const
{
    return clip
               ? static_cast<double>(clip->position) / static_cast<double>(clip->sound.numSamples())
               : 0;
}

void SweepMeasurer::timerCallback()
{
    if (!clip->hasFinished)
        return;

    stopTimer();
    if (progress() < 1)
        return finish(
            {makeMessage(Message::Kind::error, "The audio device stopped during the sweep.")});

    worker.run(
        this,
        [this, done = clip, assessCapture = assess](const Progress& work) -> ui::Worker::Completion
        {
            requireSignal(done->recording);
            return [this, done,
                    result = assessCapture(deconvolve(done->recording, done->sound, {}, work))]
            {
                if (done == clip)
                    finish(result);
            };
        });
}

void SweepMeasurer::finish(const Result& result)
{
    stop();
    onResult(result);
}
} // namespace tailfit::app
