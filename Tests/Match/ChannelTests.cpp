#include "Files/Audio/AudioWriter.h"
#include "Match/Channels/TrackName.h"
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

TEST_CASE_METHOD(SetFixture, "A lavalier that hears another actor is not taken for the boom")
{
    // Anna has the first third of the scene, and Ben the rest.
    auto anna = dry, ben = dry;
    const auto turn = std::ssize(dry.channels[0]) / 3;
    std::fill(anna.channels[0].begin() + turn, anna.channels[0].end(), 0.0f);
    std::fill_n(ben.channels[0].begin(), turn, 0.0f);

    for (const auto bleed : {0.1f, 0.03f})
    {
        const auto onAnna = mixOf(microphoneOn(anna, 16, 2), 1, microphoneOn(ben, -6, 3), bleed);
        const auto onBen = mixOf(microphoneOn(ben, 16, 4), 1, microphoneOn(anna, -6, 5), bleed);
        const auto idle = mixOf(microphoneOn(dry, -6, 6), bleed, silence, 0);
        CHECK(chosenOf({onAnna, onBen, boom}) == Channels{2});

        const TemporaryFolder folder;
        writeAudio(folder / "scene.wav", polyOf({boom, onAnna, onBen, idle}));
        const RecordedSound scene(folder / "scene.wav");
        CHECK(scene.channels == Channels{0});
        CHECK(scene.dryTake(folder / "scene.wav").channels == Channels{2});
    }
}

TEST_CASE("An actor who speaks only at the end of a short take is heard")
{
    const auto dry = babble(sceneRate, 13, 1);
    auto anna = dry, ben = dry;
    const auto turn = static_cast<ptrdiff_t>(toSamples(8, sceneRate));
    std::fill(anna.channels[0].begin() + turn, anna.channels[0].end(), 0.0f);
    std::fill_n(ben.channels[0].begin(), turn, 0.0f);

    // The boom is quieter than the bleed, so only Ben's own line tells his lavalier from it.
    const auto onBen = mixOf(microphoneOn(ben, 16, 4), 1, microphoneOn(anna, -6, 5), 0.1f);
    CHECK(chosenOf({onBen, mixOf(microphoneOn(dry, 0, 1), 0.05f, dry, 0)}) == Channels{1});
}

TEST_CASE_METHOD(SetFixture, "Names tell the boom, and which microphones may be a pair")
{
    ChannelSurvey survey(4);
    survey.add(Excerpt({boom, microphoneOn(dry, 0, 4), microphoneOn(dry, 8, 5), timecode}));
    const auto chosenWith = [&](const std::vector<std::string>& names)
    {
        for (size_t c = 0; c < names.size(); ++c)
            survey.setName(c, names[c]);
        return survey.choose(Microphone::room);
    };
    CHECK(chosenWith({"Tr1", "Tr2", "Tr3", "Tr4"}) == Channels{0, 1});
    CHECK(chosenWith({"Hall L", "Hall R", "Anna", "Boom"}) == Channels{0, 1});
    CHECK(chosenWith({"Lav1", "Lav2", "Anna", ""}).size() == 1);
    CHECK(chosenWith({"Plant L", "Plant R", "Boom", ""}) == Channels{2});

    for (const auto* name : {"BOOM 2", "Bm1", "Perche", "Ton-Angel", "MKH50", "CMIT 5U"})
        CHECK(TrackName(name).isBoom());
    for (const auto* name : {"Angela", "Boomer", "Boom Op", "Boom mix", ""})
        CHECK_FALSE(TrackName(name).isBoom());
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
