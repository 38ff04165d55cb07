#pragma once

#include "App/AudioRouter.h"
#include "Capture/Deconvolve.h"
#include "Editor/State/Worker.h"

namespace tailfit::app
{
struct MeasureOptions
{
    double sweepSeconds = 10, levelDb = -20;
    bool playsLeft = true, playsRight = false;
    size_t firstInput = 0, numInputs = 1;
};

/** Plays a sine sweep, records it, and deconvolves the recording into an impulse response. Nothing
    plays until checkLevel() or measure() is called. Use it only on the message thread. */
class SweepMeasurer : private juce::Timer
{
public:
    struct Result
    {
        Message assessment;

        /** This is set after a full measurement in which the sweep was found, even with
            warnings. */
        std::shared_ptr<const Measurement> measurement = {};
    };

    explicit SweepMeasurer(AudioRouter& routerToUse);
    ~SweepMeasurer() override;

    /** Plays a short sweep at the chosen level, and predicts the full sweep's range above the
        noise. */
    void checkLevel(const MeasureOptions& options) { start(options, true); }
    void measure(const MeasureOptions& options) { start(options, false); }
    void stop();

    bool isBusy() const { return clip != nullptr; }

    /** Returns the fraction of the sweep and its trailing silence that has been played. */
    double progress() const;

    std::function<void(const Result&)> onResult;

private:
    void start(const MeasureOptions& options, bool isCheck);
    void timerCallback() override;
    void finish(const Result& result);

    AudioRouter& router;
    std::shared_ptr<Clip> clip;
    std::function<Result(const Capture&)> assess;
    ui::Worker worker;
};
} // namespace tailfit::app
