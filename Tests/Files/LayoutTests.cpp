#include "Dsp/Maths.h"
#include "Files/Audio/AudioReader.h"
#include "Files/Audio/AudioWriter.h"
#include "Files/Audio/DetectLayout.h"
#include "Files/Audio/PartnerFiles.h"
#include "Files/Audio/ReadMeasurement.h"
#include "Files/FileVariants.h"
#include "Files/WholeFile.h"
#include "Support/Catch.h"
#include "Support/Fixtures.h"

namespace tailfit::test
{
namespace
{
/** A direct sound with the given gains, then independent tails with the given powers. */
Signal roomWith(const std::vector<double>& directGains, const std::vector<double>& tailPowers)
{
    auto room = decayingNoise(16000, directGains.size(), 0.4, 0.8, 3);
    for (size_t c = 0; c < room.numChannels(); ++c)
    {
        auto& channel = room.channels[c];
        for (auto& sample : channel)
            sample *= static_cast<float>(0.02 * std::sqrt(tailPowers[c]));
        std::fill_n(channel.begin(), 100, 0.0f);
        channel[20] = static_cast<float>(0.5 * directGains[c]);
    }
    return room;
}

Signal bFormatRoom(Layout convention, double azimuthDegrees)
{
    const auto x = std::cos(azimuthDegrees * pi / 180), y = std::sin(azimuthDegrees * pi / 180);
    constexpr auto third = 1.0 / 3;
    return convention == Layout::fuma
               ? roomWith({std::sqrt(0.5), x, y, 0.1}, {0.5, third, third, third})
               : roomWith({1, y, 0.1, x}, {1, third, third, third});
}

Layout layoutFoundIn(const Signal& signal, std::string_view name = "room.wav", AudioInfo info = {})
{
    info.numChannels = signal.numChannels();
    const auto detected = detectLayout(signal, info, name);
    CHECK(parseLayout(detected.finding.value().names.at(0)) == detected.layout);
    return detected.layout;
}

Signal channelOf(const Signal& signal, size_t channel)
{
    return {signal.sampleRate, {signal.channels[channel]}};
}
} // namespace

TEST_CASE("Four channels are told apart by their sound")
{
    for (const auto& convention : {Layout::fuma, Layout::ambix1})
        for (const auto azimuth : {0, 30, -45, 60, 135, 180})
        {
            INFO(layoutName(convention) << " at " << azimuth);
            CHECK(layoutFoundIn(bFormatRoom(convention, azimuth)) == convention);
        }

    // AmbiX from the left is also FuMa from ahead, with W too loud.
    const auto side = roomWith({1, 1, 0, 0}, {1, 0.33, 0.33, 0.33});
    CHECK(detectLayout(side, {.numChannels = 4}, "a.wav").isFrom(FindingCode::layoutAmbiguous));

    const std::vector even{1.0, 1.0, 1.0, 1.0};
    CHECK(layoutFoundIn(roomWith({1, 0.4, 0.4, 1}, even)) == Layout::trueStereo);
    CHECK(layoutFoundIn(roomWith({1, 0, 0, 0}, even)) == Layout::trueStereo);
    CHECK(layoutFoundIn(roomWith({1, 0.4, 0.4, 1}, even), "a.wav", {.channelMask = 0x33}) ==
          Layout::trueStereo);
    CHECK(layoutFoundIn(roomWith({1, 1, 0.1, 0.1}, even), "a.wav", {.channelMask = 0x33}) ==
          Layout::quad);
}

TEST_CASE("True stereo without a tail is not taken for AmbiX")
{
    // The cross paths arrive later, and all that follows is each microphone's own noise.
    auto room = roomWith({1, 0, 0, 0.9}, {1e-4, 1e-5, 1e-4, 1e-5});
    room.channels[1][28] = room.channels[2][30] = 0.25f;
    CHECK(layoutFoundIn(room) == Layout::trueStereo);

    // An effect whose cross paths hold nothing but the tail.
    CHECK(layoutFoundIn(roomWith({1, 0.006, 0.002, 1}, {0.01, 1, 1, 0.01})) == Layout::trueStereo);
}

TEST_CASE("A name counts for more than the sound, and metadata for more than a name")
{
    const auto room = bFormatRoom(Layout::fuma, 0);
    CHECK(layoutFoundIn(room, "Hall_ambiX.wav") == Layout::ambix1);
    CHECK(layoutFoundIn(room, "hall acn sn3d.amb") == Layout::ambix1);
    CHECK(layoutFoundIn(room, "HallTrueStereo.wav") == Layout::trueStereo);
    CHECK(layoutFoundIn(room, "concerts.wav") == Layout::fuma);
    CHECK(layoutFoundIn(bFormatRoom(Layout::ambix1, 0), "hall.AMB") == Layout::fuma);
    CHECK(layoutFoundIn(bFormatRoom(Layout::ambix1, 0), "hall B-Format.wav") == Layout::ambix1);

    const TemporaryFolder folder;
    writeFile(folder / "true stereo.wav", HandMadeWave(room).extend(0, 16, true).bytes());
    CHECK(readMeasurement(folder / "true stereo.wav").response.layout == Layout::fuma);

    HandMadeWave recorded(room);
    recorded.chunksBefore = HandMadeWave::chunk("iXML", "<NOTE>AmbiX</NOTE>");
    writeFile(folder / "take.wav", recorded.bytes());
    CHECK(readMeasurement(folder / "take.wav").response.layout == Layout::ambix1);
}

TEST_CASE("A microphone array is not taken for speakers or for Ambisonics")
{
    const auto evenRoom = [](size_t count)
    { return roomWith(std::vector(count, 1.0), std::vector(count, 1.0)); };
    for (const size_t count : {3, 6, 8, 9, 16})
        CHECK(layoutFoundIn(evenRoom(count)) == Layout::discrete);

    CHECK(layoutFoundIn(evenRoom(6), "hall 5.1.wav") == Layout::surround51);
    CHECK(layoutFoundIn(roomWith({1, 1, 1, 0, 1, 1}, {1, 1, 1, 0, 1, 1})) == Layout::surround51);
    CHECK(layoutFoundIn(roomWith({1, 0, 0, 1, 0, 0, -0.5, 0, 0.87},
                                 {1, 0.33, 0.33, 0.33, 0.2, 0.2, 0.2, 0.2, 0.2})) ==
          Layout::ambix2);
}

TEST_CASE("A written layout is read back, and surround has its channel mask")
{
    const TemporaryFolder folder;
    const std::vector<std::pair<Layout, uint32_t>> masks{{Layout::trueStereo, 0},
                                                         {Layout::quad, 0x33},
                                                         {Layout::surround51, 0x3f},
                                                         {Layout::surround71, 0x63f},
                                                         {Layout::surround714, 0x2d63f},
                                                         {Layout::ambix1, 0},
                                                         {Layout::ambix3, 0},
                                                         {Layout::fuma, 0}};
    for (const auto& [layout, mask] : masks)
    {
        for (const auto* name : {"a.wav", "a.aiff", "a.caf"})
        {
            INFO(layoutName(layout) << " in " << name);
            writeAudio(folder / name, whiteNoise(48000, numChannelsOf(layout), 0.01, 1), layout);
            CHECK(readMeasurement(folder / name).response.layout == layout);
        }
        CHECK(AudioReader(folder / "a.wav").info().channelMask == mask);
    }

    writeAudio(folder / "a.amb", bFormatRoom(Layout::fuma, 0), Layout::fuma);
    CHECK(AudioReader(folder / "a.amb").info().markedFuma);
}

TEST_CASE("A file gets a channel mask only if its speakers are in WAV order")
{
    using enum SpeakerRole;
    const TemporaryFolder folder;
    const auto maskOf = [&](const Speakers& speakers)
    {
        writeAudio(folder / "a.wav", whiteNoise(48000, 3, 0.01, 1), Layout(speakers));
        return AudioReader(folder / "a.wav").info().channelMask;
    };
    CHECK(maskOf({{{left, 30}, {right, -30}, {rearCentre, 180}}}) == 0x103);
    CHECK(maskOf({{{left, 30}, {centre}, {right, -30}}}) == 0);
    CHECK(maskOf({{{left, 30}, {right, -30}, {other, 0, 90}}}) == 0);
}

TEST_CASE("A chosen layout overrides, if it suits the channels")
{
    const TemporaryFolder folder;
    writeAudio(folder / "a.wav", bFormatRoom(Layout::fuma, 0), Layout::fuma);
    CHECK(readMeasurement(folder / "a.wav", {Layout::quad}).response.layout == Layout::quad);
    CHECK_THROWS_WITH(readMeasurement(folder / "a.wav", {Layout::surround51}),
                      ContainsSubstring("5.1 has 6 channels, but there are 4"));
}

TEST_CASE("Split mono files are joined from either side, and the user is told")
{
    const auto room = smallRoom();
    const std::vector<std::array<std::string, 3>> names{
        {"Hall L.wav", "Hall R.wav", "Hall"},
        {"hall_l_far.wav", "hall_r_far.wav", "hall_far"},
        {"Hall.L.wav", "Hall.R.wav", "Hall"},
        {"HallL.aif", "HallR.aif", "Hall"},
        {"Large L (Left).wav", "Large L (Right).wav", "Large L"},
        {"LEFT-hall.wav", "RIGHT-hall.wav", "hall"}};
    for (const auto& [left, right, shared] : names)
    {
        const TemporaryFolder folder;
        writeAudio(folder / left, channelOf(room, 0));
        writeAudio(folder / right, channelOf(room, 1));
        for (const auto& read : {readMeasurement(folder / left), readMeasurement(folder / right),
                                 readMeasurement(folder / right, {.secondFile = folder / left})})
        {
            INFO(left);
            CHECK((read.response.signal.channels == room.channels));
            CHECK(read.response.layout == Layout::stereo);
            CHECK(read.name == shared);
            CHECK(read.findings.at(0).code == FindingCode::partnersJoined);
            CHECK(read.findings.at(0).names == std::vector<std::string>{"stereo", left, right});
        }
        CHECK(readMeasurement(folder / left, {.findPartner = false}).response.layout ==
              Layout::mono);
        CHECK(readMeasurement(folder / left, {Layout::mono}).response.layout == Layout::mono);
    }
}

TEST_CASE("True stereo comes from two stereo files or from four mono files")
{
    const TemporaryFolder folder;
    const auto left = smallRoom(1);
    auto right = smallRoom(2);
    for (auto& channel : right.channels)
        channel.resize(9000);
    writeAudio(folder / "pair L.wav", left);
    writeAudio(folder / "pair R.wav", right);

    const auto pair = readMeasurement(folder / "pair R.wav").response;
    CHECK(pair.layout == Layout::trueStereo);
    CHECK((pair.signal.channels[1] == left.channels[1]));
    CHECK(pair.signal.channels[2][200] == right.channels[0][200]);
    CHECK(pair.signal.channels[3].size() == left.numSamples());

    const std::array marks{"LL", "LR", "RL", "RR"};
    for (size_t c = 0; c < marks.size(); ++c)
        writeAudio(folder / (std::string("four ") + marks[c] + ".wav"), channelOf(pair.signal, c));
    const auto four = readMeasurement(folder / "four RL.wav").response;
    CHECK(four.layout == Layout::trueStereo);
    CHECK((four.signal.channels == pair.signal.channels));
}

TEST_CASE("Sets of mono files are joined in channel order, from any of them")
{
    const auto [before, labels, after, layout] =
        GENERATE(table<std::string, std::vector<std::string>, std::string, Layout>(
            {{"Hall ", {"L-L", "L-R", "R-L", "R-R"}, "", Layout::trueStereo},
             {"Hall.", {"L.L", "L.R", "R.L", "R.R"}, "", Layout::trueStereo},
             {"hall_", {"l_l", "l_r", "r_l", "r_r"}, "_far", Layout::trueStereo},
             {"Hall.", {"L", "R", "Ls", "Rs"}, "", Layout::quad},
             {"Hall.", {"L", "R", "C", "", "Ls", "Rs"}, "", Layout::surround51},
             {"Hall_", {"L", "R", "C", "LFE", "LS", "RS"}, "", Layout::surround51},
             {"Hall.", {"L", "R", "C", "LFE", "Lsr", "Rsr", "Lss", "Rss"}, "", Layout::surround71},
             {"", {"W", "X", "Y", "Z"}, "x00y00", Layout::fuma},
             {"HALL", {"W", "X", "Y", "Z"}, "far", Layout::fuma}}));
    const TemporaryFolder folder;
    auto room = whiteNoise(16000, labels.size(), 0.01, 1);
    std::vector<std::filesystem::path> files;
    for (size_t c = 0; c < labels.size(); ++c)
        if (labels[c].empty())
            std::ranges::fill(room.channels[c], 0.0f);
        else
        {
            files.push_back(folder /
                            std::string(before).append(labels[c]).append(after).append(".wav"));
            writeAudio(files.back(), channelOf(room, c));
        }

    for (const auto& file : files)
    {
        INFO(file);
        const auto read = readMeasurement(file).response;
        CHECK(read.layout == layout);
        CHECK((read.signal.channels == room.channels));
    }
    if (layout == Layout::surround51)
        CHECK(readMeasurement(files.front(), {Layout::stereo}).response.signal.numChannels() == 2);
}

TEST_CASE("Files that only look like partners stay apart")
{
    const TemporaryFolder folder;
    for (const auto* name : {"pail.wav", "pair.wav", "PAIL2.wav", "PAIR2.wav"})
        writeFile(folder / name, "");
    for (const std::string letter : {"V", "W", "X", "Y", "Z"})
        writeFile(folder / ("take" + letter + ".wav"), "");
    CHECK_FALSE(findPartnerFiles(folder / "takeX.wav"));
    CHECK_FALSE(findPartnerFiles(folder / "pail.wav"));
    CHECK_FALSE(findPartnerFiles(folder / "PAIL2.wav"));

    writeAudio(folder / "a L.wav", whiteNoise(48000, 1, 0.01, 1));
    writeAudio(folder / "a R.wav", whiteNoise(44100, 1, 0.01, 1));
    const auto alone = readMeasurement(folder / "a L.wav");
    CHECK(alone.response.layout == Layout::mono);
    CHECK(alone.findings.at(0).code == FindingCode::partnersNotJoined);
    CHECK_THAT(alone.findings.at(0).names.at(0), ContainsSubstring("sample rates differ"));
    CHECK_THROWS_WITH(readMeasurement(folder / "a L.wav", {.secondFile = folder / "a R.wav"}),
                      ContainsSubstring("sample rates differ"));
}

TEST_CASE("Measured four-channel rooms are recognised without their names", "[rooms]")
{
    for (const std::string name :
         {"openair_jack_lyons_hall_bformat", "openair_maes_howe_bformat",
          "openair_st_andrews_church_bformat", "openair_usina_del_arte_bformat",
          "webaudio_kitchen_true_stereo"})
    {
        INFO(name);
        CHECK(layoutFoundIn(readAudio(sharedFile("rooms/measured/" + name + ".wav"))) ==
              (name.ends_with("bformat") ? Layout::fuma : Layout::trueStereo));
    }
}
} // namespace tailfit::test
