#include "Files/Audio/AudioWriter.h"
#include "Files/Audio/ReadMeasurement.h"
#include "Support/Catch.h"
#include "Support/Fixtures.h"

namespace tailfit::test
{
namespace
{
Signal roomAfter(double delaySeconds, bool hasDirectSound)
{
    auto room = decayingNoise(16000, 1, 0.2, 0.2, 1);
    auto& samples = room.channels[0];
    samples[hasDirectSound ? 0 : 400] = 8;
    samples.insert(samples.begin(), static_cast<size_t>(delaySeconds * room.sampleRate), 0.0f);
    return room;
}
} // namespace

TEST_CASE("Seats are told from the sides of a pair, by name and by sound")
{
    const auto [before, rightDelay, hasDirectSound, isPair] =
        GENERATE(table<std::string, double, bool, bool>({{"Row ", 0, true, false},
                                                         {"Hall_seat-", 0, true, false},
                                                         {"HallRow", 0, true, false},
                                                         {"Balcony ", 0.016, true, false},
                                                         {"Hall ", 0.005, true, true},
                                                         {"Rich Plate ", 0.03, false, true},
                                                         {"Front Row ", 0, true, true},
                                                         {"Row 12 ", 0, true, true},
                                                         {"Row.", 0, true, true},
                                                         {"Narrow ", 0, true, true}}));
    INFO(before);
    const TemporaryFolder folder;
    const auto left = folder / (before + "L.wav"), right = folder / (before + "R.wav");
    writeAudio(left, roomAfter(0.01, hasDirectSound));
    writeAudio(right, roomAfter(0.01 + rightDelay, hasDirectSound));

    const auto read = readMeasurement(right);
    CHECK(read.response.signal.numChannels() == (isPair ? 2 : 1));
    CHECK(read.findings.at(0).code ==
          (isPair ? FindingCode::partnersJoined : FindingCode::partnersNotJoined));
    CHECK(readMeasurement(left, {.secondFile = right}).response.layout == Layout::stereo);
    CHECK(readMeasurement(left, {Layout::stereo}).response.layout == Layout::stereo);

    writeAudio(folder / (before + "K.wav"), roomAfter(0.01, true));
    CHECK(readMeasurement(right).response.layout == Layout::mono);
}
} // namespace tailfit::test
