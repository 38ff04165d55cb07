#include "Dsp/FlatTopFilter.h"
#include "Fit/MadeResponse.h"
#include "Import/FidelityCheck.h"
#include "Model/PlainRoom.h"
#include "Support/Catch.h"

namespace tailfit::test
{
namespace
{
using enum Fault::Kind;

/** Each seed gives another realisation of one room. */
Signal plainResponse(uint64_t seed)
{
    auto signal = decayingNoise(24000, 1, 1.5, 1, seed);
    signal.channels[0].front() = 12;
    return signal;
}

Signal ringingResponse(uint64_t seed)
{
    return changed(
        plainResponse(seed), [](double sample, double seconds)
        { return sample + 0.2 * std::sin(twoPi * 880 * seconds) * dbToGain(-60 * seconds); });
}

Signal echoingResponse(uint64_t seed)
{
    return changed(plainResponse(seed), [](double sample, double seconds)
                   { return sample * (std::abs(seconds - 0.349) < 0.002 ? 5 : 1); });
}

/** Multiplies the band from 800 to 1250 Hz by a gain that depends on time. */
template <typename Gain>
Signal withBandScaled(Signal signal, Gain gainAt)
{
    const PaddedFft fft(signal.sampleRate, 0, signal.seconds());
    const auto filter = makeFlatTopFilter(fft, {700, 800}, {1250, 1400});
    auto spectrum = fft.transform(signal.channels[0]);
    Subband band;
    filter.analyse(spectrum, band);
    for (size_t n = 0; n < band.samples.size(); ++n)
        band.samples[n] *= static_cast<float>(
            gainAt(band.firstSeconds + static_cast<double>(n) / band.sampleRate) - 1);
    filter.addTo(spectrum, band);
    signal.channels[0] = fft.samples(spectrum, signal.sampleRate, signal.numSamples());
    return signal;
}

Fault onlyFault(const Signal& measured, const Signal& drawn, Fault::Kind kind)
{
    const auto faults = findFaults(measured, drawn);
    REQUIRE(faults.size() == 1);
    CHECK(faults[0].kind == kind);
    return faults[0];
}
} // namespace

TEST_CASE("Two realisations of one room have no faults, even with noise or a fade in one")
{
    const auto seed = GENERATE(range<uint64_t>(1, 9));
    const auto drawn = plainResponse(seed + 100);
    CHECK(findFaults(plainResponse(seed), drawn).empty());
    CHECK(findFaults(padded(withNoise(plainResponse(seed), -45), 0.1, 0.2), drawn).empty());
    CHECK(findFaults(changed(plainResponse(seed), [](double sample, double seconds)
                             { return sample * (1 - sineRise(seconds, 0.5, 0.9)); }),
                     drawn)
              .empty());
    CHECK(findFaults(ringingResponse(seed), ringingResponse(seed + 100)).empty());
    CHECK(findFaults(echoingResponse(seed), echoingResponse(seed + 100)).empty());
    CHECK(findFaults(Signal::silence(24000, 1, 100), drawn).empty());
}

TEST_CASE("A lost or added resonance is found at its pitch")
{
    CHECK(onlyFault(ringingResponse(1), plainResponse(2), lostResonance).hz ==
          Approx(880).margin(2));
    CHECK(onlyFault(plainResponse(1), ringingResponse(2), addedResonance).hz ==
          Approx(880).margin(2));
}

TEST_CASE("A lost or added echo is found at its time")
{
    CHECK(onlyFault(echoingResponse(1), plainResponse(2), lostEcho).seconds ==
          Approx(0.349).margin(0.003));
    CHECK(onlyFault(plainResponse(1), echoingResponse(2), addedEcho).seconds ==
          Approx(0.349).margin(0.003));
}

TEST_CASE("A band that stops dead or rings on alone is found")
{
    const auto isHole = GENERATE(true, false);
    const auto drawn =
        withBandScaled(plainResponse(2), [=](double seconds)
                       { return dbToGain((isHole ? -150 : 35) * std::max(seconds - 0.3, 0.0)); });
    const auto faults = findFaults(plainResponse(1), drawn);
    const auto fault = std::ranges::find(faults, isHole ? bandDropsOut : bandRingsOn, &Fault::kind);
    REQUIRE(fault != faults.end());
    CHECK(fault->hz == Approx(1000).epsilon(0.3));
    CHECK(fault->seconds > 0.3);
}

TEST_CASE("A decay that neither the file nor the other octaves support is implausible")
{
    auto room = plainRoom(3);
    CHECK(findImplausibleLengths(room, 1.3).empty());

    SECTION("in an octave's T30")
    {
        for (size_t b = 7; b <= 9; ++b)
            room.channels[0].bands[b].slopes[0].t60Seconds = 13;
        CHECK(findImplausibleLengths(room, 12).empty());
    }
    SECTION("in a faint slope")
    {
        auto& slopes = room.channels[0].bands[8].slopes;
        slopes.push_back({slopes[0].power * 1e-5, 40});
    }
    const auto faults = findImplausibleLengths(room, 3);
    REQUIRE(faults.size() == 1);
    CHECK(faults[0].hz == Approx(250).epsilon(0.3));
    CHECK(faults[0].seconds > 10);
}

TEST_CASE("Faults lower the match, and each kind is named once")
{
    ModelCheck check{{.score = 1}};
    addFaults(check,
              std::vector<Fault>{{lostResonance, 880}, {lostEcho, 0, 0.349}, {lostResonance, 440}});
    CHECK(check.fidelity.score.value() == Approx(0.94 * 0.97));
    CHECK(check.findings == Findings{{FindingCode::lostResonance, {880, 0, 2}},
                                     {FindingCode::lostEcho, {0, 0.349, 1}}});
}

TEST_CASE("A fit keeps a resonance, and would say so if it did not")
{
    const auto measurement = asMeasurement(ringingResponse(1));
    const auto room = importRoom(measurement);
    CHECK_FALSE(hasWarning(room.findings));

    const auto match = room.fidelity.score.value();
    auto plain = modelledOf(room);
    plain.model.channels[0].modes.clear();
    plain.model.channels[0].colour = {};
    const auto check = checkModel(plain, measurement.response.signal);
    CHECK(check.fidelity.score.value() < std::min(match, 0.975));
    CHECK(findingIn(check.findings, FindingCode::lostResonance).numbers.at(0) ==
          Approx(884.5).margin(5));
}
} // namespace tailfit::test
