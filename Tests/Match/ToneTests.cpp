// A made location: a room, a coloured microphone, and a background of noise and hum.

#include "Dsp/BandPowers.h"
#include "Dsp/PaddedFft.h"
#include "Files/Preset/Preset.h"
#include "Match/MadeRecordings.h"
#include "Match/MatchRoom.h"
#include "Match/Tone.h"
#include "Playback/Levelling.h"
#include "Playback/ResponseMaker.h"
#include "Player/Renderer.h"
#include "Space/Channels.h"
#include "Support/Catch.h"

namespace tailfit::test
{
namespace
{
constexpr double setRate = 16000, setHumHz = 150, setHumAmplitude = 1e-4;

/** The thirds from 160 Hz to 5 kHz. */
constexpr size_t firstJudgedBand = 6, endJudgedBand = 22;

Signal mapped(Signal signal, const std::function<double(double sample, double seconds)>& change)
{
    for (auto& channel : signal.channels)
        for (size_t n = 0; n < channel.size(); ++n)
            channel[n] =
                static_cast<float>(change(channel[n], static_cast<double>(n) / signal.sampleRate));
    return signal;
}

Signal lowPassed(Signal signal, float share, float gain)
{
    for (auto& samples : signal.channels)
        for (size_t n = 0; n < samples.size(); ++n)
            samples[n] = std::lerp(n > 0 ? samples[n - 1] : 0, gain * samples[n], share);
    return signal;
}

Signal summed(Signal first, const Signal& second)
{
    for (size_t c = 0; c < first.numChannels(); ++c)
        for (size_t n = 0; n < first.numSamples(); ++n)
            first.channels[c][n] += second.channels[c][n];
    return first;
}

Signal setNoise(size_t numChannels = 1)
{
    return mapped(lowPassed(whiteNoise(setRate, numChannels, 12, 4), 0.2f, 1e-3f),
                  [](double sample, double seconds)
                  { return sample + setHumAmplitude * std::sin(twoPi * setHumHz * seconds); });
}

Signal throughSet(const Signal& dry, size_t numChannels = 1)
{
    const auto chain = lowPassed(plainResponse(setRate, numChannels, 0.4, 2), 0.3f, 0.1f);
    return recordThrough(dry, chain, 200);
}

const Room& setRoom()
{
    static const auto room =
        parsePreset(
            presetText(matchRoom({summed(throughSet(babble(setRate, 12, 5)), setNoise()), "set"})))
            .room;
    return room;
}

Signal played(const Room& room, const Signal& dry, const Layout& output = Layout::mono,
              const Controls& controls = placingControls())
{
    Renderer renderer({borrow(room), {}, {}, controls}, {dry.sampleRate, Layout::mono, output});
    return renderer.process(dry);
}

Signal roomToneOf(const Room& room, const Layout& output = Layout::mono, float db = 0)
{
    return played(room, Signal::silence(setRate, 1, toSamples(12, setRate)), output,
                  placingControls().set(Control::roomTone, db));
}

std::vector<float> binPowersOf(const std::vector<float>& samples, const PaddedFft& fft)
{
    std::vector<float> powers;
    for (const auto bin : fft.transform(samples))
        powers.push_back(squaredMagnitude(bin));
    return powers;
}

double worstBandErrorDb(const Signal& found, const Signal& wanted)
{
    const PaddedFft fft(wanted.sampleRate, 0, wanted.seconds());
    const auto bandsOf = [&](const Signal& signal)
    { return sumInBands(binPowersOf(signal.channels[0], fft), 1 / fft.seconds(), endJudgedBand); };
    const auto a = bandsOf(found), b = bandsOf(wanted);
    double worst = 0;
    for (auto band = firstJudgedBand; band < endJudgedBand; ++band)
        worst = std::max(worst, std::abs(powerToDb(a[band] / b[band])));
    return worst;
}

double energyBetween(const Signal& signal, double fromSeconds, double toSeconds)
{
    double sum = 0;
    for (const auto& channel : signal.channels)
        for (auto n = toSamples(fromSeconds, signal.sampleRate);
             n < std::min(toSamples(toSeconds, signal.sampleRate), channel.size()); ++n)
            sum += square<double>(channel[n]);
    return sum;
}

/** K-weighted as by ITU-R BS.1770. */
double loudnessDbOf(const Signal& signal)
{
    const PaddedFft fft(signal.sampleRate, 0, signal.seconds());
    const auto powers = binPowersOf(signal.channels[0], fft);
    double sum = 0;
    for (size_t k = 0; k < powers.size(); ++k)
    {
        const auto hz = static_cast<double>(k) / fft.seconds();
        sum += powers[k] * pinkWeight(hz) * hz;
    }
    return powerToDb(sum);
}
} // namespace

TEST_CASE("A line gets the location's level and spectrum, and keeps its loudness without them")
{
    const auto line = babble(setRate, 10, 5);
    const auto toned = parsePreset(presetText(withMatchedTone(setRoom(), {line, "line"}))).room;
    REQUIRE(hasMatchedTone(toned));
    CHECK(worstBandErrorDb(played(toned, line), throughSet(line)) < 2.5);
    CHECK(loudnessDbOf(played(toned, line)) == Approx(loudnessDbOf(throughSet(line))).margin(1));
    CHECK(worstBandErrorDb(played(setRoom(), line), throughSet(line)) > 20);

    CHECK(loudnessDbOf(played(withoutMatchedTone(toned), line)) ==
          Approx(loudnessDbOf(line)).margin(1));
    CHECK_THROWS_AS(withMatchedTone(toned, {Signal::silence(setRate, 1, 96000), ""}), Error);
}

TEST_CASE("A pause or a far too quiet line gives no tone, which would be deafening")
{
    CHECK_THROWS_WITH(withMatchedTone(setRoom(), {setNoise(), ""}), ContainsSubstring("steady"));
    CHECK_THROWS_WITH(withMatchedTone(setRoom(), {lowPassed(babble(setRate, 4, 5), 1, 1e-3f), ""}),
                      ContainsSubstring("quieter than the recording"));
}

TEST_CASE("A morph from a toned room moves evenly in level")
{
    auto toned = setRoom();
    toned.location.value().toneDb.emplace().fill(-20);
    const auto plain = loadPreset("Tests/Files/Fixtures/modelled-version-2.tailfit").room;
    const auto levelDbAt = [&](float morph)
    {
        const ResponseRequest request{borrow(toned),
                                      borrow(plain),
                                      {},
                                      placingControls().set(Control::morph, morph),
                                      {Layout::mono, setRate, true}};
        return powerToDb(pinkLoudness(ResponseMaker().make(request).signal, Layout::mono));
    };
    CHECK(levelDbAt(0) == Approx(-21).margin(0.3));
    CHECK(levelDbAt(0.5) == Approx((levelDbAt(0) + levelDbAt(1)) / 2).margin(1));
}

TEST_CASE("A stereo or a surround line stays where it was panned, as loud as in the centre")
{
    const auto input = GENERATE(Layout::stereo, Layout::surround51);
    auto click = Signal::silence(setRate, numChannelsOf(input), toSamples(0.6, setRate));
    click.channels[0][0] = 1;
    const auto wet = Renderer({borrow(setRoom()), {}, {}, placingControls()},
                              {setRate, input, Layout::surround51})
                         .process(click);
    CHECK(square(wet.channels[0][0]) > 0.85 * energyBetween(wet, 0, 0.002));
    CHECK(powerToDb(energyBetween(wet, 0, 1)) == Approx(0).margin(1));
}

TEST_CASE("A match passes a stem's LFE on as it is")
{
    auto click = Signal::silence(setRate, 6, 1000);
    click.channels[3][0] = 1;
    Renderer renderer({borrow(setRoom()), {}, {}, placingControls()},
                      {setRate, Layout::surround51, Layout::surround51});
    CHECK(renderer.process(click).channels == click.channels);
}

TEST_CASE("A room from a pair of takes has no delay either, and plays from the centre")
{
    const auto dry = babble(setRate, 5, 3);
    const auto match =
        matchRoom({recordThrough(dry, plainResponse(setRate, 1, 0.3, 0)), "set"}, {dry, "dry"});
    REQUIRE(match.alignment.has_value());
    auto click = Signal::silence(setRate, 1, toSamples(0.5, setRate));
    click.channels[0][0] = 1;
    const auto mono = played(match.room, click),
               surround = played(match.room, click, Layout::surround51);
    CHECK(square(mono.channels[0][0]) > 0.5 * energyBetween(mono, 0, 0.002));
    CHECK(square(surround.channels[2][0]) > 0.5 * energyBetween(surround, 0, 0.002));
    CHECK(loudnessDbOf(played(match.room, dry)) == Approx(loudnessDbOf(dry)).margin(1));
}

TEST_CASE("A buzz and a whine are kept as tones")
{
    const auto take = mapped(summed(throughSet(babble(setRate, 12, 5)), setNoise()),
                             [](double sample, double seconds)
                             {
                                 for (int harmonic = 4; harmonic < 24; ++harmonic)
                                     sample += 1e-4 * std::sin(twoPi * 60 * harmonic * seconds);
                                 return sample + 1e-4 * std::sin(twoPi * 7000 * seconds);
                             });
    const auto hum =
        withLocation(setRoom(), {take, "take"}, nullptr).location.value().background.value().hum;
    REQUIRE(hum.size() == 22);
    CHECK(hum.back().hz == Approx(7000).margin(0.1));
}

TEST_CASE("A stored background is never louder than full scale, and a damaged one is refused")
{
    auto loud = setRoom();
    loud.location.value().background.value().powers.fill(1);
    auto text = presetText(loud);
    CHECK(energyBetween(roomToneOf(parsePreset(text).room), 0, 1) / setRate < 0.06);

    text.insert(text.find('[', text.find("sound_db")) + 1, "0, ");
    CHECK_THROWS_WITH(parsePreset(text), ContainsSubstring("location.sound_db"));
}

TEST_CASE("The tone in a match of format version 2 can be taken off")
{
    const auto plain = loadPreset("Tests/Files/Fixtures/blind-match-version-2.tailfit").room;
    auto toned = plain;
    for (auto& channel : std::get<Modelled>(toned.sound).model.channels)
        scaleGain(channel, 0.5);
    CHECK((hasMatchedTone(toned) && !hasMatchedTone(plain)));

    const auto powerOf = [](const Room& room)
    { return room.model().channels[0].bands[9].slopes[0].power; };
    CHECK_FALSE(hasMatchedTone(withoutMatchedTone(toned)));
    CHECK(powerOf(withoutMatchedTone(toned)) == Approx(powerOf(plain)));
}

TEST_CASE("A take that is too dry for a room still gives its tone")
{
    const auto line = babble(setRate, 10, 8);
    const auto muffled = lowPassed(line, 0.2f, 0.1f);
    const RecordedSound take(muffled, "take");
    CHECK_THROWS_WITH(matchRoom(take), ContainsSubstring("dry"));
    const auto room = withMatchedTone(matchRoom(take, {}, IfDry::keepTone), {line, "line"});
    CHECK(firstFinding(room.findings, FindingCode::noRoomHeard) != nullptr);
    CHECK(worstBandErrorDb(played(room, line), muffled) < 1.5);
}

TEST_CASE("A preset that knows only its recording's octaves gets their tone, and keeps its level")
{
    const auto stored = loadPreset("Tests/Files/Fixtures/blind-match-version-2.tailfit").room;
    const auto line = lowPassed(babble(setRate, 6, 8), 0.1f, 1);
    const auto toned = withMatchedTone(stored, {line, "line"});
    CHECK(worstBandErrorDb(played(toned, line), played(stored, line)) > 3);
    for (const auto& room : {toned, withoutMatchedTone(toned)})
        CHECK(loudnessDbOf(played(room, line)) ==
              Approx(loudnessDbOf(played(stored, line))).margin(1));
}

TEST_CASE("A matched room is the same in every layout, from the centre and with no delay")
{
    const auto rate = GENERATE(16000.0, 44100.0);
    const auto output = GENERATE(Layout::stereo, Layout::quad, Layout::surround51);
    CAPTURE(rate, layoutName(output));
    auto click = Signal::silence(rate, 1, toSamples(0.6, rate));
    click.channels[0][0] = 1;
    const auto mono = played(setRoom(), click), wide = played(setRoom(), click, output);

    const auto clarityDb = [](const Signal& signal, double seconds)
    { return powerToDb(energyBetween(signal, 0, seconds) / energyBetween(signal, seconds, 1)); };
    for (const auto seconds : {0.002, 0.05})
        CHECK(clarityDb(wide, seconds) == Approx(clarityDb(mono, seconds)).margin(0.7));
    const auto copies = output == Layout::stereo ? 2 : 1;
    CHECK(powerToDb(energyBetween(wide, 0, 1) / energyBetween(mono, 0, 1) / copies) ==
          Approx(0).margin(0.5));

    // The direct sound is in the first sample.
    CHECK(square(mono.channels[0][0]) > 0.9 * energyBetween(mono, 0, 0.002));
    const auto centre = channelWith(SpeakerRole::centre, output);
    CHECK(wide.channels[0][0] == Approx(wide.channels[1][0]).margin(0.03));
    CHECK(square(wide.channels[centre.value_or(0)][0]) * (centre ? 1 : 2) >
          0.9 * energyBetween(wide, 0, 0.002));
}

TEST_CASE("Room tone has the background's spectrum and hum, is off by default, and does not repeat")
{
    const auto& hum = setRoom().location.value().background.value().hum;
    REQUIRE(hum.size() == 1);
    CHECK(hum[0].hz == Approx(setHumHz).margin(0.1));
    CHECK(powerToDb(2 * hum[0].power / square(setHumAmplitude)) == Approx(0).margin(1.5));

    const auto tone = roomToneOf(setRoom());
    CHECK(worstBandErrorDb(tone, setNoise()) < 2.5);
    CHECK(powerToDb(energyBetween(tone, 0, 0.03) / energyBetween(tone, 0, 12) * 400) ==
          Approx(0).margin(3));
    CHECK(powerToDb(energyBetween(roomToneOf(setRoom(), Layout::mono, -6), 0, 12) /
                    energyBetween(tone, 0, 12)) == Approx(-6).margin(0.01));
    CHECK(energyBetween(played(setRoom(), Signal::silence(setRate, 1, 999)), 0, 1) == 0);

    // The inverse transform of the power spectrum above the hum is the noise's autocorrelation.
    const PaddedFft fft(setRate, 0, 2 * tone.seconds());
    const auto powers = binPowersOf(tone.channels[0], fft);
    Spectrum spectrum(powers.begin(), powers.end());
    std::fill_n(spectrum.begin(), toSamples(2 * setHumHz, fft.seconds()), 0.0f);
    AlignedVector<float> correlation(2 * spectrum.size() - 2);
    RealFft(correlation.size()).inverse(spectrum.data(), correlation.data());
    CHECK(std::ranges::max(std::span(correlation).subspan(100, tone.numSamples())) <
          0.05 * correlation[0]);
}

TEST_CASE("Fades, edits, digital silence and a line-up tone are no part of a background")
{
    auto take = mapped(summed(throughSet(babble(setRate, 12, 5)), setNoise()),
                       [](double sample, double seconds)
                       {
                           const auto edit = seconds > 6 && seconds < 6.4 ? 0.03 : 1;
                           return sample * edit * std::min({seconds, 12 - seconds, 0.6}) / 0.6;
                       });
    const auto lineUp =
        mapped(Signal::silence(setRate, 1, 80000), [](double, double seconds)
               { return seconds < 3 ? 0.1 * std::sin(twoPi * 1000 * seconds) : 0; });
    appendBlock(take, lineUp);

    const auto room = withLocation(setRoom(), {take, "take"}, nullptr);
    CHECK(worstBandErrorDb(roomToneOf(room), setNoise()) < 3);
    CHECK(room.location.value().background.value().hum.size() == 1);
}

TEST_CASE("Room tone is as wide as the recording's background")
{
    const auto correlation = [](const Signal& pair)
    {
        double sum = 0;
        for (size_t n = 0; n < pair.numSamples(); ++n)
            sum += pair.channels[0][n] * pair.channels[1][n];
        return 2 * sum / energyBetween(pair, 0, 99);
    };
    const auto take = summed(throughSet(babble(setRate, 12, 5), 2), setNoise(2));
    const auto wide = withLocation(setRoom(), {take, "take"}, nullptr);
    CHECK(correlation(roomToneOf(wide, Layout::stereo)) ==
          Approx(correlation(setNoise(2))).margin(0.1));
    CHECK(correlation(roomToneOf(setRoom(), Layout::stereo)) == Approx(1));
}
} // namespace tailfit::test
