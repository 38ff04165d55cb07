#include "Training/Instruments.h"

#include <complex>
#include <map>

namespace tailfit::training
{
namespace
{
/** The times of a rhythm, on a grid or free, and dense or sparse. */
std::vector<double> makeRhythm(double seconds, Chance& chance)
{
    const auto step = chance.logUniform(0.09, 0.4), density = chance.uniform(0.25, 0.95);
    const auto looseness = chance.happens(0.5) ? 0.02 : 0.5;
    std::vector<double> times;
    for (auto time = chance.uniform(0, 0.3); time < seconds;
         time += step * (1 + chance.uniform(-looseness, looseness)))
        if (times.empty() || chance.happens(density))
            times.push_back(time);
    return times;
}

/** The factor by which an amplitude falls in each sample. */
double fallPerSample(double t60Seconds)
{
    return std::exp(-sixtyDecibels / 2 / t60Seconds / matchRate);
}

Samples makeDrumHit(Chance& chance)
{
    const auto longest = chance.happens(0.1) ? chance.uniform(1, 2.5) : chance.logUniform(0.03, 1);
    Samples hit(samplesIn(longest) + 8);
    auto hz = chance.logUniform(45, 2000);
    for (auto count = chance.between(0, 5); count > 0 && hz < 7000; --count)
    {
        auto phasor = std::polar(chance.logUniform(0.2, 2), -pi / 2);
        const auto step =
            std::polar(fallPerSample(longest * chance.uniform(0.2, 1)), twoPi * hz / matchRate);
        for (auto& sample : hit)
            sample += static_cast<float>((phasor *= step).real());
        hz *= chance.uniform(1.2, 2.2);
    }

    // The first burst of noise is the stick's click.
    for (const auto t60 : {chance.logUniform(0.004, 0.05), longest * chance.uniform(0.2, 1)})
    {
        const auto centreHz = chance.logUniform(300, 7000);
        Resonator filter(centreHz, centreHz * chance.logUniform(0.1, 1));
        auto gain = chance.logUniform(0.1, 3);
        const auto fall = fallPerSample(t60);
        for (size_t n = 0; n < std::min(hit.size(), samplesIn(1.5 * t60)); ++n, gain *= fall)
            hit[n] += static_cast<float>(gain) * filter(chance.noise());
    }
    return hit;
}

/** The events of a MIDI track, by their time in milliseconds. */
class MidiTrack
{
public:
    void add(double seconds, std::initializer_list<int> bytes)
    {
        events.emplace(std::lround(1000 * seconds), std::string(bytes.begin(), bytes.end()));
    }

    void addNote(int channel, double seconds, double length, int key, int velocity)
    {
        add(seconds, {0x90 + channel, key, velocity});
        add(seconds + length, {0x80 + channel, key, 0});
    }

    /** At MIDI's default tempo, 500 ticks a beat make a tick a millisecond. */
    std::string file() const
    {
        std::string track;
        long last = 0;
        for (const auto& [time, bytes] : events)
        {
            for (const auto shift : {14, 7, 0})
                track += static_cast<char>(((time - last) >> shift & 0x7f) | (shift ? 0x80 : 0));
            track += bytes;
            last = time;
        }
        track.append("\0\xff\x2f\0", 4);

        std::string header("MThd\0\0\0\6\0\0\0\1\x01\xf4MTrk", 18);
        for (const auto shift : {24, 16, 8, 0})
            header += static_cast<char>(track.size() >> shift);
        return header + track;
    }

private:
    std::multimap<long, std::string> events;
};

constexpr int drumChannel = 9, programChange = 0xc0, controlChange = 0xb0, allSoundOff = 120;

/** Each piece ends with this long for its last note to die away. */
constexpr double pieceReleaseSeconds = 0.7;

void addDrumPiece(MidiTrack& track, double start, Chance& chance)
{
    // The standard, electronic, analogue, jazz and brush kits. The others have a room built in.
    constexpr std::array kits{0, 0, 24, 25, 32, 40};
    track.add(start, {programChange + drumChannel, kits[chance.below(kits.size())]});

    constexpr std::array kitKeys{35, 36, 36, 37, 38, 38, 40, 42, 42, 44, 45, 46, 48, 51};
    const auto isKit = chance.happens(0.5);
    std::vector<int> keys(static_cast<size_t>(chance.between(1, 6)));
    for (auto& key : keys)
        key = isKit ? kitKeys[chance.below(kitKeys.size())] : chance.between(54, 86);
    for (const auto time : makeRhythm(pieceSeconds - pieceReleaseSeconds, chance))
        track.addNote(drumChannel, start + time, 0.08, keys[chance.below(keys.size())],
                      chance.between(70, 127));
}

void addMelodicPiece(MidiTrack& track, double start, Chance& chance)
{
    // Programs from 80 on are mostly pads and effects, which have reverberation built in.
    track.add(start, {programChange, chance.between(0, 81)});
    track.add(start, {controlChange, 1, chance.happens(0.4) ? chance.between(0, 127) : 0});
    const auto beat = chance.logUniform(0.14, 0.8), legato = chance.uniform(0.6, 1.1);
    const auto numVoices = chance.happens(0.3) ? chance.between(2, 4) : 1;
    const auto middle = chance.between(48, 72);
    const auto end = pieceSeconds - pieceReleaseSeconds;
    for (auto time = chance.uniform(0, 0.2); time < end;)
    {
        const auto length = std::min(beat * chance.between(1, 3), end - time + 0.01);
        const auto root = middle + chance.between(-7, 7);
        for (auto voice = 0; voice < numVoices && !chance.happens(0.12); ++voice)
            track.addNote(0, start + time + 0.012 * voice, legato * length,
                          root + 4 * voice - voice / 2, chance.between(65, 120));
        time += length;
    }
}
} // namespace

Samples synthesiseDrums(size_t length, Chance& chance)
{
    std::vector<Samples> hits(static_cast<size_t>(chance.between(1, 6)));
    for (auto& hit : hits)
        hit = makeDrumHit(chance);
    return playDrums(hits, length, chance);
}

Samples playDrums(const std::vector<Samples>& hits, size_t length, Chance& chance)
{
    Samples samples(length);
    const auto detuning = chance.happens(0.3) ? 0 : chance.uniform(0, 0.15);
    for (const auto time : makeRhythm(static_cast<double>(length) / matchRate, chance))
    {
        const auto& hit = hits[chance.below(hits.size())];
        const auto speed = 1 + chance.uniform(-detuning, detuning);
        const auto gain = static_cast<float>(chance.logUniform(0.3, 1));
        auto place = 0.0;
        for (auto n = samplesIn(time); n < length && place + 1 < std::ssize(hit); ++n)
        {
            const auto whole = static_cast<size_t>(place);
            const auto fraction = static_cast<float>(place - static_cast<double>(whole));
            samples[n] += gain * (hit[whole] + fraction * (hit[whole + 1] - hit[whole]));
            place += speed;
        }
    }
    return samples;
}

Samples synthesiseMelody(size_t length, Chance& chance)
{
    constexpr size_t tableSize = 1024, blockSize = 16;
    const auto middleHz = chance.logUniform(110, 700), slope = chance.uniform(0.3, 1.8);
    std::vector<float> table(tableSize + 1);
    for (auto harmonic = 1; harmonic * middleHz < 6500; ++harmonic)
    {
        auto phasor = std::polar(std::pow(harmonic, -slope) * chance.logUniform(0.4, 1), 0.0);
        const auto step = std::polar(1.0, twoPi * harmonic / tableSize);
        for (auto& value : table)
            value += static_cast<float>((phasor *= step).imag());
    }

    const auto beat = chance.logUniform(0.15, 0.9), rests = chance.uniform(0.03, 0.35);
    const auto vibrato = chance.happens(0.6) ? chance.logUniform(0.004, 0.07) : 0;
    const auto vibratoHz = chance.uniform(4.5, 7), glide = 0.001 / chance.logUniform(0.003, 0.06);
    const auto attack = 0.001 / chance.logUniform(0.003, 0.06);
    const auto release = 0.001 / chance.logUniform(0.008, 0.07);
    const auto sustain = chance.happens(0.25) ? 1 - 0.001 / chance.logUniform(0.1, 1) : 1;
    const auto breath = static_cast<float>(chance.logUniform(0.003, 0.1));
    const auto plain = static_cast<float>(chance.logUniform(0.05, 1));
    std::array formants{Resonator(chance.uniform(350, 900), 110),
                        Resonator(chance.uniform(1000, 2200), 150),
                        Resonator(chance.uniform(2500, 3400), 250)};

    Samples samples(length);
    double hz = middleHz, wantedHz = hz, level = 0, wantedLevel = 0, phase = 0, wander = 0;
    for (size_t start = 0, noteEnd = 0; start + blockSize <= length; start += blockSize)
    {
        if (start >= noteEnd)
        {
            const auto isRest = wantedLevel > 0 && chance.happens(rests);
            noteEnd = start + samplesIn(beat * chance.uniform(0.5, 2));
            wantedLevel = isRest ? 0 : chance.logUniform(0.35, 1);
            wantedHz = isRest ? wantedHz : middleHz * std::exp2(chance.between(-6, 6) / 12.0);
        }
        wantedLevel *= sustain;
        wander = 0.99 * wander + 0.14 * chance.noise();
        level += (wantedLevel + 1e-9 - level) * (wantedLevel > level ? attack : release);
        hz += (wantedHz - hz) * glide;
        const auto swing = std::sin(twoPi * vibratoHz * static_cast<double>(start) / matchRate);
        const auto step = hz * (1 + vibrato * swing + 0.002 * wander) * tableSize / matchRate;
        const auto gain = static_cast<float>(level * (1 + 3 * vibrato * swing + 0.03 * wander));
        for (auto n = start; n < start + blockSize; ++n)
        {
            phase += phase + step >= tableSize ? step - tableSize : step;
            const auto whole = static_cast<size_t>(phase);
            const auto fraction = static_cast<float>(phase - static_cast<double>(whole));
            const auto x = gain * (table[whole] + fraction * (table[whole + 1] - table[whole]) +
                                   breath * chance.noise());
            samples[n] = plain * x + formants[0](x) + formants[1](x) + formants[2](x);
        }
    }
    return samples;
}

std::string makeScore(bool isDrums, int numPieces, Chance& chance)
{
    MidiTrack track;
    for (auto piece = 0; piece < numPieces; ++piece)
    {
        (isDrums ? addDrumPiece : addMelodicPiece)(track, piece * pieceSeconds, chance);
        track.add((piece + 1) * pieceSeconds - 0.01,
                  {controlChange + (isDrums ? drumChannel : 0), allSoundOff, 0});
    }
    return track.file();
}
} // namespace tailfit::training
