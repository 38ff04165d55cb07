#include "Dsp/Maths.h"
#include "Files/Audio/AudioWriter.h"
#include "Files/Audio/LayoutMarks.h"
#include "Files/Audio/ReadMeasurement.h"
#include "Files/Audio/StemLayout.h"
#include "Files/FileVariants.h"
#include "Files/WholeFile.h"
#include "Model/LayoutConversion.h"
#include "Support/Catch.h"
#include "Support/Fixtures.h"

namespace tailfit::test
{
namespace
{
/** One character a channel: # has noise, b has only bass, and . is silent. */
Signal stemWith(std::string_view channels)
{
    auto stem = whiteNoise(16000, channels.size(), 0.2, 1);
    for (size_t c = 0; c < channels.size(); ++c)
        for (size_t n = 0; n < stem.numSamples(); ++n)
        {
            const auto bass = std::sin(twoPi * 50 * static_cast<double>(n) / stem.sampleRate);
            auto& sample = stem.channels[c][n];
            sample = channels[c] == '#'   ? sample / 8
                     : channels[c] == 'b' ? static_cast<float>(bass / 2)
                                          : 0;
        }
    return stem;
}

/** A plane wave from the left front, and then a diffuse tail. */
Signal diffuseAmbix(size_t order)
{
    const auto x = 0.5, y = std::sqrt(0.75);
    const std::array gains{
        1.0, y, 0.0, x, std::sqrt(3.0) * x * y, 0.0, -0.5, 0.0, std::sqrt(0.75) * (x * x - y * y)};
    auto room = decayingNoise(16000, square(order + 1), 0.6, 2, 3);
    for (size_t c = 0; c < room.numChannels(); ++c)
    {
        auto& channel = room.channels[c];
        for (auto& sample : channel)
            sample *= 0.02f / std::sqrt(static_cast<float>(2 * degreeOfHarmonic(c) + 1));
        std::fill_n(channel.begin(), 100, 0.0f);
        channel[20] = static_cast<float>(0.3 * gains.at(c));
    }
    return room;
}

float largestDifference(const Signal& a, const Signal& b)
{
    float largest = 0;
    for (size_t c = 0; c < a.numChannels(); ++c)
        for (size_t n = 0; n < a.numSamples(); ++n)
            largest = std::max(largest, std::abs(a.channels[c][n] - b.channels.at(c).at(n)));
    return largest;
}

class SurroundFiles
{
public:
    std::filesystem::path wave(const Signal& signal, uint32_t mask = 0,
                               const std::string& name = "a.wav",
                               const std::vector<std::string>& trackNames = {}) const
    {
        std::string tracks;
        for (const auto& track : trackNames)
            tracks += "<TRACK><NAME>" + track + "</NAME></TRACK>";
        HandMadeWave file(signal);
        file.chunksBefore =
            HandMadeWave::chunk("iXML", "<BWFXML><TRACK_LIST>" + tracks + "</TRACK_LIST></BWFXML>");
        writeFile(folder / name, file.extend(mask).bytes());
        return folder / name;
    }

    /** Returns the name of the layout, or "?" where the user must choose. */
    std::string stem(std::string_view channels, uint32_t mask = 0,
                     const std::string& name = "a.wav",
                     const std::vector<std::string>& trackNames = {}) const
    {
        const auto detected = detectStemLayout(wave(stemWith(channels), mask, name, trackNames));
        return detected.isFrom(FindingCode::layoutAmbiguous) ? "?" : layoutName(detected.layout);
    }

private:
    TemporaryFolder folder;
};
} // namespace

TEST_CASE("Every named layout is read back as it was written")
{
    const TemporaryFolder folder;
    for (const auto& row : layoutTable())
        for (const std::string name : {"a.wav", "a.aiff", "a.caf", "a.w64", "a.flac"})
        {
            const auto count = numChannelsOf(row.layout);
            if (count == 0 || row.layout == Layout::binaural || (count > 8 && name == "a.flac"))
                continue;

            CAPTURE(row.name, name);
            auto signal = Signal::silence(16000, count, 71);
            for (size_t c = 0; c < count; ++c)
                signal.channels[c][c] = 0.5f;
            writeAudio(folder / name, signal, row.layout);
            CHECK(detectStemLayout(folder / name).layout == row.layout);
            CHECK((readAudio(folder / name).channels == signal.channels));

            const auto read = readMeasurement(folder / name).response;
            CHECK(largestDifference(convertChannels(read.signal, read.layout, row.layout), signal) <
                  1e-6);
            // libsndfile would read a chunk that follows Wave64's audio as samples.
            if (name == "a.w64")
                CHECK(contentsOf(folder / name)
                          .find("Tailfit", contentsOf(folder / name).find("data")) ==
                      std::string::npos);
            if (name == "a.wav")
                CHECK(AudioReader(folder / name).info().channelMask == channelMaskOf(row.layout));
        }
}

TEST_CASE("A channel mask counts for more than the number of channels or the name")
{
    const SurroundFiles files;
    for (const auto& [mask, count, layout] :
         std::vector<std::tuple<uint32_t, size_t, std::string>>{{0x7, 3, "lcr"},
                                                                {0xb, 3, "L,R,LFE"},
                                                                {0x107, 4, "lcrs"},
                                                                {0x603, 4, "quad"},
                                                                {0x37, 5, "5.0"},
                                                                {0x607, 5, "5.0"},
                                                                {0x137, 6, "6.0"},
                                                                {0x60f, 6, "5.1"},
                                                                {0x13f, 7, "6.1"},
                                                                {0x637, 7, "7.0"},
                                                                {0x70f, 7, "L,R,C,LFE,Cs,Ls,Rs"},
                                                                {0x503f, 8, "5.1.2"},
                                                                {0x5637, 9, "7.0.2"},
                                                                {0x63f, 10, "7.1.2"},
                                                                {0x2d03f, 10, "5.1.4"},
                                                                {0x2d637, 11, "7.0.4"},
                                                                {0x2d6ff, 16, "9.1.6"}})
    {
        CAPTURE(mask);
        CHECK(files.stem("..#" + std::string(count - 3, '.'), mask, "5.1 ambix.wav") == layout);
        CHECK(layoutOfMask(channelMaskOf(*parseLayout(layout)), count) == parseLayout(layout));
    }

    // A converter stamps the usual mask on anything.
    CHECK(files.stem("#####b", 0x3f) == "?");
    CHECK(files.stem("#..#", 0x107, "ambix.wav") == "ambix1");
}

TEST_CASE("The names of tracks give the layout and the order")
{
    const SurroundFiles files;
    const auto named = [&](const std::vector<std::string>& names, uint32_t mask = 0)
    { return files.stem(std::string(names.size(), '#'), mask, "a.wav", names); };

    CHECK(named({"L", "C", "R", "Ls", "Rs", "LFE"}, 0x3f) == "5.1-film");
    CHECK(named({"DX.L", "DX.C", "DX.R", "DX.Lss", "DX.Rss", "DX.Lsr", "DX.Rsr", "DX.Lf"}) ==
          "7.1-film");
    CHECK(named({"Left", "Right", "Center", "Left Surround", "Right Surround"}) == "5.0");
    CHECK(named({"L", "C", "R", "S"}) == "L,C,R,Cs");
    CHECK(named({"W", "Y", "Z", "X"}) == "ambix1");
    CHECK(named({"Mid", "Side"}) == "mid-side");
    CHECK(named({"Boom", "Lav"}) == "stereo");
}

TEST_CASE("An unmarked stem has the usual layout only if its sound suits that")
{
    const SurroundFiles files;
    for (const auto& [channels, layout] :
         std::vector<std::pair<std::string, std::string>>{{"####", "quad"},
                                                          {"##..", "quad"},
                                                          {"#..#", "?"},
                                                          {"..#.", "?"},
                                                          {"#####", "5.0"},
                                                          {"###b##", "5.1"},
                                                          {"..#...", "5.1"},
                                                          {"######", "5.1"},
                                                          {"#####b", "5.1-film"},
                                                          {"#####.", "?"},
                                                          {".#....", "?"},
                                                          {"###b###", "6.1"},
                                                          {"#######", "7.0"},
                                                          {"..#....", "?"},
                                                          {"#######b", "7.1-film"},
                                                          {"###b######", "?"},
                                                          {"###.########", "7.1.4"},
                                                          {"##......#", "ambix2"},
                                                          {"..#.............", "?"}})
    {
        CAPTURE(channels);
        CHECK(files.stem(channels) == layout);
    }
    CHECK(files.stem("#..#", 0, "stem 1OA.wav") == "ambix1");
    CHECK(files.stem("###b######", 0, "bed 5.1.4.wav") == "5.1.4");
    CHECK(files.stem("#####b", 0, "mix 5.1.wav") == "5.1-film");

    const TemporaryFolder folder;
    writeAudio(folder / "a.flac", stemWith("###b###"));
    CHECK(layoutName(detectStemLayout(folder / "a.flac").layout) == "L,R,C,LFE,Cs,Ls,Rs");
}

TEST_CASE("A response has its LFE found, or asks for its layout")
{
    const SurroundFiles files;
    const auto read = [&](std::string_view channels, uint32_t mask = 0)
    { return readMeasurement(files.wave(stemWith(channels), mask)); };

    CHECK(layoutName(read("#####b").response.layout) == "5.1-film");
    CHECK(layoutName(read("#######b").response.layout) == "7.1-film");
    CHECK(layoutName(read("###b######").response.layout) == "7.1.2");
    CHECK(layoutName(read("###b###", 0x70f).response.layout) == "6.1");

    const auto doubtful = read("#####b", 0x3f);
    CHECK(doubtful.response.layout == Layout::discrete);
    CHECK(doubtful.findings == Findings{{FindingCode::layoutAmbiguous, {}, {"5.1-film", "5.1"}}});
}

TEST_CASE("N3D and A-format become AmbiX, by their name or by their sound")
{
    const SurroundFiles files;
    for (const auto& [order, layout, name] :
         std::vector<std::tuple<size_t, std::string, std::string>>{
             {1, "n3d1", "hall ACN-N3D.wav"},
             {1, "n3d1", "a.wav"},
             {2, "n3d2", "a.wav"},
             {2, "ambix2", "hall acn.wav"},
             {1, "a-format", "hall A-format.wav"},
             {1, "a-format", "ambisonic.wav"},
             {1, "ambix1", "Kitchen AMB.wav"}})
    {
        CAPTURE(layout, name);
        const auto room = diffuseAmbix(order);
        const Layout ambix{Ambisonics(order)};
        const auto stored = convertChannels(room, ambix, *parseLayout(layout));
        const auto read = readMeasurement(files.wave(stored, 0, name)).response;
        CHECK(read.layout == ambix);
        CHECK(largestDifference(read.signal, room) < 1e-3);
    }

    // The direct sound is at 60 degrees, and the first capsule points to the front, left and up.
    const auto stored = [](const char* layout, size_t channel)
    {
        return convertChannels(diffuseAmbix(1), Layout::ambix1, *parseLayout(layout))
            .channels[channel][20];
    };
    CHECK(stored("a-format", 0) ==
          Approx(0.3 * (1 + (0.5 + std::sqrt(0.75)) / std::sqrt(3.0)) / 2));
    CHECK(stored("n3d1", 3) == Approx(0.3 * 0.5 * std::sqrt(3.0)));
}

TEST_CASE("A pair is mid and side if both its name and its sound say so")
{
    const SurroundFiles files;
    auto pair = decayingNoise(16000, 2, 0.3, 0.5, 1);
    for (auto& channel : pair.channels)
    {
        for (auto& sample : channel)
            sample *= 0.02f;
        channel[0] = 0.5f;
    }
    const auto encoded = convertChannels(pair, Layout::stereo, Layout::midSide);
    const auto read = [&](const Signal& signal, const std::string& name)
    { return readMeasurement(files.wave(signal, 3, name)).response.signal; };

    CHECK(encoded.channels[1][0] == 0);
    CHECK(largestDifference(read(encoded, "hall MS.wav"), pair) < 1e-3);
    CHECK(largestDifference(read(pair, "hall MS.wav"), pair) < 1e-3);
    CHECK(largestDifference(read(encoded, "hall 300 ms.wav"), encoded) < 1e-3);
    CHECK(largestDifference(read(encoded, "Ms Smith's hall.wav"), encoded) < 1e-3);

    for (const auto* name : {"Ms Smith line.wav", "12A MS.wav", "a m-s.wav"})
        CHECK(files.stem("#.", 0, name) == "stereo");
    CHECK(files.stem("#.", 0, "wind mid-side.wav") == "mid-side");
}
} // namespace tailfit::test
