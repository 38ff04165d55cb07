// Prints the docs' figures for drift, for freeze, and for the time that a fit takes to stop. It
// fails if one of them is out of bounds.

#include "Files/Preset/FactoryRooms.h"
#include "Playback/Levelling.h"
#include "Session/Playing.h"

#include <cstdio>
#include <ctime>

using namespace tailfit;
using namespace tailfit::test;

namespace
{
constexpr double figureRate = 48000;
constexpr std::array figureRooms{"Living Room", "Vocal Booth", "Concert Hall", "York Minster"};

void require(bool holds, const std::string& failure)
{
    if (!holds)
        throw Error(failure);
}

LoadedRoom factoryRoomNamed(std::string_view name)
{
    const auto* room = findFactoryRoom(name);
    require(room != nullptr, "there is no factory room " + std::string(name));
    return asLoaded(loadFactoryRoom(*room));
}

double spanOf(const std::vector<double>& values)
{
    return std::ranges::max(values) - std::ranges::min(values);
}

/** The first value is that of the room at rest. */
double furthestFromFirst(const std::vector<double>& values)
{
    return std::max(std::ranges::max(values) - values.front(),
                    values.front() - std::ranges::min(values));
}

double pinkGainDb(const Signal& response)
{
    return powerToDb(pinkLoudness(response, Layout::stereo));
}

void printSteadinessOfDrift()
{
    for (const auto* name : figureRooms)
    {
        const auto session = sessionFor(wetScene(factoryRoomNamed(name)), {figureRate});
        const auto probe = impulses(1.1 * session->player().tailSeconds(), 2, figureRate);
        std::vector<double> white, pink, decays;
        while (white.size() < 12 || static_cast<double>(white.size()) * probe.seconds() < 60)
        {
            const auto response = play(*session, probe, bouncing, 4096);
            white.push_back(levelDb(response));
            pink.push_back(pinkGainDb(response));
            decays.push_back(decaySecondsOf(response));
            session->setControl(Control::drift, 1);
        }
        std::printf("%s, drift: gain moves %.2f dB on white noise and %.2f dB on pink; T30 of "
                    "%.2f s moves %.1f%%\n",
                    name, furthestFromFirst(white), furthestFromFirst(pink), decays.front(),
                    100 * furthestFromFirst(decays) / decays.front());
        require(furthestFromFirst(pink) < 0.5, "drift moves the level too far");
    }
}

void printSteadinessOfFreeze()
{
    for (const auto* name : figureRooms)
    {
        const auto session = sessionFor(wetScene(factoryRoomNamed(name)), {figureRate});
        const auto before = play(*session, whiteNoise(figureRate, 2, 12, 1));
        session->setControl(Control::freeze, 1);
        const auto first = play(*session, silenceFor(11, 2, figureRate));

        std::vector<double> levels(300);
        for (auto& level : levels)
            level = levelDb(play(*session, silenceFor(1, 2, figureRate)));

        const auto last = play(*session, silenceFor(10, 2, figureRate));
        const auto colour = octaveLevelsDb(before, 8, 12), early = octaveLevelsDb(first, 1, 11),
                   late = octaveLevelsDb(last, 0, 10);
        double captureDb = 0, changeDb = 0;
        for (size_t octave = 0; octave < colour.size(); ++octave)
        {
            captureDb = std::max(captureDb, std::abs(early[octave] - colour[octave]));
            changeDb = std::max(changeDb, std::abs(late[octave] - early[octave]));
        }
        std::printf("%s, freeze: level %+.2f dB and worst octave %.2f dB from the sound before; "
                    "level spans %.2f dB; worst octave moves %.2f dB\n",
                    name, levelDb(first, 1) - levelDb(before, 8), captureDb, spanOf(levels),
                    changeDb);
        require(spanOf(levels) < 1, "a freeze does not hold its level");
    }
}

/** The worst of four chords, each of which plays for 2 s. */
void printTuningOfFreeze()
{
    const std::vector<std::vector<double>> chords{
        {65.41, 82.41, 98}, {110, 116.54}, {130.81, 164.81, 196}, {440, 554.37, 659.26}};
    for (const auto* name : figureRooms)
    {
        const auto scene = wetScene(factoryRoomNamed(name));
        const auto t30Seconds =
            decaySecondsOf(play(*sessionFor(scene, {figureRate}), impulses(12, 2, figureRate)));
        for (const auto& [moment, switchSeconds] : {std::pair{"before the chord", 0.0},
                                                    {"in mid-note", 1.5},
                                                    {"20 dB into the tail", 2 + t30Seconds / 3}})
        {
            Steadiness worst;
            for (const auto& notes : chords)
            {
                const auto session = sessionFor(scene, {figureRate});
                const auto switchSample = toSamples(switchSeconds, figureRate);
                auto sound = joined(chord(notes, 2, figureRate),
                                    silenceFor(switchSeconds + 3, 2, figureRate));
                forEachBlock(sound, 128,
                             [&](float* const* channels, size_t start, size_t count)
                             {
                                 session->setControl(Control::freeze,
                                                     start >= switchSample ? 1 : 0);
                                 session->player().process(channels, channels, count, bouncing);
                             });
                const auto found = steadinessOf(sound, notes, sound.seconds() - 3);
                worst = {std::max(worst.flutterDb, found.flutterDb),
                         std::max(worst.cents, found.cents)};
            }
            std::printf("%s, freeze %s: flutter of %.1f dB, %.1f cents out of tune\n", name, moment,
                        worst.flutterDb, worst.cents);
            require(worst.flutterDb < 3 && worst.cents < 6, "a frozen chord is unsteady");
        }
    }
}

/** The longest that a fit goes without a chance to stop. */
void printTimeToStopFit()
{
    for (const auto t60Seconds : {2.0, 8.0})
    {
        const auto measurement = madeMeasurement(t60Seconds, figureRate);
        std::clock_t last = std::clock(), longest = 0;
        std::string stageBefore, longestStage;
        size_t numReports = 0, reportAfterLongest = 0;
        importRoom(measurement, {},
                   Progress(
                       [&](double, std::string_view stage)
                       {
                           const auto now = std::clock();
                           ++numReports;
                           if (now - last > longest)
                           {
                               longestStage = stageBefore + " to " + std::string(stage);
                               reportAfterLongest = numReports;
                           }
                           longest = std::max(longest, now - last);
                           last = now;
                           stageBefore = stage;
                           return true;
                       }));
        std::printf("A fit of %.0f s stops within %.0f ms of CPU time (%s)\n",
                    measurement.response.signal.seconds(),
                    1000.0 * static_cast<double>(longest) / CLOCKS_PER_SEC, longestStage.c_str());

        // The figure holds only if the report that ends the longest wait really stops the fit.
        numReports = 0;
        const Progress cancelling([&](double, std::string_view)
                                  { return ++numReports < reportAfterLongest; });
        try
        {
            importRoom(measurement, {}, cancelling);
            throw Error("a cancelled fit ran to its end");
        }
        catch (const Cancelled&)
        {
            require(numReports == reportAfterLongest, "a cancelled fit stopped late");
        }
    }
}
} // namespace

int main()
try
{
    printSteadinessOfDrift();
    printSteadinessOfFreeze();
    printTuningOfFreeze();
    printTimeToStopFit();
    return 0;
}
catch (const std::exception& error)
{
    std::fprintf(stderr, "tailfit-figures: %s\n", error.what());
    return 1;
}
