// Hidden from the ordinary run. CTest runs them as files-encoded, after MakeEncodedFiles.cmake.

#include "Dsp/Error.h"
#include "Dsp/Maths.h"
#include "Files/Audio/AudioReader.h"
#include "Files/Audio/ReadMeasurement.h"
#include "Files/Audio/TakeFile.h"
#include "Files/Bytes.h"
#include "Files/FileVariants.h"
#include "Files/Text.h"
#include "Files/WholeFile.h"
#include "Support/Catch.h"
#include "Support/Fixtures.h"

#include <cstdio>
#include <random>

#if defined(__linux__) && !defined(TAILFIT_SANITIZED)
#define TAILFIT_MEASURES_MEMORY
#include <sys/resource.h>
#endif

namespace tailfit::test
{
namespace
{
std::filesystem::path encoded(std::string_view name)
{
    return pathFromUtf8(TAILFIT_ENCODED_FILES) / name;
}

bool skipWithoutEncodedFiles()
{
    const auto areMissing = !std::filesystem::exists(encoded("stereo.wav"));
    if (areMissing)
        std::puts("Skipped: these tests need files that are made with ffmpeg.");
    return areMissing;
}

/** The error of the worst channel, at the best delay up to the given one. */
double codingErrorDb(const Signal& source, const Signal& decoded, size_t longestDelay = 0)
{
    REQUIRE(decoded.numChannels() == source.numChannels());
    REQUIRE(decoded.sampleRate == source.sampleRate);
    REQUIRE(decoded.seconds() == Approx(source.seconds()).margin(0.06));

    // Codecs smear the abrupt start and end. A coarse step keeps the search quick.
    const auto first = source.numSamples() / 10, last = 8 * first;
    const size_t step = longestDelay > 0 ? 101 : 1;
    auto best = HUGE_VAL;
    for (size_t delay = 0; delay <= longestDelay; ++delay)
    {
        double worst = 0;
        for (size_t c = 0; c < source.numChannels(); ++c)
        {
            double error = 0, energy = 0;
            for (auto n = first; n < last; n += step)
            {
                const double wanted = source.channels[c][n];
                error += std::pow(decoded.channels[c][n + delay] - wanted, 2);
                energy += wanted * wanted;
            }
            worst = std::max(worst, error / energy);
        }
        best = std::min(best, worst);
    }
    return powerToDb(best);
}

/** The most memory that this process has used, or 0 where that cannot be told. */
double peakMegabytes()
{
#ifdef TAILFIT_MEASURES_MEMORY
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return static_cast<double>(usage.ru_maxrss) / 1024;
#else
    return 0;
#endif
}

/** Overwrites a big-endian number that lies a distance after the last box of a type. */
std::string withNumber(std::string bytes, std::string_view type, size_t distance, uint64_t number,
                       size_t size = 4)
{
    return bytes.replace(bytes.rfind(type) + distance, size, pack(number, size, ByteOrder::big));
}
} // namespace

TEST_CASE("Lossless audio in MP4, MOV, CAF, Matroska and WavPack is exact", "[.][encoded]")
{
    if (skipWithoutEncodedFiles())
        return;

    const auto source = readAudio(encoded("stereo.wav"));
    for (const auto* name : {"alac.m4a", "alac.caf", "alac24.caf", "16.wv", "float.wv", "flac.mka",
                             "float.mov", "pcm.mov", "second-track.mov"})
    {
        INFO(name);
        const auto read = readMeasurement(encoded(name));
        CHECK(looksLikeAudio(encoded(name)));
        CHECK(read.response.signal.sampleRate == source.sampleRate);
        CHECK((read.response.signal.channels == source.channels));
        CHECK(read.findings.empty());
    }
}

TEST_CASE("Lossy audio keeps its level and its time, whole or in pieces", "[.][encoded]")
{
    if (skipWithoutEncodedFiles())
        return;

    const auto source = readAudio(encoded("stereo.wav"));
    const auto check = [&](const char* name, size_t longestDelay)
    {
        INFO(name);
        const auto whole = readAudio(encoded(name));
        CHECK(codingErrorDb(source, whole, longestDelay) < -20);

        AudioReader reader(encoded(name));
        std::vector<float> right;
        Signal block;
        for (size_t size = 1; reader.read(block, size) > 0; size = size * 3 % 5003)
            right.insert(right.end(), block.channels[1].begin(), block.channels[1].end());
        CHECK((right == whole.channels[1]));
        CHECK(reader.read(block, 100) == 0);
        CHECK(reader.findings().empty());
    };

    for (const auto* name :
         {"aac.m4a", "movie.mp4", "movie.mov", "movie.webm", "no-length.webm", "mp3.mp3"})
        check(name, 0);

    // These do not say how long the encoder's delay is.
    for (const auto* name :
         {"adts.aac", "fragments.mp4", "ac3.mp4", "vorbis.webm", "bare.mp3", "mp3.wav", "mp2.mp2"})
        check(name, 1200);
    CHECK_THAT(AudioReader(encoded("aac.m4a")).info().description, ContainsSubstring("Crypt"));
}

TEST_CASE("Surround has the same order and layout in every format", "[.][encoded]")
{
    if (skipWithoutEncodedFiles())
        return;

    const TemporaryFolder folder;
    const auto check = [&](const std::string& layout, const std::string& ending)
    {
        INFO(layout + ending);
        writeFile(folder / "unnamed", contentsOf(encoded(layout + ending)));
        const auto read = readMeasurement(folder / "unnamed");
        CHECK(codingErrorDb(readAudio(encoded(layout + ".wav")), read.response.signal) < -10);
        CHECK(layoutName(read.response.layout) == layout);
        CHECK(read.findings.at(0).code == FindingCode::layoutFromMask);
    };

    for (const auto* layout : {"5.1", "7.1"})
        for (const auto* ending :
             {".ogg", ".opus", ".webm", ".m4a", ".aiff", ".caf", ".wv", ".mov"})
            check(layout, ending);
    check("5.1", "-alac.caf");

    // With the tag of film order, the second channel is the centre and the last the LFE.
    auto movie = contentsOf(encoded("5.1.mov"));
    movie.at(movie.rfind("chan") + 9) = 123;
    writeFile(folder / "film.mov", movie);
    const auto stored = readAudio(encoded("5.1.wav")), film = readAudio(folder / "film.mov");
    CHECK((film.channels[2] == stored.channels[1] && film.channels[3] == stored.channels[5]));

    CHECK(codingErrorDb(readAudio(encoded("5.1.wav")), readAudio(encoded("unlabelled.opus"))) <
          -10);
    CHECK(AudioReader(encoded("unlabelled.opus")).info().channelMask == 0);
}

TEST_CASE("A camera's channels are counted on through its tracks", "[.][encoded]")
{
    if (skipWithoutEncodedFiles())
        return;

    const auto source = readAudio(encoded("take.wav"));
    for (const auto* name :
         {"take.mov", "take.mp4", "take.mkv", "take.mxf", "take.mts", "take.m2ts", "take.ts"})
    {
        INFO(name);
        CHECK(looksLikeAudio(encoded(name)));
        const TakeFile take(encoded(name));
        REQUIRE(take.channels.size() == 3);
        CHECK(take.seconds == Approx(8).margin(0.3));

        TakeReader reader(take, {0, 1, 2});
        Signal read{48000, {}};
        for (auto& sound : reader.readUntil(9))
            read.channels.push_back(std::move(sound.channels.front()));
        CHECK(codingErrorDb(source, read, 1200) < -20);
        CHECK(reader.findings().empty());
    }
}

TEST_CASE("A camera's timecode places a range", "[.][encoded]")
{
    if (skipWithoutEncodedFiles())
        return;

    const auto secondsOf = [](const char* name, const char* timecode)
    {
        const TakeFile take(encoded(name));
        return locateRange({parseTakeTime(timecode)}, take.stamp, take.seconds).startSeconds;
    };

    // The minute's first two labels are dropped.
    for (const auto* name : {"take.mov", "take.mxf"})
        CHECK(secondsOf(name, "10:01:01;00") == Approx(38 * 1.001 / 30).margin(1e-6));
    CHECK(secondsOf("atom.mxf", "01:00:02:00") == Approx(1.6).margin(1e-6));
    CHECK_THROWS_WITH(secondsOf("take.mts", "10:01:01:00"), ContainsSubstring("no timecode"));
}

TEST_CASE("Seeking in compressed files and films gives the samples of reading on", "[.][encoded]")
{
    if (skipWithoutEncodedFiles())
        return;

    const auto check = [](const char* name, bool canSeek)
    {
        INFO(name);
        const auto whole = readAudio(encoded(name)).channels.front();
        AudioReader reader(encoded(name));
        for (const size_t target : {250'007U, 120'001U, 330'000U})
        {
            CAPTURE(target);
            reader.seekBefore(target);
            REQUIRE(reader.position() <= target);
            if (canSeek)
                CHECK(reader.position() + 96'000 >= target);

            Signal block;
            reader.read(block, target - reader.position());
            REQUIRE(reader.read(block, 5000) == 5000);
            auto worst = 0.0f;
            for (size_t n = 0; n < 5000; ++n)
                worst = std::max(worst, std::abs(block.channels.front()[n] - whole[target + n]));
            CHECK(worst < 1e-5f);
        }
        Signal rest;
        reader.read(rest, whole.size());
        CHECK(reader.position() == whole.size());
        CHECK(reader.findings().empty());
    };

    for (const auto* name : {"take.mov", "take.mp4", "take.mkv", "take.mxf", "atom.mxf", "take.mts",
                             "take.m2ts", "take.ts", "take.mp3", "take.webm", "take.opus",
                             "take.ogg", "take.oga", "take.wv", "take.caf"})
        check(name, true);
    for (const auto* name : {"take.aac", "take-vorbis.mka", "trimmed.flac"})
        check(name, false);
}

TEST_CASE("A compressed file that is cut short gives what it has, with a warning", "[.][encoded]")
{
    if (skipWithoutEncodedFiles())
        return;

    const TemporaryFolder folder;
    for (const auto* name : {"index-first.m4a", "flac.mka", "16.wv", "mp3.mp3", "bare.mp3",
                             "mp3.wav", "adts.aac", "movie.webm", "flac.oga", "mp2.mp2"})
    {
        INFO(name);
        const auto bytes = contentsOf(encoded(name));
        writeFile(folder / "cut", bytes.substr(0, bytes.size() * 2 / 3 + 7));
        const auto read = readMeasurement(folder / "cut");
        CHECK(read.response.signal.seconds() == Approx(0.6).margin(0.2));
        CHECK(read.findings.at(0).code == FindingCode::fileCut);
    }

    // A few bytes hold less time than an encoder's delay.
    const auto bytes = contentsOf(encoded("index-first.m4a"));
    writeFile(folder / "cut", bytes.substr(0, bytes.size() - 300));
    CHECK(readMeasurement(folder / "cut").findings.at(0).code == FindingCode::fileCut);

    const auto fragments = contentsOf(encoded("fragments.mp4"));
    writeFile(folder / "cut", fragments.substr(0, fragments.rfind("trun") + 20));
    CHECK(readMeasurement(folder / "cut").findings.at(0).code == FindingCode::fileCut);
}

TEST_CASE("An MP4 with more packets than a small index holds is read whole", "[.][encoded]")
{
    if (skipWithoutEncodedFiles())
        return;

    AudioReader reader(encoded("many-packets.mp4"));
    size_t numSamples = 0;
    for (Signal block; reader.read(block, 1 << 16) > 0;)
        numSamples += block.numSamples();
    CHECK(numSamples == 1500 * 8000);
    CHECK(reader.findings().empty());
}

TEST_CASE("The limits hold for compressed files, and refusals name the cause", "[.][encoded]")
{
    if (skipWithoutEncodedFiles())
        return;

    const TemporaryFolder folder;
    const auto refuses = [&](const std::string& bytes, const std::string& cause)
    {
        writeFile(folder / "bad.mp4", bytes);
        CHECK_THROWS_WITH(readAudio(folder / "bad.mp4"),
                          ContainsSubstring(cause) && ContainsSubstring("bad.mp4"));
    };
    const auto bytesOf = [](const char* name) { return contentsOf(encoded(name)); };

    for (const auto* name : {"long.wv", "long.m4a", "long.mka"})
    {
        refuses(bytesOf(name), "limit of 120 s");
        CHECK(readAudio(encoded(name), 600).seconds() == Approx(125));
    }
    refuses(bytesOf("fast.wv"), "768000 Hz");
    refuses(withNumber(bytesOf("pcm.mov"), "stsd", 36, 65, 2), "65 channels, and the limit is 64");
    refuses(withNumber(bytesOf("float.mov"), "mdat", 4, 0x7fc00000), "NaN");
    refuses(withNumber(bytesOf("aac.m4a"), "stts", 12, 10'000'001), "the limit is 10000000");
    refuses(bytesOf("mute.mp4"), "has no audio track");
    refuses(bytesOf("adpcm.mov"), "codec that Tailfit does not read (adpcm_ima_qt)");
    refuses(bytesOf("aac.m4a").substr(0, 5000), "damaged: it is cut short");
    refuses(bytesOf("16.wv").replace(500, 8, "damaged!"), "is damaged");

    // Each of these would make FFmpeg's own command read the file that it names.
    const auto source = toUtf8(encoded("aac.m4a"));
    refuses("ffconcat version 1.0\nfile '" + source + "'\n", "not an audio file");
    refuses("#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n" + source + "\n#EXT-X-ENDLIST\n",
            "not an audio file");
}

TEST_CASE("No wrong number in a compressed file costs much memory", "[.][encoded]")
{
    if (skipWithoutEncodedFiles())
        return;

    const TemporaryFolder folder;
    size_t numRefused = 0, numRead = 0;
    const auto attempt = [&](const std::string& bytes)
    {
        writeFile(folder / "bad", bytes);
        try
        {
            const auto seconds = readAudio(folder / "bad").seconds();
            CHECK(seconds <= limits::longestSeconds);
            ++numRead;
        }
        catch (const Error&)
        {
            ++numRefused;
        }
    };

    // Packets of one size need no table, so these few bytes claim an index of 480 MB.
    claimSharedFfmpeg();
    auto claim = withNumber(contentsOf(encoded("aac.m4a")), "stsz", 8, 1);
    for (const auto& [type, distance] : {std::pair{"stsz", 12}, {"stsc", 16}, {"stts", 12}})
        claim = withNumber(claim, type, static_cast<size_t>(distance), 20'000'000);
    attempt(claim);
    CHECK(numRefused == 1);

    std::mt19937 random(1); // NOLINT(cert-msc32-c,cert-msc51-cpp): failures must repeat.
    for (const auto* name : {"index-first.m4a", "fragments.mp4", "vorbis.webm", "flac.mka", "16.wv",
                             "alac.caf", "mp3.mp3"})
        for (int trial = 0; trial < 25; ++trial)
        {
            CAPTURE(name, trial);
            const auto position = random() % 1200, shift = random() % 32;
            attempt(contentsOf(encoded(name))
                        .replace(position, 4, pack(UINT32_MAX >> shift, 4, ByteOrder::big)));
        }

    CHECK(numRefused > 10);
    CHECK(numRead > 10);
    CHECK(peakMegabytes() < 300);
}
} // namespace tailfit::test
