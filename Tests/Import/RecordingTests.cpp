#include "Analysis/BandFilters.h"
#include "Dsp/Resample.h"
#include "Files/Audio/FlacBytes.h"
#include "Files/Text.h"
#include "Import/KeptResponse.h"
#include "Model/RoomParts.h"
#include "Playback/Availability.h"
#include "Player/Renderer.h"
#include "Session/SavedState.h"
#include "Support/Catch.h"

namespace tailfit::test
{
namespace
{
/** The time of the direct sound in madeResponse(), less the lead that is kept. */
constexpr double madeLeadCutSeconds = 0.004;

Signal inOctave(const Signal& signal, double hz)
{
    return {signal.sampleRate,
            {filterBand(signal.channels[0], signal.sampleRate, FilterBand::octave(hz))}};
}

/** The T60 that the levels of two stretches of 100 ms imply. */
double decayBetween(const Signal& signal, double firstSeconds, double secondSeconds)
{
    return 60 * (secondSeconds - firstSeconds) /
           (spanLevelDb(signal, firstSeconds, firstSeconds + 0.1) -
            spanLevelDb(signal, secondSeconds, secondSeconds + 0.1));
}

/** A decay of 1 s that meets its noise 45 dB down. */
const Room& keptNoisyRoom()
{
    static const auto room = savedFit(withNoise(madeResponse(2, 1, 2), -45), Keep::all);
    return room;
}

const Signal& samplesOf(const Room& room)
{
    return std::get<Sampled>(room.sound).samples.signal;
}

std::string withReplaced(std::string text, const std::string& key, const std::string& value)
{
    const auto start = text.find('"' + key + "\": ") + key.size() + 4;
    return text.replace(start, text.find_first_of(",\n", start) - start, value);
}
} // namespace

TEST_CASE("A room without noise nulls against its draw, however it ends")
{
    for (const auto fallDb : {30, 50, 70, 130})
        for (const auto t60 : {0.6, 1.2})
        {
            CAPTURE(fallDb, t60);
            auto file = decayingNoise(keptRate, 1, t60 * fallDb / 60, t60, 7);
            file.channels[0][0] = 12;
            const auto played = heard(savedFit(file, Keep::all));
            CHECK(nullDepthDb(file, played) < -80);

            // A file that was cut goes on, with no step.
            if (const auto end = file.seconds(), span = t60 / 20; fallDb < 60)
                CHECK(spanLevelDb(played, end, end + span) ==
                      Approx(spanLevelDb(file, end - span, end) - 3).margin(2));
        }
}

TEST_CASE("Each band plays as recorded down to its noise, and then goes on decaying")
{
    // The noise covers the treble 25 dB down, and the bass 55 dB down.
    const auto clean = madeResponse(2, 1);
    const auto hiss = inOctave(whiteNoise(keptRate, 1, 2.1, 9), 8000);
    const auto file = withNoise(plus(clean, hiss, -25), -55);
    const auto room = unsalted(savedFit(file, Keep::all));
    const auto played = padded(heard(room), madeLeadCutSeconds, 0);
    REQUIRE(std::holds_alternative<Extended>(room.sound));

    const auto rest = plus(file, changed(played, [](double x, double) { return -x; }));
    const auto restDb = [&](double hz, double from, double to) {
        return spanLevelDb(inOctave(rest, hz), from, to) -
               spanLevelDb(inOctave(file, hz), from, to);
    };
    CHECK(restDb(8000, 0.01, 0.1) < -40);
    CHECK(restDb(500, 0.4, 0.5) < -30);
    CHECK(restDb(8000, 0.45, 0.5) > -3);

    for (const auto hz : {500, 2000, 8000})
        for (int step = 1; step < 11; ++step)
        {
            const auto from = 0.1 * step;
            CAPTURE(hz, from);

            // The hidden treble is continued with air absorption, which this room lacks.
            const auto marginDb = hz == 8000 ? 1.5 + 0.1 * 60 * from : 3.5;
            CHECK(spanLevelDb(inOctave(played, hz), from, from + 0.1) ==
                  Approx(spanLevelDb(inOctave(clean, hz), from, from + 0.1)).margin(marginDb));
        }
    CHECK(spanLevelDb(played, played.seconds() - 0.05, played.seconds()) < -75);
}

TEST_CASE("Decay and its curve work on a kept room")
{
    const auto& room = keptNoisyRoom();
    const auto plain = heard(room);
    for (const auto factor : {0.5f, 2.0f, 4.0f})
    {
        CAPTURE(factor);
        const auto played = heard(room, Controls::asMeasured().set(Control::decay, factor));
        CHECK(decayBetween(played, 0.05, 0.4 * factor) == Approx(factor).epsilon(0.07));
        CHECK(decayBetween(played, 0.4 * factor, 0.9 * factor) == Approx(factor).epsilon(0.07));
        CHECK(spanLevelDb(played, 0, 8) == Approx(spanLevelDb(plain, 0, 8)).margin(0.5));
        CHECK(spanLevelDb(played, 0, 0.002) == Approx(spanLevelDb(plain, 0, 0.002)).margin(0.5));
    }

    const auto curved = heard(room, Controls::asMeasured().set(Control::curve5, 2));
    CHECK(decayBetween(inOctave(curved, 4000), 0.1, 0.7) == Approx(2).epsilon(0.15));
    CHECK(decayBetween(inOctave(curved, 500), 0.1, 0.5) == Approx(1).epsilon(0.15));
}

TEST_CASE("A control either changes a recording, or says why it cannot")
{
    const auto echoes = changed(decayingNoise(keptRate, 2, 1.5, 1.5, 1), [](double x, double t)
                                { return x * std::exp(-40 * std::fmod(t, 0.1)); });
    for (const auto& room : {keptNoisyRoom(), savedFit(echoes), savedFit(gatedResponse()),
                             savedFit(cabinetResponse())})
    {
        using enum Control;
        const auto plain = heard(room);
        for (const auto control :
             {decay, curve3, size, density, character, seed, mics, direct, tilt, attack, reverse})
        {
            const auto& info = infoOf(control);
            const auto value = control == direct || control == character ? info.minimum
                               : control == decay                        ? 0.5f
                                                                         : info.maximum;
            const auto isSame =
                heard(room, Controls::asMeasured().set(control, value)).channels == plain.channels;
            CAPTURE(kindName(room.sound), info.id);
            CHECK(isSame == !availability(control, {borrow(room)}));
        }
    }
    CHECK(availability(Control::decay, {sharedRoom(savedFit(echoes))}));
    CHECK(availability(Control::size, {sharedRoom(fitted(madeResponse(0.5, 0.3)))}));
}

TEST_CASE("A cabinet keeps its tone in the plugin, at any rate")
{
    const auto keep = GENERATE(Keep::automatic, Keep::early);
    const auto rate = GENERATE(24000.0, 44100.0);
    const auto file = cabinetResponse();
    Renderer renderer(
        {.room = sharedRoom(savedFit(file, keep)), .controls = Controls().set(Control::mix, 1)},
        {rate, Layout::mono, Layout::stereo}, 120);
    auto click = Signal::silence(rate, 1, toSamples(0.3, rate));
    click.channels[0][0] = 1;
    const auto wet = resample(padded(renderer.process(click), 0.01, 0), keptRate);

    const auto gainDb = [&](double hz)
    {
        return spanLevelDb(inOctave(wet, hz), 0, 0.3) -
               spanLevelDb(inOctave(padded(file, 0, 0.2), hz), 0, 0.3);
    };
    for (const auto hz : {125, 250, 500, 2000, 4000})
        CHECK(gainDb(hz) == Approx(gainDb(1000)).margin(keep == Keep::early ? 1.5 : 0.1));
}

TEST_CASE("The model supplies the speakers that a kept room lacks")
{
    const auto stereo = heard(keptNoisyRoom());
    auto quad = heard(keptNoisyRoom(), Controls::asMeasured(), {Layout::quad});
    REQUIRE(quad.numChannels() == 4);
    CHECK(nullDepthDb(stereo, quad) < -100);

    quad.channels[0] = quad.channels[2];
    CHECK(spanLevelDb(quad, 0.2, 0.4) == Approx(spanLevelDb(stereo, 0.2, 0.4)).margin(1));
    CHECK(nullDepthDb(stereo, quad) > 0);
}

TEST_CASE("A morph from a recording starts where the recording is, and stays as loud")
{
    ResponseRequest request{std::make_shared<const Room>(savedFit(gatedResponse())),
                            std::make_shared<const Room>(fitted(madeResponse(1, 1)))};
    request.controls = Controls();
    request.target.levelled = true;
    const auto at = [&](float amount)
    {
        request.controls.set(Control::morph, amount);
        return ResponseMaker().make(request).signal;
    };
    CHECK(nullDepthDb(at(0), at(0.01f)) < -30);
    CHECK(nullDepthDb(at(1), at(0.99f)) < -30);
    CHECK(spanLevelDb(at(0.5f), 0, 2) == Approx(spanLevelDb(at(0), 0, 2)).margin(1));
}

TEST_CASE("Presets and saved state hold every bit of a 16- or 24-bit recording, compressed")
{
    const auto steps = std::ldexp(1.0, GENERATE(15, 23));
    auto file = changed(decayingNoise(keptRate, 2, 0.35, 3, 1),
                        [=](double x, double) { return std::round(x / 8 * steps) / steps; });
    file.channels[0][5] = -1;
    file.channels[1].back() = static_cast<float>(1 - 1 / steps);

    const auto room = std::make_shared<const Room>(savedFit(file));
    REQUIRE(keptIn(*room) == Keep::all);
    CHECK((samplesOf(*room).channels == file.channels));
    const auto text = presetText(*room);
    CHECK((presetText(parsePreset(text)) == text));

    const auto state = decodeState(encodeState({{{room, {}, {}, {Keep::all}}}}));
    CHECK((samplesOf(*state.scene.main.room).channels == file.channels));
    CHECK(state.scene.main.options.keep == Keep::all);

    std::vector<int32_t> codes;
    const auto decay = madeResponse(1, 0.5);
    for (const auto sample : decay.channels[0])
        codes.push_back(static_cast<int32_t>(sample * 1e5f));
    CHECK(encodeFlac(codes).size() < 3 * codes.size() / 2);
    CHECK((decodeFlac(encodeFlac(codes), codes.size()) == codes));
}

TEST_CASE("A damaged or oversized recording is refused by name")
{
    const auto text = presetText(savedFit(gatedResponse()));
    const auto checkRefused =
        [&](const std::string& key, const std::string& value, const char* name)
    { CHECK_THROWS_WITH(parsePreset(withReplaced(text, key, value)), ContainsSubstring(name)); };
    const auto asJson = [](const std::string& bytes) { return '"' + toBase64(bytes) + '"'; };

    checkRefused("samples", "1e9", "recording.samples");
    checkRefused("samples", "2000000", "recording.channels[0].flac");
    checkRefused("step_exponent", "100", "recording.step_exponent");
    checkRefused("onset", "100", "recording.onset");
    checkRefused("kind", "\"hall\"", "kind");
    checkRefused("kind", "\"room\"", "recording.usable");
    checkRefused("flac", "\"?\"", "flac");
    checkRefused("flac", asJson("RIFF....WAVE"), "flac");

    // A stream that holds far more than the preset declares, one that is cut, and a silent one.
    const auto numSamples = samplesOf(parsePreset(text).room).numSamples();
    std::vector<int32_t> codes(numSamples);
    checkRefused("flac", asJson(encodeFlac(std::vector<int32_t>(100 * numSamples))), "flac");
    checkRefused("flac", asJson(encodeFlac(codes)), "silent");
    for (size_t n = 0; n < codes.size(); ++n)
        codes[n] = static_cast<int32_t>(n * n % 1000);
    const auto whole = encodeFlac(codes);
    checkRefused("flac", asJson(whole.substr(0, whole.size() / 2)), "flac");
}
} // namespace tailfit::test
