#include "Analysis/RoomAcoustics.h"
#include "Dsp/Maths.h"
#include "Files/Audio/AudioReader.h"
#include "Import/Takes.h"
#include "Support/Catch.h"
#include "Support/Fixtures.h"

namespace tailfit::test
{
namespace
{
constexpr double tapeRate = 16000;

/** A mono recording that sounds are added to. */
struct Tape
{
    explicit Tape(double seconds, double noiseDb = -65)
        : signal(whiteNoise(tapeRate, 1, seconds, 1))
    {
        for (auto& sample : signal.channels[0])
            sample *= static_cast<float>(dbToGain(noiseDb));
    }

    Tape& add(double seconds, double levelDb, const Signal& sound)
    {
        const auto start = toSamples(seconds, tapeRate);
        for (size_t n = 0; n < sound.numSamples() && start + n < signal.numSamples(); ++n)
            signal.channels[0][start + n] +=
                static_cast<float>(dbToGain(levelDb)) * sound.channels[0][n];
        return *this;
    }

    Tape& clap(double seconds, double levelDb = 0, double t60Seconds = 1)
    {
        return add(seconds, levelDb,
                   decayingNoise(tapeRate, 1, 2 * t60Seconds, t60Seconds, ++seed));
    }

    Tape& click(double seconds, double levelDb = 6) { return clap(seconds, levelDb, 0.03); }

    Take take() const { return selectTake({{signal, Layout::mono}}); }

    Signal signal;
    uint64_t seed = 1;
};

double t30OfTake(const Take& take)
{
    return analyseResponse(take.measurement.response.signal, {false, false, false})
        .channels.at(0)
        .broadband.t30Seconds.value_or(0);
}

void checkTake(const Tape& tape, double startSeconds, FindingCode code)
{
    const auto take = tape.take();
    CHECK(take.startSeconds == Approx(startSeconds - 0.002).margin(0.001));
    CHECK(t30OfTake(take) == Approx(1).epsilon(0.04));
    REQUIRE(take.measurement.findings.size() == 1);
    CHECK(idOf(take.measurement.findings[0].code) == idOf(code));
}

void checkBestClap(const Tape& tape, double startSeconds, double numClaps)
{
    checkTake(tape, startSeconds, FindingCode::bestClapTaken);
    CHECK(tape.take().measurement.findings.at(0).numbers.at(2) == numClaps);
}

void checkUntouched(const Signal& signal)
{
    const auto layout = signal.numChannels() == 2 ? Layout::stereo : Layout::discrete;
    const auto take = selectTake({{signal, layout}}).measurement;

    CHECK(take.findings.empty());
    CHECK((take.response.signal.channels == signal.channels));
}
} // namespace

TEST_CASE("Of several claps, the one with the most range is used")
{
    checkBestClap(Tape(7).clap(0.5).clap(3.5, -4), 0.5, 2);
    checkBestClap(Tape(9).clap(0.5, -8).clap(3.2).clap(6.1, -3), 3.2, 3);
    checkBestClap(Tape(5).clap(0.5).clap(1.1, -2), 1.1, 2);
    checkBestClap(Tape(10).clap(0.5).clap(3.5, -2).clap(6.5, -4), 0.5, 3);

    auto clipped = Tape(7).clap(0.5, 6).clap(3.5, -3);
    for (auto& sample : clipped.signal.channels[0])
        sample = std::clamp(sample, -3.0f, 3.0f);
    checkBestClap(clipped, 3.5, 2);
}

TEST_CASE("Handling noise and the stop button are cut away")
{
    checkTake(Tape(4).clap(0.5).click(3.8), 0.5, FindingCode::cutAfter);
    checkTake(Tape(4).clap(0.5).click(3.8, -25), 0.5, FindingCode::cutAfter);
    checkTake(Tape(4).click(0.2).clap(1.2), 1.2, FindingCode::cutBefore);
    checkTake(Tape(5).add(0, -6, whiteNoise(tapeRate, 1, 0.7, 9)).clap(1.5).click(4.9), 1.5,
              FindingCode::cutAround);
}

TEST_CASE("A hall followed by itself at half level gives the hall's own decay")
{
    const auto seconds = GENERATE(0.9, 2.0);
    const auto hall = decayingNoise(tapeRate, 1, seconds, 1, 4);
    const auto take = Tape(2 * seconds, -200).add(0, 0, hall).add(seconds, -6, hall).take();
    CHECK(take.measurement.response.signal.seconds() <= seconds);
    CHECK(t30OfTake(take) == Approx(1).epsilon(0.04));
}

TEST_CASE("A small room followed closely by itself is two takes")
{
    const auto take = Tape(1.2).clap(0, 0, 0.3).clap(0.6, -6, 0.3).take();
    CHECK(t30OfTake(take) == Approx(0.3).epsilon(0.05));
}

TEST_CASE("One clap, echoes, delays and rhythms are left whole")
{
    checkUntouched(Tape(4).clap(0.5).signal);
    checkUntouched(Tape(5).clap(0.5, 0, 0.4).clap(2.2, -28, 0.4).signal); // A far cliff.
    checkUntouched(Tape(3).click(0).clap(0.5, -10).signal);               // A long pre-delay.
    checkUntouched(Tape(3).click(0).click(1.2, 0).signal);                // One slap.
    checkUntouched(Tape(7).clap(0).clap(1.6, -5).clap(3.2, -10).clap(4.8, -15).signal);

    Tape rhythm(5);
    for (const auto seconds : {0.4, 0.9, 1.65, 2.15, 2.9, 3.4})
        rhythm.clap(seconds, 0, 0.4);
    checkUntouched(rhythm.signal);

    auto note = Signal::silence(tapeRate, 1, 32000);
    for (size_t n = 0; n < note.numSamples(); ++n)
        note.channels[0][n] =
            static_cast<float>(std::sin(0.2 * double(n)) * std::exp(-4e-4 * double(n)));
    checkUntouched(Tape(6).add(0.5, 0, note).add(3, 0, note).signal);
    checkUntouched(Signal::silence(tapeRate, 2, 1));
}

TEST_CASE("A loopback channel is left out, unless the channels are to be kept")
{
    const auto microphone = Tape(2).clap(0.01).signal.channels[0];
    auto pulse = Tape(2, -100).signal.channels[0];
    pulse[80] = 5;
    const Measurement pair{{{tapeRate, {pulse, microphone}}, Layout::stereo}};

    const auto take = selectTake(pair).measurement;
    CHECK(take.response.layout == Layout::mono);
    CHECK((take.response.signal.channels == std::vector<std::vector<float>>{microphone}));
    CHECK(take.findings.at(0) == Finding{FindingCode::loopbackDropped, {1}});
    CHECK(selectTake({.response = pair.response, .isLayoutGiven = true})
              .measurement.response.layout == Layout::stereo);
    checkUntouched({tapeRate, {pulse, pulse}});
}

TEST_CASE("A recorder's gain control is undone, or else named")
{
    auto tape = Tape(5, -60).clap(0.5);
    auto& samples = tape.signal.channels[0];
    SECTION("a slow recovery")
    {
        const auto isExponential = GENERATE(false, true);
        for (size_t n = 8000; n < samples.size(); ++n)
        {
            const auto seconds = double(n) / tapeRate - 0.5;
            const auto reductionDb =
                isExponential ? 20 * std::exp(-seconds / 1.5) : std::max(0.0, 20 - 8 * seconds);
            samples[n] *= static_cast<float>(dbToGain(-reductionDb));
        }
        CHECK(t30OfTake(Take{Measurement{Response{tape.signal}}}) != Approx(1).epsilon(0.08));

        const auto take = tape.take();
        CHECK(t30OfTake(take) == Approx(1).epsilon(0.04));
        CHECK(take.measurement.findings.at(0).code == FindingCode::gainControlUndone);
    }
    SECTION("a fast compressor")
    {
        for (size_t n = 8000; n < 16000; ++n)
            samples[n] *= static_cast<float>(dbToGain(45 * (double(n) / tapeRate - 1)));
        CHECK(tape.take().measurement.findings.at(0).code == FindingCode::gainControlSuspected);
    }
}

TEST_CASE("No measured room, effect or dry sound is cut up as takes", "[rooms]")
{
    for (const std::string folder : {"measured", "everyday", "library", "unusual", "dry"})
        for (const auto& path : sharedFilesIn("rooms/" + folder))
        {
            INFO(path);
            checkUntouched(readAudio(path));
        }
}
} // namespace tailfit::test
