#include "Analysis/RoomAcoustics.h"
#include "Edit/Edits.h"
#include "Files/Audio/ReadMeasurement.h"
#include "Fit/MadeResponse.h"
#include "Model/PlainRoom.h"
#include "Space/SpaceFixtures.h"
#include "Support/Catch.h"
#include "Synthesis/Draw.h"

namespace tailfit::test
{
TEST_CASE("A room of known decay is recovered, and reports its match band by band")
{
    const auto t60 = GENERATE(0.4, 2.0);
    const auto room = importRoom(asMeasurement(withNoise(madeResponse(1.5 * t60, t60), -70)));
    CHECK(decayError(room, t60) < 0.1);
    CHECK(room.fidelity.score.value() > 0.9);
    CHECK(room.fidelity.bands.size() >= 7);
}

TEST_CASE("The measured early part is kept, the tail is new, and a modelled one holds no samples")
{
    const auto measured = madeResponse(0.9, 0.6);
    const auto drawn = draw(modelledOf(fitted(measured, Keep::early))).signal;
    const auto similarity = [&](double from, double to)
    {
        const auto own = partOf(drawn, 0, from, to);
        return correlationOf(
            own,
            std::span(measured.channels[0]).subspan(toSamples(0.005 + from, 24000), own.size()));
    };
    CHECK(similarity(0, 0.07) > 0.99);
    CHECK(std::abs(similarity(0.11, 0.5)) < 0.1);
    CHECK(modelledOf(fitted(measured, Keep::nothing)).early.empty());
}

TEST_CASE("A late echo is found as a reflection, and a build-up as an envelope")
{
    auto signal =
        changed(madeResponse(1.2, 0.8), [](double sample, double seconds)
                { return seconds < 0.006 ? sample : sample * std::min(seconds / 0.1, 1.0); });
    signal.channels[0][toSamples(0.005 + 0.13, 24000)] = -6;
    const auto channel = fitted(signal).model().channels[0];

    const auto echo =
        std::find_if(channel.reflections.begin(), channel.reflections.end(),
                     [](const Reflection& r) { return std::abs(r.seconds - 0.13) < 2e-4; });
    REQUIRE(echo != channel.reflections.end());
    CHECK(echo->inverted);
    CHECK(echo->gainsDb[7] == Approx(gainToDb(6)).margin(3));

    const DecayCurve curve(channel.bands[22]);
    CHECK(curve.energy(0.005, 0.025) < curve.energy(0.06, 0.08) / 2);
}

TEST_CASE("A ringing mode is kept as a damped sinusoid")
{
    const auto signal = changed(
        madeResponse(2.5, 0.4), [](double sample, double seconds)
        { return sample + 0.3 * std::sin(twoPi * 73 * seconds) * dbToGain(-60 * seconds / 1.2); });
    const auto modes = fitted(signal).model().channels[0].modes;
    const auto mode = std::find_if(modes.begin(), modes.end(),
                                   [](const Mode& m) { return std::abs(m.hz - 73) < 0.3; });
    REQUIRE(mode != modes.end());
    CHECK(mode->t60Seconds == Approx(1.2).epsilon(0.1));
    CHECK(gainToDb(mode->amplitude / 24000 / 0.3) == Approx(0).margin(1.5));
}

TEST_CASE("A sparser room has fewer image sources and mixes later")
{
    const auto earlyOf = [](double imageRate, double mixingSeconds)
    {
        auto room = plainRoom(0.8, 48000, 2);
        room.early = {imageRate, 0.01, mixingSeconds};
        return fitted(draw(room).signal).model().early;
    };
    const auto sparse = earlyOf(5e4, 0.25), dense = earlyOf(2e7, 0.02);
    CHECK(sparse.imageRate < dense.imageRate / 5);
    CHECK(sparse.mixingSeconds > 0.1);
    CHECK(dense.mixingSeconds < 0.04);
}

TEST_CASE("Coherence between channels is recovered")
{
    const auto coherence = GENERATE(0.0, 0.7);
    const auto drawn = draw(modelledOf(importedModel(
                                madeUpMeasurement(Layout::stereo, 0.5, coherence), Keep::nothing)))
                           .signal;
    CHECK(correlationOf(partOf(drawn, 0, 0.08), partOf(drawn, 1, 0.08)) ==
          Approx(coherence).margin(0.05));
}

TEST_CASE("Progress only rises, and a fit can be cancelled anywhere")
{
    const auto measurement = asMeasurement(madeResponse(0.4, 0.3));
    std::vector<double> reports;
    importRoom(
        measurement, {},
        Progress([&](double done, std::string_view) { return reports.emplace_back(done) >= 0; }));
    CHECK(std::is_sorted(reports.begin(), reports.end(),
                         [](double a, double b) { return a < b - 1e-9; }));
    CHECK(reports.back() == Approx(1));

    for (const auto limit : {0.0, 0.3, 0.8})
        CHECK_THROWS_AS(
            importRoom(measurement, {},
                       Progress([&](double done, std::string_view) { return done < limit; })),
            Cancelled);
}

TEST_CASE("Decay 2 doubles T30 in every octave, in a booth as in a cathedral", "[rooms]")
{
    const std::string name = GENERATE("air_booth_2_0100cm.wav", "openair_york_minster.wav");
    const auto early = GENERATE(Keep::early, Keep::nothing);
    const auto room = importedModel(readMeasurement(sharedFile("rooms/measured/" + name)), early);
    const auto octavesAt = [&](float decay)
    {
        const auto drawn =
            draw(edit(modelledOf(room), Controls().set(Control::decay, decay))).signal;
        return analyseResponse(drawn, {false, false, false}).channels[0].octaves;
    };

    const auto before = octavesAt(1), after = octavesAt(2);
    for (size_t octave = 0; octave < before.size(); ++octave)
        if (const auto hz = before[octave].hz; hz >= 125 && hz <= 8000)
        {
            CAPTURE(name, hz);
            CHECK(after[octave].t30Seconds.value() / before[octave].t30Seconds.value() ==
                  Approx(2).epsilon(0.05));
        }
}

TEST_CASE("A plate, a spring, a cabinet and a coupled room give usable results", "[rooms]")
{
    int count = 0;
    for (const auto& entry : std::filesystem::directory_iterator(sharedFile("rooms/unusual")))
    {
        CAPTURE(entry.path().filename());
        const auto room = importRoom(readMeasurement(entry.path()));
        CHECK((playsAsRecorded(room) || room.fidelity.score.value_or(0) > 0.85));
        ++count;
    }
    CHECK(count >= 4);
}
} // namespace tailfit::test
