#include "Player/Requests.h"

#include "Edit/Edits.h"
#include "Playback/Availability.h"
#include "Playback/HeadRequest.h"
#include "Playback/PlayedModel.h"
#include "Playback/ToneSections.h"
#include "Player/TailSpread.h"
#include "Space/Channels.h"

namespace tailfit
{
namespace
{
/** Lets a band whose centre is slightly below an octave's centre stand for that octave. */
constexpr double bandCentreTolerance = 0.9;

/** The most samples that play, all paths counted. Drawing and partitioning take time and memory in
    proportion, and a host waits for both when it opens a project. It leaves York Minster whole from
    stereo into 7.1.4 at 192 kHz. */
constexpr double mostPlayedSamples = 48e6;

bool prefersTrueStereo(const ResponseRequest& request)
{
    return request.controls[Control::trueStereo] == trueStereoPaths || rendersHead(request) ||
           request.room->model().layout == Layout::trueStereo ||
           (request.partner && request.partner->model().layout == Layout::trueStereo);
}

bool differOnlyIn(ResponseRequest a, ResponseRequest b, bool (*mayDiffer)(Control))
{
    for (auto* request : {&a, &b})
        request->controls.resetIf([&](const ControlInfo& info) { return mayDiffer(info.control); });
    return haveSameSettings(a, b);
}
} // namespace

bool spreadsTail(const ResponseRequest& request, const Setup& setup)
{
    return request.controls.isOn(Control::trueStereo) && !rendersHead(request) &&
           !needsHead(setup) && canSpreadTail(Buses(setup), playedLayout(request)) &&
           availability(Control::trueStereo, request);
}

ResponseRequest requestWithAllControls(ResponseRequest request, const std::optional<Setup>& setup)
{
    request.target.levelled = !request.isAuralised;
    if (!request.controls.isOn(Control::gateSync))
        request.beatsPerMinute = usualBeatsPerMinute;
    if (!request.controls.isOn(Control::morph))
        request.partner.reset();
    if (!request.controls.isOn(Control::compare))
        request.original.reset();

    if (setup)
    {
        if (needsHead(*setup))
            request.controls.set(Control::binaural, 1);
        request.target.sampleRate = setup->sampleRate;
        request.target.hasMonoInput = setup->input == Layout::mono;
        request.target.layout = Buses(*setup).responseLayout(prefersTrueStereo(request));
        const auto& layout = *request.target.layout;
        const auto numCrossPaths =
            spreadsTail(request, *setup) ? 2 * mirroredPairsOf(layout).size() : 0;
        const auto numDirectPaths = needsHead(*setup) ? 2 * numHeardChannels(setup->input) : 0;
        const auto numPaths =
            static_cast<double>(numChannelsOf(layout) + numCrossPaths + numDirectPaths);
        request.target.longestSeconds =
            std::min(mostPlayedSamples / (numPaths * setup->sampleRate), longestResponseSeconds);
    }
    return request;
}

ResponseRequest convolvedRequest(ResponseRequest request, const std::optional<Setup>& setup)
{
    request = withoutInertControls(requestWithAllControls(std::move(request), setup));
    request.controls.resetIf(
        [&](const ControlInfo& info)
        {
            using enum Control;
            const auto control = info.control;
            if (control == morph)
                return availability(morph, request).obstacle == Obstacle::noPartner;
            if (control == compare || control == drift || control == modulation)
                return !availability(control, request);
            if (control == width || control == monoBass)
                return setup && setup->output == Layout::stereo;
            return info.stage == ControlStage::live;
        });

    request.target.hasLiveTone = true;
    if (setup && needsHead(*setup))
        request.target.surroundInput = setup->input;
    if (!isBinaural(request))
        request.head.reset();

    // The kernel is cut into the same segments at any depth.
    if (request.controls.isOn(Control::modulation))
        request.controls.set(Control::modulation, 1);
    return request;
}

bool haveSameRooms(const ResponseRequest& a, const ResponseRequest& b)
{
    return a.room == b.room && (!a.partner || !b.partner || a.partner == b.partner);
}

bool haveSameSettings(const ResponseRequest& a, const ResponseRequest& b)
{
    return settingsKey(a) == settingsKey(b);
}

bool differOnlyInShape(const ResponseRequest& a, const ResponseRequest& b)
{
    // A reversed response shifts in time when its length changes, so it is never a mere reshaping.
    return drawKey(a) == drawKey(b) && a.original == b.original &&
           !a.controls.isOn(Control::reverse) && !b.controls.isOn(Control::reverse);
}

bool differOnlyInTone(const ResponseRequest& a, const ResponseRequest& b)
{
    return differOnlyIn(a, b, isToneControl);
}

bool differOnlyAtStart(const ResponseRequest& a, const ResponseRequest& b)
{
    using enum Control;
    return differOnlyIn(a, b,
                        [](Control control)
                        {
                            return control == size || control == direct || control == early ||
                                   control == pan || isToneControl(control);
                        });
}

double sharedSeconds(const ResponseRequest& request)
{
    if (request.controls.isOn(Control::reverse))
        return 0;

    const auto played = playedModel(request);
    const auto* modelled = std::get_if<Modelled>(&request.room->sound);
    const auto preDelay = modelled != nullptr ? modelled->preDelaySeconds : 0;
    if (played.early.of(0).empty())
        return preDelay + played.model.early.mixingSeconds;

    const auto join = played.early.joinOf(0, played.model.sampleRate);
    return preDelay + leadSeconds + (join.startSeconds + join.endSeconds) / 2;
}

OctaveSeconds playedDecayTimes(const ResponseRequest& request)
{
    // This is the energy-weighted mean T60 of a band's decay slopes. The bands' envelopes are
    // ignored: they are slow to evaluate and say little about the late decay.
    const auto slopeSeconds = [](const RoomModel& room, double hz)
    {
        double energy = 0, weightedSeconds = 0;
        for (const auto& channel : room.channels)
        {
            size_t band = 0;
            while (band + 1 < channel.bands.size() && bandCentreHz(band) < bandCentreTolerance * hz)
                ++band;
            for (const auto& slope : channel.bands[band].slopes)
            {
                energy += slope.power * slope.t60Seconds;
                weightedSeconds += slope.power * square(slope.t60Seconds);
            }
        }
        return energy > 0 ? weightedSeconds / energy : 0;
    };

    OctaveSeconds times{};
    const auto morph = request.partner ? request.controls[Control::morph] : 0;
    for (size_t octave = 0; octave < numOctaves; ++octave)
    {
        const auto hz = octaveCentreHz(octave);
        times[octave] =
            decayFactorAt(request.controls, hz) *
            std::pow(slopeSeconds(request.room->model(), hz), 1 - morph) *
            (request.partner ? std::pow(slopeSeconds(request.partner->model(), hz), morph) : 1);
    }
    return times;
}

std::optional<Background> playedBackground(const ResponseRequest& request)
{
    // Two backgrounds are unrelated, so their powers add.
    std::optional<Background> sum;
    LocationBands correlated{};
    auto isStereo = false;
    for (const auto& [room, share] : heardRooms(request))
    {
        if (!room->location || !room->location->background)
            continue;

        const auto& own = *room->location->background;
        auto& played = sum ? *sum : sum.emplace();
        isStereo |= own.coherence.has_value();
        for (size_t b = 0; b < numLocationBands; ++b)
        {
            played.powers[b] += share * own.powers[b];
            correlated[b] += share * own.powers[b] * (own.coherence ? own.coherence->at(b) : 1);
        }
        for (const auto& line : own.hum)
            played.hum.push_back({line.hz, share * line.power});
    }

    if (sum && isStereo)
    {
        for (size_t b = 0; b < numLocationBands; ++b)
            correlated[b] /= sum->powers[b] + 1e-300;
        sum->coherence = correlated;
    }
    return sum;
}
} // namespace tailfit
