#include "Dsp/Error.h"
#include "Dsp/Random.h"
#include "Files/Audio/AudioWriter.h"
#include "Files/Audio/SofaFile.h"
#include "Files/WholeFile.h"
#include "Head/Ears.h"
#include "Head/HeadFilters.h"
#include "Head/Sofa.h"
#include "Space/Directions.h"
#include "Support/Catch.h"
#include "Support/Fixtures.h"

namespace tailfit::test
{
namespace
{
// Fixtures/make.py says what these hold.
constexpr auto ringFile = "Tests/Head/Fixtures/ring.sofa";
constexpr auto roomFile = "Tests/Head/Fixtures/room.sofa";
} // namespace

TEST_CASE("A sparse head with a delay field is followed between its directions")
{
    const auto head = readHead(ringFile);
    CHECK(head->name == "ring");
    CHECK(head->directions.size() == 12);

    const HeadFilters filters(*head, GENERATE(22050, 48000));
    for (const auto azimuth : {0, 10, 30, 45, 90, 160, -75})
    {
        CAPTURE(azimuth);
        const auto side = std::sin(azimuth * pi / 180);
        const auto ears = filters.towards(directionAt(azimuth));
        CHECK(interauralSeconds(ears) == Approx(0.0006 * side).margin(30e-6));
        CHECK(interauralDb(ears, 1000) == Approx(10 * side).margin(1));
    }

    // Above the ring, the nearest response is one with the same angle to the ears' axis.
    CHECK(interauralSeconds(filters.towards(directionAt(90, 60))) == Approx(0.0003).margin(60e-6));
}

TEST_CASE("A head's ears may be stored in either order")
{
    auto sofa = parseSofa(readFile(ringFile, 1 << 20));
    const auto usual = makeHead(sofa, "");
    std::swap(sofa.receivers[0], sofa.receivers[1]);
    CHECK(makeHead(sofa, "").packed == usual.packed);

    for (auto& source : sofa.sources)
        source.y = -source.y;
    CHECK(interauralDb(HeadFilters(makeHead(sofa, ""), 48000).towards({0, 1, 0}), 1000) > 9);
}

TEST_CASE("A packed head is the same head, and a damaged one is refused")
{
    const auto& head = builtInHead();
    CHECK(head.packed.size() < 800'000);
    CHECK(unpackHead(head.packed, "").taps == head.taps);
    for (const auto size : {size_t{0}, size_t{4}, head.packed.size() - 2})
        CHECK_THROWS_WITH(unpackHead(head.packed.substr(0, size), ""),
                          ContainsSubstring("damaged"));
}

TEST_CASE("A room's frontal measurement is read, or the one that is chosen")
{
    const auto frontal = readMeasurement(roomFile);
    CHECK(frontal.isBinaural);
    CHECK(frontal.response.layout == Layout::stereo);
    CHECK(frontal.attribution.licence == "CC0 1.0");
    CHECK(frontal.findings.at(0).numbers == std::vector{2.0, 3.0, 0.0});

    const auto right = readMeasurement(roomFile, {.azimuthDegrees = -80});
    CHECK(right.findings.at(0).numbers == std::vector{1.0, 3.0, -90.0});
    CHECK(right.response.signal.channels != frontal.response.signal.channels);
    CHECK(right.response.signal.channels ==
          readMeasurement(roomFile, {.measurement = 1}).response.signal.channels);
    CHECK_FALSE(readMeasurement(roomFile, {Layout::stereo}).isBinaural);
    CHECK_THROWS_WITH(readMeasurement(roomFile, {.measurement = 4}),
                      ContainsSubstring("3 measurements"));
    CHECK_THROWS_WITH(readMeasurement(roomFile, {.measurement = 1, .azimuthDegrees = 90}),
                      ContainsSubstring("not both"));
}

TEST_CASE("A response is a dummy head's by its mark, by its name or by the user's word")
{
    const TemporaryFolder folder;
    const auto ears = decayingNoise(8000, 2, 0.1, 0.1, 1);
    writeAudio(folder / "marked.wav", ears, Layout::binaural);
    for (const auto* name : {"plain.wav", "air_binaural_office.wav"})
        writeAudio(folder / name, ears, Layout::stereo);

    CHECK(readMeasurement(folder / "marked.wav").isBinaural);
    CHECK(readMeasurement(folder / "marked.wav").response.layout == Layout::stereo);
    CHECK(readMeasurement(folder / "air_binaural_office.wav").isBinaural);
    CHECK(readMeasurement(folder / "plain.wav", {Layout::binaural}).isBinaural);
    CHECK_FALSE(readMeasurement(folder / "plain.wav").isBinaural);
}

TEST_CASE("A head is no room, and a room is no head")
{
    CHECK_THROWS_WITH(readMeasurement(ringFile), ContainsSubstring("holds a head's"));
    CHECK_THROWS_WITH(readHead(roomFile), ContainsSubstring("holds a room's"));
    CHECK(readHeadUnlessRoom(roomFile) == nullptr);
    CHECK(readHeadUnlessRoom(ringFile) != nullptr);
}

TEST_CASE("A head is read from a path in any script")
{
    const TemporaryFolder folder;
    const auto path = folder / std::filesystem::path(u8"\u982d K\u00f6ln.sofa");
    writeFile(path, readFile(ringFile, 1 << 20));
    CHECK(readHead(path)->packed == readHead(ringFile)->packed);
}

TEST_CASE("A sound file that libmysofa cannot read whole is refused with its cause")
{
    const auto [name, cause] =
        GENERATE(table<std::string, std::string>({{"single-ir", "in double precision"},
                                                  {"single-sources", "SourcePosition"},
                                                  {"huge", "more than 33 million samples"}}));
    const auto bytes = readFile("Tests/Head/Fixtures/" + name + ".sofa", 1 << 20);
    CHECK_THROWS_WITH(parseSofa(bytes), ContainsSubstring(cause));
}

TEST_CASE("A damaged SOFA file is read or refused, and never crashes")
{
    const auto whole = readFile(ringFile, 1 << 20);
    CHECK_THROWS_WITH(parseSofa(""), ContainsSubstring("empty"));
    CHECK_THROWS_WITH(parseSofa("RIFF"), ContainsSubstring("not a SOFA file"));
    for (size_t size = 8; size < whole.size(); size += 997)
        CHECK_THROWS_WITH(parseSofa(whole.substr(0, size)), ContainsSubstring("cut short"));

    // Unchecked, about one in a hundred of these stops libmysofa.
    Random random(1);
    size_t numRefused = 0;
    for (int trial = 0; trial < 600; ++trial)
    {
        auto bytes = whole;
        const auto start = random.below(bytes.size() - 8), count = 1 + random.below(8);
        for (auto i = start; i < start + count; ++i)
            bytes[i] = static_cast<char>(random.bits());
        numRefused += ignoringFailure([&] { makeHead(parseSofa(bytes), ""); }) ? 0 : 1;
    }
    CHECK(numRefused > 200);
}
} // namespace tailfit::test
