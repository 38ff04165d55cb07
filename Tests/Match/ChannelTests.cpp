#include "Files/Audio/AudioWriter.h"
#include "Match/MadeRecordings.h"
#include "Match/RecordedSound.h"
#include "Support/Catch.h"

namespace tailfit::test
{
namespace
{
using Channels = std::vector<size_t>;

constexpr double sceneRate = 16000, sceneSeconds = 6;

Signal microphoneOn(const Signal& dry, double directRatioDb, uint64_t seed)
{
    return recordThrough(dry, plainResponse(sceneRate, 1, 0.6, directRatioDb, seed), 45);
}

Signal mixOf(Signal first, float firstGain, const Signal& second, float secondGain)
{
    for (size_t n = 0; n < first.numSamples(); ++n)
        first.channels[0][n] =
            firstGain * first.channels[0][n] + secondGain * second.channels[0][n];
    return first;
}

Channels chosenOf(const std::vector<Signal>& tracks, Microphone wanted = Microphone::room)
{
    return RecordedSound(polyOf(tracks), "take", wanted).channels;
}

struct SetFixture
{
    Signal dry = babble(sceneRate, sceneSeconds, 1);
    Signal boom = microphoneOn(dry, 0, 1), lavalier = microphoneOn(dry, 14, 2);
    Signal silence = Signal::silence(sceneRate, 1, dry.numSamples());
    Signal timecode = linearTimecode(sceneRate, sceneSeconds);
};
} // namespace

TEST_CASE_METHOD(SetFixture, "The boom and the lavalier are found on any track")
{
    auto switchedTone = silence;
    for (size_t n = 0; n < switchedTone.numSamples(); ++n)
        if (n % 48000 > 4100)
            switchedTone.channels[0][n] =
                static_cast<float>(0.1 * std::sin(twoPi * static_cast<double>(n) / 16));

    // The mix that is mostly boom sounds much as the boom does, and is on two tracks.
    const auto mix = mixOf(boom, 1, lavalier, 0.15f);
    std::vector tracks{boom,
                       mix,
                       mix,
                       lavalier,
                       mixOf(boom, 0.2f, lavalier, 1),
                       timecode,
                       silence,
                       switchedTone,
                       whiteNoise(sceneRate, 1, sceneSeconds, 3)};
    for (size_t turn = 0; turn < tracks.size(); turn += 3)
    {
        CHECK(chosenOf(tracks) == Channels{turn});
        CHECK(chosenOf(tracks, Microphone::closest) == Channels{(turn + 3) % tracks.size()});
        std::rotate(tracks.begin(), tracks.end() - 3, tracks.end());
    }
}

TEST_CASE_METHOD(SetFixture, "Two microphones are no stereo pair, and a stereo pair stays one")
{
    CHECK(chosenOf({lavalier, boom}) == Channels{1});
    CHECK(chosenOf({boom, dry}) == Channels{0});
    CHECK(chosenOf({boom, dry}, Microphone::closest) == Channels{1});
    CHECK(chosenOf({timecode, boom}) == Channels{1});

    const auto otherLavalier = microphoneOn(babble(sceneRate, sceneSeconds, 2), 14, 3);
    CHECK(chosenOf({lavalier, otherLavalier}).size() == 1);

    const auto otherSide = microphoneOn(dry, 0, 4);
    CHECK(chosenOf({boom, otherSide}) == Channels{0, 1});
    CHECK(chosenOf({boom, boom}) == Channels{0, 1});
    CHECK(chosenOf({lavalier, boom, otherSide, silence}) == Channels{1, 2});
}

TEST_CASE_METHOD(SetFixture, "A short line in a long take is found, and a range gives its samples")
{
    const TemporaryFolder folder;
    auto take = Signal::silence(sceneRate, 2, toSamples(190, sceneRate));
    const auto first = toSamples(106.5, sceneRate);
    const auto line = polyOf({lavalier, boom});
    for (size_t c = 0; c < 2; ++c)
        std::ranges::copy(line.channels[c], take.channels[c].data() + first);
    writeAudio(folder / "long.wav", take);
    CHECK(RecordedSound(folder / "long.wav").channels == Channels{1});

    const RecordedSound part(folder / "long.wav", {{106.5, 106.5 + sceneSeconds}});
    CHECK((part.read(100).channels == boom.channels));
    CHECK((part.dryTake(folder / "long.wav").read(100).channels == lavalier.channels));
    CHECK(part.findings().at(0) ==
          Finding{FindingCode::roomChannelChosen, {2, 0, 2}, {"long.wav"}});
}

TEST_CASE_METHOD(SetFixture, "A take with one microphone is not its own dry take")
{
    const TemporaryFolder folder;
    writeAudio(folder / "take.wav", polyOf({timecode, boom}));
    CHECK_THROWS_WITH(RecordedSound(folder / "take.wav").dryTake(folder / "take.wav"),
                      ContainsSubstring("no second, closer microphone"));
}
} // namespace tailfit::test
