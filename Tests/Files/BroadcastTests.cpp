#include "Files/Audio/AudioReader.h"
#include "Files/Audio/AudioWriter.h"
#include "Files/Audio/BroadcastUpdate.h"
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

TEST_CASE("Broadcast chunks are written ahead of audio that stays as it is")
{
    const TemporaryFolder folder;
    const auto room = smallRoom();
    const auto [name, mostSamples, sizeOffset, sizeBytes, uncounted] =
        GENERATE(table<std::string, uint64_t, size_t, size_t, size_t>(
            {{"a.wav", 0, 4, 4, 8},
             {"rf64.wav", uint64_t{1} << 32, 20, 8, 8},
             {"a.w64", 0, 16, 8, 0},
             {"a.flac", 0, 0, 0, 0}}));
    INFO(name);

    AudioFormat format{room.sampleRate, 2, Layout::stereo, SampleFormat::int24, mostSamples};
    format.broadcast = {recorderBext(), recorderIxml};
    AudioWriter writer(folder / name, format);
    writer.write(room, room.numSamples());
    writer.finish();

    AudioReader reader(folder / name);
    CHECK((reader.readAll().channels == room.channels));
    CHECK(reader.findings().empty());
    const auto found = broadcastChunksIn(folder / name);
    CHECK(found.bext.starts_with(recorderBext()));
    CHECK(found.ixml.starts_with(recorderIxml));

    const auto bytes = contentsOf(folder / name);
    if (sizeBytes > 0)
        CHECK(unpack(bytes.substr(sizeOffset, sizeBytes)) + uncounted == bytes.size());
    else
        CHECK(bytes.find("TIME_REFERENCE=" + std::to_string(lateTimeReference)) < 1000);
}

TEST_CASE("What processing makes untrue in broadcast chunks is corrected or dropped")
{
    BroadcastChunks source{recorderBext(), recorderIxml};
    source.bext.replace(346, 2, pack(2, 2)).replace(348, 74, 74, 'x');
    source.ixml.insert(source.ixml.find("<SPEED>"),
                       "<FILE_UID>U1</FILE_UID><LOUDNESS><LOUDNESS_VALUE>-23</LOUDNESS_VALUE>"
                       "</LOUDNESS><HISTORY><PARENT_UID>U0</PARENT_UID></HISTORY><MINE>x</MINE>");

    ProcessedAudio audio{96000, 6, 24, false, "wet.wav", "dry.wav", "Test"};
    const auto updated = updateBroadcastChunks(source, audio);
    CHECK(timeStampOf(updated, 96000).secondsSinceMidnight == 23 * 3600);
    CHECK(updated.bext.starts_with(std::string("sSCENE=12A\r\nsTAKE=03\r\n") + '\0'));
    CHECK(updated.bext.substr(348, 66) == std::string(64, '\0') + "\xff\x7f");
    CHECK(updated.bext.substr(602) ==
          "A=PCM,F=96000,W=16\r\nA=PCM,F=96000,W=24,M=multitrack,T=Test\r\n");
    CHECK_THAT(updated.ixml,
               ContainsSubstring("<SCENE>12A &amp; B</SCENE><HISTORY><PARENT_UID>U1</PARENT_UID>"
                                 "</HISTORY><MINE>x</MINE>") &&
                   ContainsSubstring("<AUDIO_BIT_DEPTH>24<") && !ContainsSubstring("TRACK"));

    audio.hasSameTracks = true;
    CHECK(trackNamesOf(updateBroadcastChunks(source, audio), 2).front() == "Boom");
    source.ixml.resize(100);
    CHECK(updateBroadcastChunks(source, audio).ixml.empty());
}

TEST_CASE("A recorder's description gives the rate and the names where there is no iXML")
{
    const auto described = [](std::string text)
    {
        text.resize(bext::codingHistory);
        return BroadcastChunks{text, ""};
    };
    const auto pal = described("sSPEED=025.000-ND\r\nsTRK1=Boom\r\nsTRK4=Lav\r\n");
    CHECK(timeStampOf(pal, 48000).framesPerSecond == 25);
    CHECK_FALSE(timeStampOf(pal, 48000).isDropFrame);
    CHECK(trackNamesOf(pal, 2) == std::vector<std::string>{"Boom", "Lav"});
    CHECK(trackNamesOf(pal, 1).front().empty());

    const auto ntsc = timeStampOf(described("zTAKE=1\r\nzSPEED=29.970D\r\n"), 48000);
    CHECK(ntsc.framesPerSecond == 30000.0 / 1001);
    CHECK(ntsc.isDropFrame);
}

TEST_CASE("A film's timecode is stated in bext and iXML")
{
    for (const auto& stamp : {TimeStamp{36000, 25, false}, TimeStamp{3600.5, 30000.0 / 1001, true}})
    {
        const auto read =
            timeStampOf(updateBroadcastChunks(broadcastChunksOf(stamp, 48000), {}), 48000);
        CHECK(read.secondsSinceMidnight == stamp.secondsSinceMidnight);
        CHECK(read.framesPerSecond == stamp.framesPerSecond);
        CHECK(read.isDropFrame == stamp.isDropFrame);
    }
    CHECK(broadcastChunksOf({}, 48000).empty());
}
} // namespace tailfit::test
