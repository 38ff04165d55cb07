#include "Cli/Shell.h"
#include "Dsp/Maths.h"
#include "Files/Audio/AudioWriter.h"
#include "Files/FileVariants.h"
#include "Files/Preset/Preset.h"
#include "Files/Text.h"
#include "Files/WholeFile.h"
#include "Model/DecayCurve.h"
#include "Support/Catch.h"

#include <algorithm>

namespace tailfit::test
{
namespace
{
/** A preset's text without what depends on the file's name and header. */
std::string modelTextOf(const std::filesystem::path& preset)
{
    auto room = loadPreset(preset).room;
    room.info = {};
    std::erase_if(room.findings,
                  [](const Finding& finding) {
                      return severityOf(finding.code) == Severity::note ||
                             finding.code == FindingCode::fileCut;
                  });
    return presetText(room);
}

/** Over the bands from 400 Hz to 4 kHz of the first channel. */
struct MidBand
{
    explicit MidBand(const std::filesystem::path& preset)
    {
        const auto room = loadPreset(preset).room;
        constexpr size_t first = 10, count = 11;
        for (auto b = first; b < first + count; ++b)
        {
            const DecayCurve curve(room.model().channels.at(0).bands.at(b));
            t30Seconds += curve.t30Seconds() / count;
            levelDb += powerToDb(curve.totalEnergy()) / count;
        }
    }

    double t30Seconds = 0, levelDb = 0;
};

Signal roomScaled(float gain, float offset = 0)
{
    auto room = smallRoom();
    for (auto& channel : room.channels)
        for (auto& sample : channel)
            sample = gain * sample + offset;
    return room;
}

size_t numberWithStatus(const CommandResult& result, std::string_view status)
{
    const auto files = result.json()["files"].items(0, 1000);
    return static_cast<size_t>(std::count_if(files.begin(), files.end(),
                                             [&](const JsonField& file)
                                             { return file["status"].text() == status; }));
}
} // namespace

TEST_CASE("Every way to store a room gives the same model", "[slow]")
{
    const Shell shell;
    shell.run("fit room.wav -o clean.tailfit");
    const auto room = smallRoom();
    const auto fitted = [&](const FileVariant& variant)
    {
        if (!variant.write(shell / variant.fileName, room))
            return false;
        shell.run("fit \"" + variant.fileName + "\" -o a.tailfit");
        return true;
    };

    const auto expected = modelTextOf(shell / "clean.tailfit");
    for (const auto& variant : exactVariants())
    {
        INFO(variant.fileName);
        CHECK((fitted(variant) && modelTextOf(shell / "a.tailfit") == expected));
    }

    const MidBand clean(shell / "clean.tailfit");
    for (const auto& variant : lossyVariants())
        if (fitted(variant))
        {
            INFO(variant.fileName);
            const MidBand lossy(shell / "a.tailfit");
            CHECK(lossy.t30Seconds == Approx(clean.t30Seconds).epsilon(0.05));
            CHECK(lossy.levelDb == Approx(clean.levelDb).margin(1));
        }

    writeAudio(shell / "split L.wav", {room.sampleRate, {room.channels[0]}}, Layout::mono);
    writeAudio(shell / "split R.wav", {room.sampleRate, {room.channels[1]}}, Layout::mono);
    CHECK_THAT(shell.run("fit \"split R.wav\" -o a.tailfit").errors, ContainsSubstring("split L"));
    CHECK((modelTextOf(shell / "a.tailfit") == expected));
}

TEST_CASE("Offset, polarity, level, silence and a faulty channel leave the model as it is",
          "[slow]")
{
    const Shell shell;
    shell.run("fit room.wav -o clean.tailfit");
    const MidBand clean(shell / "clean.tailfit");
    const auto checkSame = [&](const char* what, const Signal& signal, double gainDb = 0)
    {
        INFO(what);
        writeAudio(shell / "odd.wav", signal);
        shell.run("fit odd.wav -o odd.tailfit");
        const MidBand odd(shell / "odd.tailfit");
        CHECK(odd.t30Seconds == Approx(clean.t30Seconds).epsilon(0.01));
        CHECK(odd.levelDb - gainDb == Approx(clean.levelDb).margin(0.1));
        CHECK(responseSeconds(loadPreset(shell / "odd.tailfit").room.model()) < 1.5);
    };

    checkSame("offset", roomScaled(1, 0.1f));
    checkSame("inverted", roomScaled(-1));
    checkSame("quiet", roomScaled(1e-4f), -80);
    checkSame("scaled as integers", roomScaled(31623), 90);

    auto padded = smallRoom();
    for (auto& channel : padded.channels)
    {
        channel.insert(channel.begin(), 96000, 0.0f);
        channel.insert(channel.end(), 96000, 0.0f);
    }
    checkSame("silence around it", padded);

    auto faulty = smallRoom();
    faulty.channels[1] = faulty.channels[0];
    checkSame("identical channels", faulty);
    faulty.channels[1].assign(faulty.numSamples(), 0);
    checkSame("dead channel", faulty);
}

TEST_CASE("A folder is fitted past its bad files, and a second run skips what is done", "[slow]")
{
    const Shell shell;
    std::filesystem::create_directories(shell / "in/Halls");
    const auto room = smallRoom();
    for (const auto* name : {"in/=1+2;@x.wav", "in/twin.wav", "in/twin.flac", "in/Halls/Big L.wav",
                             "in/Halls/Big R.wav"})
        writeAudio(shell / name, room);
    for (const auto* name : {"in/bad.wav", "in/notes.txt", "in/._twin.wav"})
        writeFile(shell / name, "Not a sound.");

    const auto first = shell.attempt("fit in -o out --json");
    CHECK(first.status == 1);
    CHECK_THAT(first.errors, ContainsSubstring("bad.wav' is not an audio file"));
    CHECK(numberWithStatus(first, "fitted") == 4);
    CHECK(namesIn(shell / "out") == std::vector<std::string>{"=1+2;@x.tailfit", "Halls",
                                                             "summary.csv", "twin.flac.tailfit",
                                                             "twin.wav.tailfit"});
    const auto pair = loadPreset(shell / "out/Halls/Big.tailfit").room;
    CHECK((pair.model().layout == Layout::trueStereo && pair.info.category == "Halls"));
    CHECK_THAT(contentsOf(shell / "out/summary.csv"),
               ContainsSubstring("\n\"'=1+2;'@x.wav\",fitted,") &&
                   ContainsSubstring("\nbad.wav,failed,"));

    std::filesystem::remove(shell / "in/bad.wav");
    CHECK(numberWithStatus(shell.run("fit in -o out --json"), "skipped") == 4);

    writeFile(shell / "out/twin.wav.tailfit", "{");
    writeAudio(shell / "in/Halls/Big R.wav", smallRoom(2));
    CHECK(numberWithStatus(shell.run("fit in -o out --json"), "fitted") == 2);
    CHECK(numberWithStatus(shell.run("fit in -o out --json --keep nothing"), "fitted") == 4);
}

#ifndef _WIN32
TEST_CASE("Ctrl-C in a folder leaves whole presets, and the next run carries on", "[slow]")
{
    const Shell shell;
    constexpr size_t numFiles = 24;
    std::filesystem::create_directory(shell / "in");
    for (size_t i = 0; i < numFiles; ++i)
        std::filesystem::copy(shell / "room.wav", shell / "in" / (std::to_string(i) + ".wav"));

    const auto stopped = shell.attempt("fit in -o out -j 1 & while kill -0 $! && "
                                       "[ ! -f out/0.tailfit ]; do sleep 0.01; done; "
                                       "kill -INT $!; wait $!",
                                       "true; ");
    CHECK(stopped.status == 130);
    CHECK_THAT(contentsOf(shell / "out/summary.csv"), ContainsSubstring(",pending,"));

    const auto numDone = namesIn(shell / "out").size() - 1;
    const auto resumed = shell.run("fit in -o out --json");
    CHECK(numberWithStatus(resumed, "skipped") == numDone);
    CHECK(numberWithStatus(resumed, "fitted") == numFiles - numDone);
}

TEST_CASE("The longest names work, from a read-only folder", "[slow]")
{
    using std::filesystem::perms;
    const Shell shell;
    std::filesystem::create_directory(shell / "in");
    std::filesystem::copy(shell / "room.wav", shell / "in" / (std::string(251, 'n') + ".wav"));
    std::filesystem::permissions(shell / "in", perms::owner_read | perms::owner_exec);
    const auto result = shell.attempt("fit in -o out --json");
    std::filesystem::permissions(shell / "in", perms::owner_all);
    CHECK(numberWithStatus(result, "fitted") == 1);
}
#endif
} // namespace tailfit::test
