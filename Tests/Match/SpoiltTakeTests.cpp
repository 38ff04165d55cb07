#include "Match/MadeRecordings.h"
#include "Match/MatchRoom.h"
#include "Model/DecayCurve.h"
#include "Support/Catch.h"

namespace tailfit::test
{
namespace
{
constexpr size_t takeRate = 16000;

Room roomOfTake(Signal take)
{
    return matchRoom({std::move(take), "take"});
}

/** The geometric mean from 500 Hz to 2 kHz. */
double middleDecaySeconds(const Room& room)
{
    return std::cbrt(decaySecondsAt(room.model(), 500) * decaySecondsAt(room.model(), 1000) *
                     decaySecondsAt(room.model(), 2000));
}

/** Turns the take down at once, from the loudest sample of its fourth and fifth seconds. */
Signal withHole(Signal take, double seconds, float gain)
{
    const auto part = std::span(take.channels.front()).subspan(3 * takeRate);
    const auto start = std::max_element(part.begin(), part.begin() + 2 * takeRate);
    for (auto& sample : std::span(start, toSamples(seconds, takeRate)))
        sample *= gain;
    return take;
}

/** Puts 1 kHz in front of the take, with faint hiss around it. */
Signal afterTone(const Signal& take, double seconds)
{
    auto leader = whiteNoise(takeRate, 1, seconds + 2, 3);
    auto& samples = leader.channels.front();
    for (auto& sample : samples)
        sample *= 3e-4f;
    for (size_t n = 0; n < toSamples(seconds, takeRate); ++n)
        samples[takeRate / 2 + n] +=
            static_cast<float>(0.3 * std::sin(twoPi * 1000 * static_cast<double>(n) / takeRate));
    appendBlock(leader, take);
    return leader;
}

/** A downward expander, with its threshold relative to the highest level. */
Signal throughExpander(Signal take, double thresholdDb, double ratio)
{
    auto& samples = take.channels.front();
    std::vector<double> powers;
    powers.reserve(samples.size());
    double power = 0;
    for (const auto sample : samples)
        powers.push_back(power += (square(sample) - power) / (0.008 * takeRate));
    const auto threshold = std::ranges::max(powers) * dbToPower(thresholdDb);
    for (size_t n = 0; n < samples.size(); ++n)
        samples[n] *= static_cast<float>(
            std::clamp(std::pow(powers[n] / threshold, (ratio - 1) / 2), 0.003, 1.0));
    return take;
}
} // namespace

TEST_CASE("A dropout, an edit, a sync pop or line-up tone leaves a match as it was")
{
    for (const auto t60 : {0.5, 1.4})
    {
        CAPTURE(t60);
        const auto take = babbleInRoom(t60);
        const auto clean = Approx(middleDecaySeconds(roomOfTake(take))).epsilon(0.1);
        CHECK(middleDecaySeconds(roomOfTake(withHole(take, 0.15, 0))) == clean);
        CHECK(middleDecaySeconds(roomOfTake(withHole(take, 0.7, 0.02f))) == clean);
        CHECK(middleDecaySeconds(roomOfTake(afterTone(take, 0.04))) == clean);

        // The tone stops in a segment that holds nothing else.
        CHECK(middleDecaySeconds(roomOfTake(afterTone(take, 24))) == clean);
    }
}

TEST_CASE("An expander or a gate is named and allowed for, and confidence is low")
{
    const auto take = babbleInRoom(1);
    const auto plain = roomOfTake(take);
    CHECK(confidenceOf(*plain.estimate()) == Confidence::good);
    CHECK_FALSE(hasFinding(plain.findings, FindingCode::tailsTreated));

    for (const auto& [thresholdDb, ratio] : {std::pair{-15.0, 2.0}, {-24.0, 10.0}})
    {
        CAPTURE(ratio);
        const auto room = roomOfTake(throughExpander(take, thresholdDb, ratio));
        CHECK(hasFinding(room.findings, FindingCode::tailsTreated));
        CHECK(confidenceOf(*room.estimate()) == Confidence::low);
        CHECK(middleDecaySeconds(room) == Approx(1).epsilon(0.25));
    }
}

TEST_CASE("A dry take is refused even with an edit, a sync pop or an expander")
{
    const auto dry =
        recordThrough(babble(takeRate, 10, 2), plainResponse(takeRate, 1, 0.1, 70), 50);
    CHECK_THROWS_WITH(roomOfTake(withHole(dry, 0.5, 0.02f)), ContainsSubstring("dry"));
    CHECK_THROWS_WITH(roomOfTake(afterTone(dry, 0.04)), ContainsSubstring("dry"));
    CHECK_THROWS_WITH(roomOfTake(throughExpander(dry, -20, 2)), ContainsSubstring("dry"));
}
} // namespace tailfit::test
