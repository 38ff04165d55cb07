#include "Dsp/Maths.h"
#include "Files/Bytes.h"
#include "Files/FileVariants.h"
#include "Files/Preset/UserPresets.h"
#include "Files/SavedPresets.h"
#include "Files/Text.h"
#include "Files/WholeFile.h"
#include "Model/DecayCurve.h"
#include "Model/RoomParts.h"
#include "Support/Catch.h"
#include "Support/Fixtures.h"
#include "Wording/FindingText.h"

#include <clocale>
#include <locale>

namespace tailfit::test
{
namespace
{
std::string everyMemberText()
{
    return contentsOf("Tests/Files/Fixtures/every-member-version-1.tailfit");
}

/** The fixture with the first of some text replaced. */
std::string editedPreset(const std::string& from, const std::string& to)
{
    auto text = everyMemberText();
    REQUIRE(text.find(from) != std::string::npos);
    return text.replace(text.find(from), from.size(), to);
}

bool readsAsFixture(const std::string& bytes)
{
    return presetText(parsePreset(bytes)) == presetText(parsePreset(everyMemberText()));
}

/** The fixture's one letter beyond ASCII is é. */
std::string inCodeUnits(size_t width, ByteOrder order, bool marked)
{
    auto bytes = marked ? pack(0xfeff, width, order) : "";
    for (const auto letter : editedPreset("é", "\xe9"))
        bytes += pack(static_cast<uint8_t>(letter), width, order);
    return bytes;
}

void checkFirstChannel(const Modelled& sound)
{
    const auto& channel = sound.model.channels.at(0);
    const auto& band = channel.bands.at(11);
    CHECK(band.slopes.at(0).power == Approx(100));
    CHECK(band.slopes.at(1).t60Seconds == 0.3);
    CHECK(band.startSeconds == 0.0025);
    CHECK(band.onsetEnergy == Approx(0.1));
    CHECK(band.noisePower == Approx(1e-6));

    const auto& envelope = band.envelopes.at(0);
    CHECK(std::vector{envelope.kneeSeconds, envelope.spanSeconds, envelope.exponent} ==
          std::vector{0.02, 0.1, 0.5});
    CHECK(powerToDb(envelope.gain) == Approx(-1));
    CHECK(envelope.lattice == std::vector{0.25, -0.125});
    CHECK(envelope.movingAverage == std::vector{0.5});

    const auto& echo = channel.reflections.at(1);
    CHECK((echo.seconds == 0.0125 && echo.gainsDb[9] == -26 && echo.inverted && echo.added));
    const auto& mode = channel.modes.at(0);
    CHECK((mode.hz == 57.5 && mode.t60Seconds == 0.2 && mode.phase == 1.5));
    CHECK(mode.amplitude == Approx(10));
    CHECK(channel.octaves.size() == 1);
    CHECK(sound.early.channels.at(0).at(4) == 0.5f);
    CHECK(sound.early.channels.at(0).at(5) == Approx(-0.25));
}

struct CommaPunctuation : std::numpunct<char>
{
    char do_decimal_point() const override { return ','; } // NOLINT(readability-identifier-naming)
};
} // namespace

TEST_CASE("Every member of format version 1 is read, and survives being written")
{
    const auto rewritten = GENERATE(false, true);
    const auto text = rewritten ? presetText(parsePreset(everyMemberText())) : everyMemberText();
    const auto [room, partner, controls] = parsePreset(text);

    CHECK(std::vector{room.info.name, room.info.category, room.info.credit, room.info.licence} ==
          std::vector<std::string>{"Café", "Tests", "Tailfit", "GPL-3.0"});
    CHECK((room.model().sampleRate == 4000 && room.model().layout == Layout::stereo));
    checkFirstChannel(modelledOf(room));

    const auto& early = room.model().early;
    CHECK(std::vector{early.imageRate, early.flightSeconds, early.mixingSeconds,
                      early.riseStartSeconds,
                      early.riseEndSeconds} == std::vector{2e6, 0.005, 0.03, 0.001, 0.01});
    CHECK(modelledOf(room).early.needsReshaping);
    CHECK(room.model().coherence.at(11).at(0).pairs.at(0) == std::complex(0.5f, -0.25f));
    CHECK(room.model().coherence.at(11).at(1).startSeconds == 0.08);
    REQUIRE(room.recipe() != nullptr);
    CHECK(room.recipe()->size == Vector3{4, 3, 2.5});
    CHECK(room.fidelity.score == 0.75);
    CHECK(room.fidelity.bands.at(0).levelErrorDb == -0.25);
    CHECK(describe(room.findings, Severity::warning, Audience::command) ==
          std::vector<std::string>{"A warning."});
    CHECK(partner.value().model().layout == Layout::mono);
    CHECK(controls == Controls()
                          .assign("mix=0.5")
                          .assign("decay=1.25")
                          .assign("predelay_sync=1/16")
                          .assign("morph=0.25")
                          .assign("true_stereo=off"));
}

TEST_CASE("A fitted preset of format version 1 keeps its decay and its text")
{
    const auto room = loadPreset("Tests/Files/Fixtures/demo-room-version-1.tailfit").room;
    CHECK(decaySecondsAt(room.model(), 1000) == Approx(1.903).epsilon(0.02));
    CHECK(modelledOf(room).early.of(1).size() == 4800);

    const auto text = presetText(room);
    CHECK((presetText(parsePreset(text)) == text));
}

TEST_CASE("Controls are saved without loss, to the ends of their ranges")
{
    auto preset = parsePreset(everyMemberText());
    for (const auto position : {0.0f, 0.3137f, 1.0f})
    {
        for (const auto& info : controlTable())
            preset.controls->set(info.control, info.fromPosition(position));
        CHECK(parsePreset(presetText(preset)).controls == preset.controls);
    }
}

TEST_CASE("A preset that was edited by hand reads the same")
{
    for (const size_t width : {2, 4})
        for (const auto order : {ByteOrder::little, ByteOrder::big})
        {
            CHECK(readsAsFixture(inCodeUnits(width, order, true)));
            CHECK_THROWS_WITH(parsePreset(inCodeUnits(width, order, false)),
                              ContainsSubstring("no byte-order mark, save it as UTF-8"));
        }

    std::string windows = "\xef\xbb\xbf";
    for (const auto letter : everyMemberText())
        windows += letter == '\n' ? "\r\n" : std::string(1, letter);
    CHECK(readsAsFixture(windows));

    CHECK(readsAsFixture(editedPreset(R"("t60":0.15,"db":20)", R"("db":2e1,"t60":0.150)")));
    CHECK(readsAsFixture(editedPreset(R"("early")", R"("mine":{"a":["//",null]},"early")")));
    CHECK(readsAsFixture(editedPreset(R"([0.5])", "[0.5, /* was \"1\" */ ] // ]\n")));
    CHECK(readsAsFixture(editedPreset(R"("mix":0.5)", R"("mix":"50 %")")));
    CHECK(readsAsFixture(editedPreset(R"("reverse":"off")", R"("reverse":false)")));
}

TEST_CASE("A decimal comma in the host's locale changes nothing")
{
    const auto expected = presetText(parsePreset(everyMemberText()));
    const auto before = std::locale::global(std::locale(std::locale(), new CommaPunctuation));
    std::setlocale(LC_NUMERIC, "de_DE.UTF-8"); // Where the system has it.
    const auto text = presetText(parsePreset(everyMemberText()));
    std::locale::global(before);
    CHECK((text == expected));
}

TEST_CASE("A wrong value names its field")
{
    const std::vector<std::array<std::string, 3>> faults{
        {"0.15", "-1", "channels[0].bands[11].slopes[0].t60 must be a number from 0.001 to 1000"},
        {"0.15", "\"long\"", "slopes[0].t60 must be a number"},
        {"0.15", "NaN", "near channels[0].bands[11].slopes[0].t60"},
        {"0.15", "0,15", "near channels[0].bands[11].slopes[0].t60"},
        {"0.15", "1e999", "slopes[0].t60 is too large"},
        {"0.15", "0.15,\"t60\":1", "slopes[0].t60 is given twice"},
        {"\"t60\":0.15,", "", "slopes[0].t60 is missing"},
        {"-0.125", "1", "envelopes[0].lattice[1]"},
        {"0.15,\"db\":20", "0.15,\"db\":200", "channels[0].bands[11] is too loud"},
        {"\"db\":20,\"phase\"", "\"db\":220,\"phase\"", "channels[0].modes[0] is too loud"},
        {"4000", "48000", "channels[0].bands must have 28 items, not 17"},
        {"4000", "1e6", "sample_rate"},
        {"\"stereo\"", "\"5.1\"", "layout needs 6 channels"},
        {"\"stereo\"", "\"wide\"", "layout must be one of"},
        {"\"re\":[0.5]", "\"re\":[0.5,0]", "coherence[11][0].re must have 1 item"},
        {"\"start\":0,", "\"start\":1,", "coherence[11][1].start must not be earlier"},
        {"\"pcm24\":\"", "\"pcm24\":\"*", "measured.pcm24"},
        {"\"rise_start\":0.001", "\"rise_start\":1", "early.rise_start"},
        {"1.25", "9", "controls.decay"},
        {"1/16", "1/3", "controls.predelay_sync"},
        {"\"db\":6", "\"db\":[]", "partner.channels[0].bands[0].slopes[0].db"},
        {"é", "\xe9", "info.name is in an unknown encoding"},
        {"\"tailfit\"", "\"other\"", "not a Tailfit preset"}};
    for (const auto& [from, to, complaint] : faults)
        CHECK_THROWS_WITH(parsePreset(editedPreset(from, to)), ContainsSubstring(complaint));

    CHECK_THROWS_WITH(parsePreset(everyMemberText().substr(0, 2000)),
                      ContainsSubstring("cut short"));
    CHECK_THROWS_WITH(parsePreset(" \n"), ContainsSubstring("empty"));
    CHECK_THROWS_AS(parsePreset(editedPreset("\"version\": 1", "\"version\": 99")), NewerFormat);
}

TEST_CASE("Size, nesting and the length of a draw have limits")
{
    CHECK_THROWS_WITH(parsePreset(std::string(100000, '[')), ContainsSubstring("nested"));

    const TemporaryFolder folder;
    writeFile(folder / "huge.tailfit", "{");
    std::filesystem::resize_file(folder / "huge.tailfit", (64 << 20) + 1);
    CHECK_THROWS_WITH(loadPreset(folder / "huge.tailfit"), ContainsSubstring("64 MiB"));

    RoomModel model{.sampleRate = 384000, .layout = Layout::discrete};
    model.channels.assign(64, {std::vector(numBandsAt(384000), BandDecay{{{1, 1000}}})});
    CHECK_THROWS_WITH(parsePreset(presetText(roomOf({model}))),
                      ContainsSubstring("ring for too long"));

    model.channels.assign(1, {});
    CHECK_THROWS_WITH(savePreset(folder / "a.tailfit", roomOf({model})),
                      ContainsSubstring("silent"));
}

TEST_CASE("Whatever a model holds, its preset can be read")
{
    auto room = parsePreset(everyMemberText()).room;
    auto& sound = std::get<Modelled>(room.sound);
    auto& band = sound.model.channels[0].bands[11];
    band.slopes[0] = {std::nan(""), 1e9};
    band.envelopes[0].lattice.assign(500, 0.0);
    sound.early.channels[0][0] = std::nanf("");
    room.info.name = "\"\\\n\xff" + std::string(5000, 'x');

    const auto read = parsePreset(presetText(room)).room;
    CHECK(read.model().channels[0].bands[11].slopes[0].t60Seconds == 1000);
    CHECK(read.info.name.starts_with("\"\\\n\xef\xbf\xbdxxx"));
}

TEST_CASE("User presets are saved under safe names, in the folder of their category")
{
    const TemporaryFolder folder;
    auto preset = parsePreset(everyMemberText());
    const std::vector<std::pair<std::string, std::string>> labels{
        {"../../up: one?", "Halls"}, {"NUL", ".."}, {"", "caves"}};
    for (const auto& [name, category] : labels)
    {
        preset.room.info = {name, category};
        CHECK(looksLikePreset(saveUserPreset(preset, folder.path())));
    }

    std::vector<std::string> listed;
    for (const auto& saved : savedPresets(folder.path()))
        listed.push_back(saved.category + "|" + saved.name);
    CHECK(listed == std::vector<std::string>{"Halls|_.._up_ one_", "|_NUL", "caves|Untitled"});
    CHECK(savedPresets(folder / "missing").empty());
}

TEST_CASE("Numbers and base64 have their standard forms")
{
    CHECK(withDigits(1.5e-9) == "1.5e-9");
    CHECK(withDigits(2e10) == "2e10");
    CHECK(withDecimals(100, 2) == "100");
    CHECK(withDecimals(-0.0001, 2) == "0");
    CHECK(toBase64("foob") == "Zm9vYg==");
    CHECK(fromBase64("Zm9v\r\nYmE=") == "fooba");
}
} // namespace tailfit::test
