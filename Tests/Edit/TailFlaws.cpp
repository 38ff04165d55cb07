#include "Edit/TailFlaws.h"

#include "Analysis/BandFilters.h"
#include "Dsp/Maths.h"

#include <numeric>

namespace tailfit::test
{
namespace
{
constexpr double flawFrameSeconds = 0.001;
constexpr std::array<FilterBand, 3> flawBands{{{1000, 2300}, {2300, 4000}, {4000, 6000}}};

/** Power is averaged over these many frames on each side for a click and for a hole, and compared
    with the median over a longer reach. */
constexpr size_t clickReach = 1, holeReach = 4, floorReach = 40;

/** Gaussian noise stays within these, and a flaw is audible this much further out. */
constexpr double chanceClickDb = 3.5, chanceHoleDb = 2.5, audibleFlawDb = 3.5;

/** The tail starts at the later of these, of which the second grows with the size. Before that,
    single reflections are what a large or sparse room should have. */
constexpr double firstTailSeconds = 0.055, firstFlawSeconds = 0.02;
constexpr double flawRangeDb = 50;

/** A band is masked this far under the strongest, where it holds little but that band's skirt. */
constexpr double maskedBandDb = -20;

/** A room's own echo excuses a click within this time, and this share of its time. */
constexpr double excuseSeconds = 0.015, excuseShare = 0.15;

/** Decibels above the floor for clicks, and below it for holes, in each frame. */
struct Departures
{
    std::vector<double> clicksDb, holesDb;
};

std::span<const double> framesNear(std::span<const double> frames, size_t n, size_t reach)
{
    const auto first = n - std::min(n, reach);
    return frames.subspan(first, std::min(n + reach + 1, frames.size()) - first);
}

std::vector<double> meansOver(std::span<const double> frames, size_t reach)
{
    std::vector<double> means(frames.size());
    for (size_t n = 0; n < means.size(); ++n)
    {
        const auto near = framesNear(frames, n, reach);
        means[n] =
            std::accumulate(near.begin(), near.end(), 0.0) / static_cast<double>(near.size());
    }
    return means;
}

double medianNear(std::span<const double> frames, size_t n)
{
    const auto near = framesNear(frames, n, std::min({floorReach, n, frames.size() - 1 - n}));
    std::vector sorted(near.begin(), near.end());
    const auto middle = sorted.begin() + std::ssize(sorted) / 2;
    std::nth_element(sorted.begin(), middle, sorted.end());
    return *middle + 1e-40;
}

size_t numAudibleFrames(std::span<const double> energies)
{
    const auto first =
        std::min(toSamples(2 * directSeconds, 1 / flawFrameSeconds), energies.size());
    const auto floor =
        dbToPower(-flawRangeDb) *
        std::accumulate(energies.begin() + static_cast<ptrdiff_t>(first), energies.end(), 0.0);
    auto count = energies.size();
    for (double after = 0; count > 0 && after <= floor; --count)
        after += energies[count - 1];
    return count;
}

Departures departuresOf(const Signal& response, size_t channel)
{
    const auto rate = response.sampleRate;
    std::vector<std::vector<double>> bands;
    for (const auto& band : flawBands)
    {
        const auto samples = filterBand(response.channels[channel], rate, band);
        auto& frames = bands.emplace_back(toSamples(response.seconds(), 1 / flawFrameSeconds) + 1);
        for (auto n = toSamples(leadSeconds, rate); n < samples.size(); ++n)
            frames[static_cast<size_t>(std::abs(static_cast<double>(n) / rate - leadSeconds) /
                                       flawFrameSeconds)] += square<double>(samples[n]);
    }

    const auto count = numAudibleFrames(bands[1]);
    std::vector<double> clicks(count), holes(count);
    std::vector<double> masks(count);
    for (const auto& frames : bands)
    {
        const auto longer = meansOver(frames, holeReach);
        for (size_t n = 0; n < count; ++n)
            masks[n] = std::max(masks[n], dbToPower(maskedBandDb) * medianNear(longer, n));
    }

    for (const auto& frames : bands)
    {
        const auto brief = meansOver(frames, clickReach), longer = meansOver(frames, holeReach);
        for (size_t n = 0; n < count; ++n)
        {
            clicks[n] +=
                (brief[n] + masks[n]) / (medianNear(brief, n) + masks[n]) / flawBands.size();
            holes[n] +=
                (longer[n] + masks[n]) / (medianNear(longer, n) + masks[n]) / flawBands.size();
        }
    }

    Departures departures;
    for (size_t n = 0; n < count; ++n)
    {
        departures.clicksDb.push_back(powerToDb(clicks[n]));
        departures.holesDb.push_back(-powerToDb(holes[n]));
    }
    return departures;
}

/** Raises the allowances to what a room has near each frame. Stretching or squeezing an echo
    changes how much of it a frame holds, by the size at most. */
void allowFor(std::vector<double>& allowedDb, std::span<const double> ownDb, double size)
{
    for (size_t n = 0; n < allowedDb.size() && !ownDb.empty(); ++n)
    {
        const auto then = static_cast<double>(n) / size;
        const auto reach = toSamples(excuseSeconds / flawFrameSeconds + excuseShare * then, 1);
        const auto near = framesNear(ownDb, std::min(toSamples(then, 1), ownDb.size() - 1), reach);
        allowedDb[n] = std::max(allowedDb[n], std::ranges::max(near) + std::abs(powerToDb(size)));
    }
}

void keepWorst(std::span<const double> foundDb, std::span<const double> allowedDb, size_t first,
               double& worstDb, double& seconds)
{
    for (auto n = first; n < foundDb.size(); ++n)
        if (foundDb[n] - allowedDb[n] > worstDb)
        {
            worstDb = foundDb[n] - allowedDb[n];
            seconds = flawFrameSeconds * static_cast<double>(n);
        }
}
} // namespace

bool TailFlaws::isAudible() const
{
    return std::max(clickDb, holeDb) > audibleFlawDb;
}

std::string TailFlaws::text() const
{
    return "a click of " + std::to_string(clickDb) + " dB at " + std::to_string(clickSeconds) +
           " s, and a hole of " + std::to_string(holeDb) + " dB at " + std::to_string(holeSeconds) +
           " s";
}

TailFlaws findTailFlaws(const Signal& edited, std::span<const PlainDraw> rooms, double fromSeconds)
{
    std::vector<std::pair<Departures, double>> own;
    double largest = 1;
    for (const auto& [signal, size] : rooms)
    {
        largest = std::max(largest, size);
        for (size_t c = 0; c < std::min<size_t>(signal.numChannels(), 2); ++c)
            own.emplace_back(departuresOf(signal, c), size);
    }

    TailFlaws flaws;
    for (size_t c = 0; c < std::min<size_t>(edited.numChannels(), 2); ++c)
    {
        const auto found = departuresOf(edited, c);
        std::vector clicksDb(found.clicksDb.size(), chanceClickDb);
        std::vector holesDb(found.holesDb.size(), chanceHoleDb);
        for (const auto& [departures, size] : own)
        {
            allowFor(clicksDb, departures.clicksDb, size);
            allowFor(holesDb, departures.holesDb, size);
        }

        const auto first =
            toSamples(std::max({firstTailSeconds, largest * firstFlawSeconds, fromSeconds}),
                      1 / flawFrameSeconds);
        keepWorst(found.clicksDb, clicksDb, first, flaws.clickDb, flaws.clickSeconds);
        keepWorst(found.holesDb, holesDb, first, flaws.holeDb, flaws.holeSeconds);
    }
    return flaws;
}

TailFlaws findTailFlaws(const ResponseRequest& request, double fromSeconds)
{
    // Size and a morph move the echoes as they move the mixing time.
    auto unthinned = request;
    unthinned.controls.set(Control::density, 1);
    const auto mixingSeconds = playedModel(unthinned).model.early.mixingSeconds;

    auto plain = Controls::asMeasured();
    for (const auto control :
         {Control::seed, Control::trueStereo, Control::mics, Control::micSpacing, Control::micAngle,
          Control::micPattern, Control::micTurn, Control::micTilt})
        plain.set(control, request.controls[control]);

    std::vector<PlainDraw> rooms;
    for (const auto& room : {request.room, request.partner})
        if (room)
            rooms.push_back({makeResponse(*room, plain, request.target).signal,
                             mixingSeconds / room->model().early.mixingSeconds});

    auto edited = ResponseMaker().make(request).signal;
    if (request.controls.isOn(Control::reverse))
        for (auto& channel : edited.channels)
            std::ranges::reverse(channel);

    // Early and Tail make a step on purpose, which ends soon after the mixing time.
    const auto hasStep = request.controls[Control::early] != request.controls[Control::tail];
    const auto stepEndSeconds =
        1.2 * playedModel(request).model.early.mixingSeconds + flawFrameSeconds * floorReach;
    return findTailFlaws(edited, rooms, std::max(fromSeconds, hasStep ? stepEndSeconds : 0));
}

std::pair<double, double> highestBurst(const Signal& response, double fromSeconds, double toSeconds)
{
    const auto clicksDb = departuresOf(response, 0).clicksDb;
    const auto end = std::min(toSamples(toSeconds, 1 / flawFrameSeconds), clicksDb.size());
    double heightDb = 0, seconds = 0;
    keepWorst(std::span(clicksDb).first(end), std::vector<double>(end),
              toSamples(fromSeconds, 1 / flawFrameSeconds), heightDb, seconds);
    return {seconds, heightDb};
}
} // namespace tailfit::test
