#pragma once

#include "Dsp/Maths.h"
#include "Session/Session.h"
#include "Support/Fixtures.h"

#include <initializer_list>

/** Rooms, sounds and measurements for tests of the whole effect. */
namespace tailfit::test
{
/** Low, to keep the tests quick. */
inline constexpr double playingRate = 16000;
inline constexpr Transport bouncing{120, true};

LoadedRoom roomWithDecay(double t60Seconds);

/** One of the presets of format version 2. */
LoadedRoom fixtureRoom(const std::string& name);

/** A stereo measurement that fits in a moment, or in seconds if it is long. */
Measurement madeMeasurement(double t60Seconds = 0.3, double sampleRate = playingRate,
                            uint64_t seed = 1);

/** Fully wet unless the settings, each "id=value", say otherwise. */
Scene wetScene(LoadedRoom room, std::initializer_list<std::string_view> settings = {});

/** Prepared and ready to play. */
std::unique_ptr<Session> sessionFor(Scene scene, const Setup& setup = {playingRate});

Signal impulses(double seconds, size_t numChannels = 2, double sampleRate = playingRate);
Signal tone(double hz, double seconds, size_t numChannels = 2, double sampleRate = playingRate);
Signal chord(std::span<const double> notesHz, double seconds, double sampleRate = playingRate);
Signal silenceFor(double seconds, size_t numChannels = 2, double sampleRate = playingRate);
Signal joined(Signal first, const Signal& second);

/** Calls process(channels, start, count) for each block of a signal, which it may change. */
void forEachBlock(Signal& signal, size_t blockSize,
                  const std::function<void(float* const*, size_t, size_t)>& process);

/** In place, as hosts do. The output has as many channels as the input. */
Signal play(Session& session, Signal input, const Transport& transport = bouncing,
            size_t blockSize = 100);

/** As `tailfit render` does it, with the whole tail. */
Signal render(const Scene& scene, const Signal& dry, Layout output = Layout::stereo);

/** Mean power over all channels. */
double levelDb(const Signal& signal, double fromSeconds = 0, double toSeconds = 1e9);
Signal channelOf(const Signal& signal, size_t channel);

/** The energy of a - b against that of a. The shorter one is taken to go on in silence. */
double differenceDb(const Signal& a, const Signal& b);

/** Mean power in each octave from 125 Hz to 4 kHz. */
std::vector<double> octaveLevelsDb(const Signal& signal, double fromSeconds, double toSeconds);

/** The largest step in what should be a tone, against the tone's peak. A cut gives about 0 dB. */
double clickDb(const Signal& signal, double hz, double fromSeconds);

/** The worst of a chord's notes. Flutter is the span of a note's level, read over a quarter second,
    or longer where that is needed to tell it from its neighbours. */
struct Steadiness
{
    double flutterDb = 0, cents = 0;
};
Steadiness steadinessOf(const Signal& signal, std::span<const double> notesHz, double fromSeconds);

/** From the slope of Schroeder's curve between -5 and -35 dB. */
double decaySecondsOf(const Signal& signal, double fromSeconds = 0);
} // namespace tailfit::test
