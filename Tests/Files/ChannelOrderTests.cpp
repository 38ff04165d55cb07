#include "Files/Audio/ChannelLabels.h"
#include "Files/Audio/ReadMeasurement.h"
#include "Files/Bytes.h"
#include "Files/FileVariants.h"
#include "Files/WholeFile.h"
#include "Support/Catch.h"
#include "Support/Fixtures.h"

#include <sndfile.h>

namespace tailfit::test
{
namespace
{
/** Each channel holds its own place in WAV order, counted from 1, in 64ths of full scale. */
Signal numberedChannels(const std::vector<int>& places)
{
    auto signal = Signal::silence(48000, places.size(), 100);
    for (size_t c = 0; c < places.size(); ++c)
        signal.channels[c][10] = static_cast<float>(places[c]) / 64;
    return signal;
}

std::string coreAudioLayout(uint64_t tag, uint64_t bitmap = 0, const std::vector<int>& labels = {})
{
    auto bytes = pack(tag, 4, ByteOrder::big) + pack(bitmap, 4, ByteOrder::big) +
                 pack(labels.size(), 4, ByteOrder::big);
    for (const auto label : labels)
        bytes += pack(static_cast<uint64_t>(label), 4, ByteOrder::big) + std::string(16, '\0');
    return bytes;
}
} // namespace

TEST_CASE("AIFF and CAF come in WAV order, with the layout that they state")
{
    const TemporaryFolder folder;
    const auto isCaf = GENERATE(false, true);
    const auto check = [&](const std::string& chunk, const std::vector<int>& places, Layout layout)
    {
        const auto path = folder / "room";
        writeWithLibrary(path, numberedChannels(places),
                         (isCaf ? SF_FORMAT_CAF : SF_FORMAT_AIFF) | SF_FORMAT_PCM_16);
        writeFile(path, contentsOf(path) + (isCaf ? "chan" : "CHAN") +
                            pack(chunk.size(), isCaf ? 8 : 4, ByteOrder::big) + chunk);

        auto inOrder = places;
        std::sort(inOrder.begin(), inOrder.end());
        const auto read = readMeasurement(path).response;
        CAPTURE(isCaf, places);
        CHECK((read.signal.channels == numberedChannels(inOrder).channels));
        CHECK(read.layout == layout);
    };
    const auto tag = [](uint64_t number, uint64_t numChannels)
    { return coreAudioLayout(number << 16 | numChannels); };

    check(tag(121, 6), {1, 2, 3, 4, 5, 6}, Layout::surround51);
    check(tag(122, 6), {1, 2, 5, 6, 3, 4}, Layout::surround51);
    check(tag(123, 6), {1, 3, 2, 5, 6, 4}, Layout::surround51);
    check(tag(124, 6), {3, 1, 2, 5, 6, 4}, Layout::surround51);
    check(tag(128, 8), {1, 2, 3, 4, 7, 8, 5, 6}, Layout::surround71);
    check(tag(192, 12), {1, 2, 3, 4, 7, 8, 5, 6, 9, 10, 11, 12}, Layout::surround714);
    check(tag(107, 4), {1, 2, 3, 4}, Layout::fuma);
    check(tag(190, 4), {1, 2, 3, 4}, Layout::ambix1);
    check(coreAudioLayout(1 << 16, 0x3f), {1, 2, 3, 4, 5, 6}, Layout::surround51);
    check(coreAudioLayout(0, 0, {1, 3, 2, 5, 6, 33, 34, 4}), {1, 3, 2, 7, 8, 5, 6, 4},
          Layout::surround71);

    // Labels that repeat, are unknown or are too many say nothing.
    check(coreAudioLayout(0, 0, {2, 1, 1}), {1, 2, 3}, Layout::discrete);
    check(coreAudioLayout(0, 0, {2, 1, 400}), {1, 2, 3}, Layout::discrete);
    check(tag(124, 6), {1, 2, 3}, Layout::discrete);
    check("", {1, 2, 3}, Layout::discrete);
}

TEST_CASE("Opus of mapping family 2 is AmbiX")
{
    const auto page = "OggS" + std::string(22, '\0') + pack(1, 1) + pack(21, 1) + "OpusHead" +
                      pack(1, 1) + pack(4, 1) + std::string(8, '\0') + pack(2, 1);
    CHECK(labelsOfOgg(page).ambisonics == AmbisonicNorm::sn3d);
    CHECK(labelsOfOgg(page).speakers.empty());
    CHECK_FALSE(labelsOfOgg("OggS").ambisonics);
}
} // namespace tailfit::test
