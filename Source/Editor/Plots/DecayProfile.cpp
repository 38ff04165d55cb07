#include "Editor/Plots/DecayProfile.h"

#include "Analysis/RoomAcoustics.h"
#include "Dsp/Maths.h"
#include "Edit/Edits.h"
#include "Model/DecayCurve.h"

namespace tailfit::ui
{
namespace
{
/** The third-octave bands from 20 Hz to 20 kHz, numbered from the band at 1 kHz. */
constexpr int lowestProfileThird = -17, highestProfileThird = 13;

/** Measures T30 in third-octave bands. It averages at most two channels, which is enough for a
    plot. */
std::vector<DecayPoint> measuredThirds(const Signal& signal, const Progress& progress)
{
    const auto first = signal.channels.begin();
    const Signal pair{signal.sampleRate, {first, first + (signal.numChannels() > 1 ? 2 : 1)}};
    const auto channels = analyseResponse(pair, {.iacc = false, .roots = false}, progress).channels;

    std::vector<DecayPoint> points;
    for (size_t band = 0; band < channels.front().thirds.size(); ++band)
    {
        double sum = 0, count = 0;
        for (const auto& channel : channels)
            if (const auto t30 = channel.thirds[band].t30Seconds)
            {
                sum += *t30;
                ++count;
            }
        if (count > 0)
            points.push_back({channels.front().thirds[band].hz, sum / count});
    }
    return points;
}
} // namespace

double DecayProfile::secondsAt(double hz) const
{
    return smoothedDecaySeconds(model, hz);
}

std::shared_ptr<const DecayProfile> makeDecayProfile(const LoadedRoom& loaded,
                                                     const Progress& progress)
{
    if (loaded.room == nullptr)
        return nullptr;

    auto profile = std::make_shared<DecayProfile>();
    profile->model = decayInThirds(loaded.room->model(), lowestProfileThird, highestProfileThird);
    profile->times = timesOf(*loaded.room);
    if (const auto* estimate = loaded.room->estimate())
        profile->estimate = *estimate;
    for (const auto& band : loaded.room->fidelity.bands)
        if (band.measuredT30Seconds > 0 && band.hz > 0)
            profile->octaves.push_back({band.hz, *band.measuredT30Seconds});
    if (loaded.take != nullptr)
        profile->thirds = measuredThirds(loaded.take->measurement.response.signal, progress);
    return profile->model.empty() ? nullptr : profile;
}

double DecayProfiles::playedSecondsAt(const Controls& controls, double hz) const
{
    auto seconds = main->secondsAt(hz);
    if (partner != nullptr)
        seconds *= std::pow(partner->secondsAt(hz) / seconds, controls[Control::morph]);
    return seconds * decayFactorAt(controls, hz);
}

HeardTime DecayProfiles::heardTime(const Controls& controls, double beatsPerMinute) const
{
    if (main == nullptr)
        return {};
    return tailfit::heardTime(main->times, partner ? std::optional(partner->times) : std::nullopt,
                              controls, beatsPerMinute);
}
} // namespace tailfit::ui
