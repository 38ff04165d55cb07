#include "Files/Audio/Broadcast.h"
#include "Files/Bytes.h"
#include "Files/FileVariants.h"
#include "Support/Catch.h"
#include "Support/Fixtures.h"

namespace tailfit::test
{
namespace
{
/** 23:00:00 at 96 kHz, which needs more than 32 bits. */
constexpr uint64_t lateTimeReference = uint64_t{23} * 3600 * 96000;

const std::string recorderIxml =
    "<?xml version=\"1.0\"?><BWFXML><SCENE>12A & B</SCENE><SPEED>"
    "<TIMECODE_RATE>30000/1001</TIMECODE_RATE><TIMECODE_FLAG>DF</TIMECODE_FLAG>"
    "<AUDIO_BIT_DEPTH>16</AUDIO_BIT_DEPTH><TIMESTAMP_SAMPLE_RATE>48000</TIMESTAMP_SAMPLE_RATE>"
    "<TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_HI>1</TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_HI>"
    "<TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_LO>704</TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_LO></SPEED>"
    "<TRACK_LIST><TRACK><INTERLEAVE_INDEX>2</INTERLEAVE_INDEX><NAME> Lav &amp; plant "
    "</NAME></TRACK>"
    "<TRACK><INTERLEAVE_INDEX>1</INTERLEAVE_INDEX><NAME>Boom</NAME></TRACK>"
    "<TRACK><INTERLEAVE_INDEX>9</INTERLEAVE_INDEX><NAME>Absent</NAME></TRACK></TRACK_LIST>"
    "</BWFXML>";

std::string recorderBext()
{
    const std::string description = "sSCENE=12A\r\nsTRK1=Boom\r\nsTAKE=03\r\n";
    return std::string(602, '\0')
               .replace(0, description.size(), description)
               .replace(338, 8, pack(lateTimeReference, 8)) +
           "A=PCM,F=96000,W=16\r\n";
}

BroadcastChunks broadcastChunksIn(const std::filesystem::path& path)
{
    auto file = OpenFile::forReading(path);
    return readBroadcastChunks(file);
}
} // namespace

TEST_CASE("Broadcast chunks are found before and after the audio")
{
    const TemporaryFolder folder;
    const auto chunks = HandMadeWave::chunk("iXML", recorderIxml + std::string(7, '\0')) +
                        HandMadeWave::chunk("bext", recorderBext());
    for (const auto place : {&HandMadeWave::chunksBefore, &HandMadeWave::chunksAfter})
    {
        HandMadeWave wave(smallRoom());
        wave.*place = chunks;
        writeFile(folder / "take.wav", wave.bytes());
        const auto found = broadcastChunksIn(folder / "take.wav");
        CHECK(found.bext == recorderBext());
        CHECK(found.ixml == recorderIxml);
    }

    writeFile(folder / "plain.wav", HandMadeWave(smallRoom()).bytes());
    CHECK(broadcastChunksIn(folder / "plain.wav").empty());
}

TEST_CASE("Broadcast chunks give a time stamp and the names of tracks")
{
    const auto stamp = timeStampOf({recorderBext(), recorderIxml}, 96000);
    CHECK(stamp.secondsSinceMidnight == 23 * 3600);
    CHECK(stamp.framesPerSecond == 30000.0 / 1001);
    CHECK(stamp.isDropFrame);
    CHECK(timeStampOf({"", recorderIxml}, 96000).secondsSinceMidnight == (0x1p32 + 704) / 48000);
    CHECK_FALSE(timeStampOf({"", "<BWFXML><SPEED><TIME"}, 96000).secondsSinceMidnight);

    CHECK(trackNamesOf({"", recorderIxml}, 3) ==
          std::vector<std::string>{"Boom", "Lav & plant", ""});
}
} // namespace tailfit::test
