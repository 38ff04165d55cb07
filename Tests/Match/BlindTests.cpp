#include "Analysis/RoomAcoustics.h"
#include "Dsp/Resample.h"
#include "Files/Audio/AudioReader.h"
#include "Files/Audio/AudioWriter.h"
#include "Files/Preset/Preset.h"
#include "Import/Classify.h"
#include "Import/Takes.h"
#include "Match/Blind/EstimatedRoom.h"
#include "Match/MadeRecordings.h"
#include "Match/MatchRoom.h"
#include "Match/Tone.h"
#include "Model/DecayCurve.h"
#include "Model/RoomParts.h"
#include "Support/Catch.h"
#include "Synthesis/Draw.h"

namespace tailfit::test
{
namespace
{
Room matchOf(Signal signal)
{
    return matchRoom({std::move(signal), "take"});
}

BandEstimate middleOf(const Room& room)
{
    return estimateAt(std::get<RoomEstimate>(room.origin), 1000);
}

double spreadOf(const Interval& t30)
{
    return std::log(t30.high / t30.low);
}

bool soundsLikeRecording(const Signal& signal)
{
    return isRecording(classify(signal));
}
} // namespace

TEST_CASE("Blind matching finds decay time and direct ratio, with ranges that hold the truth")
{
    constexpr uint64_t numRooms = 8, numTakes = 6;
    size_t numCovered = 0, count = 0, numRatiosCovered = 0, numRatios = 0;
    double ratioErrorSumDb = 0;
    uint64_t number = 0;
    for (const auto t60 : {0.3, 0.7, 1.5, 3.0})
        for (const auto ratioDb : {-6.0, 5.0})
        {
            CAPTURE(t60, ratioDb);
            ++number;
            double meanRatioDb = 0;
            for (auto seed = number; seed < number + numRooms * numTakes; seed += numRooms)
            {
                const auto room = matchOf(recordThrough(
                    babble(16000, 12, seed), plainResponse(16000, 1, t60, ratioDb, seed)));
                if (seed == number)
                    CHECK(decaySecondsAt(room.model(), 1000) == Approx(t60).epsilon(0.25));

                const auto ratio = middleOf(room).directRatioDb;
                meanRatioDb += ratio.value / numTakes;
                ratioErrorSumDb += std::abs(ratio.value - ratioDb);
                numRatiosCovered += ratio.low <= ratioDb && ratioDb <= ratio.high ? 1 : 0;
                ++numRatios;
                for (const auto& band : std::span(room.estimate()->bands).subspan(1, 5))
                {
                    numCovered += band.t30Seconds.low <= t60 && t60 <= band.t30Seconds.high ? 1 : 0;
                    ++count;
                }
            }

            // One take's ratio scatters by about 1.3 dB, and a weak direct sound reads too low.
            CHECK(meanRatioDb == Approx(ratioDb).margin(ratioDb > 0 ? 2.5 : 5));
        }
    CHECK(numCovered >= count * 7 / 10);
    CHECK(numRatiosCovered >= numRatios * 8 / 10);
    CHECK(ratioErrorSumDb / static_cast<double>(numRatios) < 2.5);
}

TEST_CASE("A drawn room has the values that it was estimated to have")
{
    // A second slope, one slope, and a build-up.
    for (const auto c50Db : {7.0, 3.0, 1.5})
    {
        CAPTURE(c50Db);
        BlindEstimate estimate;
        for (const auto hz : matchBandsHz)
            estimate.room.bands.push_back({hz, {1.2, 1, 1.4}, {c50Db, 0, 9}, {-2, -4, 0}});
        const auto acoustics =
            analyseResponse(draw(estimatedRoom(estimate)).signal, {false, false, false});
        for (const auto& octave : acoustics.channels.front().octaves)
            if (octave.hz >= 1000 && octave.hz <= 4000)
            {
                CHECK(*octave.t30Seconds == Approx(1.2).epsilon(0.04));
                CHECK(*octave.c50Db == Approx(c50Db).margin(0.6));
            }
        CHECK(*acoustics.channels.front().octaves[7].directToReverberantDb ==
              Approx(-2).margin(0.7));
    }
}

TEST_CASE("Level, polarity, sample rate and silent ends do not change a match")
{
    const auto take = babbleInRoom(0.8);
    auto changed = resample(take, 44100);
    auto& samples = changed.channels.front();
    for (auto& sample : samples)
        sample *= -1e-4f;
    samples.insert(samples.begin(), 44100, 0.0f);
    samples.resize(samples.size() + 44100);
    CHECK(middleOf(matchOf(changed)).t30Seconds.value ==
          Approx(middleOf(matchOf(take)).t30Seconds.value).epsilon(0.03));
}

TEST_CASE("The silence between the clips of an edited track does not shorten the decay")
{
    const auto take = babbleInRoom(1.2, 12);
    Signal edited;
    for (size_t start = 0; start < take.numSamples(); start += 48000)
    {
        appendBlock(edited, excerptOf(take, start, start + 48000));
        appendBlock(edited, Signal::silence(16000, 1, 30000));
    }
    CHECK(middleOf(matchOf(edited)).t30Seconds.value ==
          Approx(middleOf(matchOf(take)).t30Seconds.value).epsilon(0.001));
}

TEST_CASE("Talk and drumming are told from a response")
{
    CHECK(soundsLikeRecording(
        selectTake({{babbleInRoom(0.3), Layout::mono}, "talk"}).measurement.response.signal));
    CHECK(soundsLikeRecording(babbleInRoom(3)));
    CHECK_FALSE(soundsLikeRecording(plainResponse(16000, 2, 6, 0)));

    auto drums = whiteNoise(8000, 1, 8, 1), echoes = drums;
    for (size_t n = 0; n < drums.numSamples(); ++n)
    {
        const auto seconds = static_cast<float>(n) / 8000;
        drums.channels[0][n] *= std::exp(-30 * std::fmod(seconds, 0.25f));
        echoes.channels[0][n] = drums.channels[0][n] * std::exp(-0.6f * seconds);
    }
    CHECK(soundsLikeRecording(drums));
    CHECK_FALSE(soundsLikeRecording(echoes));
}

TEST_CASE("Less evidence gives a wider range")
{
    const auto ample = spreadOf(middleOf(matchOf(babbleInRoom(1, 40))).t30Seconds);
    const auto noisy = recordThrough(babble(16000, 3, 1), plainResponse(16000, 1, 1, 0), 12);
    CHECK(spreadOf(middleOf(matchOf(noisy)).t30Seconds) > 1.3 * ample);
}

TEST_CASE("Bands that a recording lacks are continued and marked")
{
    const auto room = matchOf(resample(babbleInRoom(0.8), 8000));
    const auto& bands = room.estimate()->bands;
    CHECK(bands[3].isExcited);
    CHECK(!bands.back().isExcited);
    CHECK(findingIn(room.findings, FindingCode::bandsContinued).numbers.at(0) ==
          Approx(6600).margin(50));
    CHECK(spreadOf(bands.back().t30Seconds) > spreadOf(bands[3].t30Seconds));
    CHECK(decaySecondsAt(room.model(), 6600) == Approx(0.65).margin(0.3));
    CHECK(decaySecondsAt(room.model(), 16000) < 0.7 * decaySecondsAt(room.model(), 6600));
}

TEST_CASE("Dry, steady, short and silent recordings are refused")
{
    CHECK_THROWS_WITH(matchOf(babble(16000, 10, 1)), ContainsSubstring("dry"));
    CHECK_THROWS_WITH(matchOf(whiteNoise(16000, 2, 8, 1)), ContainsSubstring("steady"));
    CHECK_THROWS_WITH(
        matchOf(recordThrough(whiteNoise(16000, 1, 8, 1), plainResponse(16000, 1, 0.3, 0))),
        ContainsSubstring("steady"));
    CHECK_THROWS_WITH(matchOf(babbleInRoom(0.5, 1.5)), ContainsSubstring("too short"));
    CHECK_THROWS_WITH(matchOf(Signal::silence(48000, 2, 480000)), ContainsSubstring("silent"));
    CHECK_THROWS_WITH(matchOf(Signal::silence(48000, 1, 0)), ContainsSubstring("silent"));
}

TEST_CASE("A stereo recording gives the width of its reverberation")
{
    const auto dry = babble(16000, 12, 3);
    for (const auto coherence : {0.0, 0.7})
    {
        auto response = plainResponse(16000, 2, 1, 3);
        for (size_t n = 1; n < response.numSamples(); ++n)
            response.channels[1][n] =
                static_cast<float>(coherence * response.channels[0][n] +
                                   std::sqrt(1 - square(coherence)) * response.channels[1][n]);
        const auto room = matchOf(recordThrough(dry, response));
        REQUIRE(room.model().layout == Layout::stereo);
        CHECK(room.model().coherence[numBandsAt(4000)].front().pairs.front().real() ==
              Approx(coherence).margin(0.15));
    }

    auto doubled = babbleInRoom(1);
    doubled.channels.push_back(doubled.channels.front());
    CHECK(matchOf(doubled).model().layout == Layout::mono);
    doubled.channels.front().assign(doubled.numSamples(), 0);
    CHECK(decaySecondsAt(matchOf(doubled).model(), 1000) == Approx(1).epsilon(0.2));
}

TEST_CASE("A time range picks one room from a file, and the whole file draws a warning")
{
    const TemporaryFolder folder;
    auto both = babbleInRoom(0.35, 26);
    appendBlock(both, babbleInRoom(2, 26));
    writeAudio(folder / "both.wav", both);
    const auto t30Of = [&](TimeRange range) {
        return decaySecondsAt(matchRoom(RecordedSound(folder / "both.wav", {range})).model(), 1000);
    };
    CHECK(t30Of({5.0, 20.0}) == Approx(0.35).epsilon(0.2));
    CHECK(t30Of({30.0}) == Approx(2).epsilon(0.2));
    CHECK_THROWS_WITH(t30Of({60.0}), ContainsSubstring("ends after 52 s"));
    CHECK(hasFinding(matchRoom(RecordedSound(folder / "both.wav")).findings,
                     FindingCode::roomChanges));
    CHECK_THROWS_AS(matchRoom(RecordedSound(folder / "both.wav"),
                              Progress([](double fraction, auto) { return fraction < 0.1; })),
                    Cancelled);
}

TEST_CASE("A preset keeps a match's ranges")
{
    const auto room = matchOf(resample(babbleInRoom(0.6), 8000));
    const auto text = presetText(room);
    const auto stored = parsePreset(text).room;
    CHECK(presetText(stored) == text);
    CHECK(middleOf(stored).t30Seconds.low == Approx(middleOf(room).t30Seconds.low).margin(0.001));
    CHECK(middleOf(stored).c50Db.high == Approx(middleOf(room).c50Db.high).margin(0.01));
    CHECK(!stored.estimate()->bands.back().isExcited);
    CHECK(canMatchTone(stored));
}

TEST_CASE("Real dry sounds are refused, and the same in a room are not", "[rooms]")
{
    for (const auto* name :
         {"speech_vctk_p228", "speech_vctk_p232", "speech_vctk_p254", "drums_snaps"})
    {
        CAPTURE(name);
        const auto dry = readAudio(sharedFile("rooms/dry") / (name + std::string(".flac")));
        CHECK_THROWS_WITH(matchOf(dry), ContainsSubstring("dry"));
        const auto wet = recordThrough(dry, plainResponse(dry.sampleRate, 1, 0.5, 6));
        CHECK(decaySecondsAt(matchOf(wet).model(), 1000) == Approx(0.5).epsilon(0.25));
    }
}
} // namespace tailfit::test
