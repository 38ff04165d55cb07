#include "Cli/Shell.h"
#include "Files/Audio/AudioWriter.h"
#include "Files/FileVariants.h"
#include "Files/Preset/Preset.h"
#include "Files/Text.h"
#include "Files/WholeFile.h"
#include "Support/Catch.h"

namespace tailfit::test
{
namespace
{
/** A library of one response, in/Hall.wav, which is fitted into the folder "out". */
struct OneRoomLibrary
{
    OneRoomLibrary()
    {
        std::filesystem::create_directory(shell / "in");
        std::filesystem::create_directory(shell / "out");
        writeAudio(source, smallRoom());
    }

    /** Returns the status and the preset's name. */
    std::string fit(const std::string& options = "", const std::string& input = "in") const
    {
        const auto json = shell.run("fit " + input + " -o out --json " + options).json();
        const auto file = json["files"].items(1, 1).front();
        return file["status"].text() + " " + file["preset"].text();
    }

    Shell shell;
    std::filesystem::path source = shell / "in/Hall.wav", preset = shell / "out/Hall.tailfit",
                          summary = shell / "out/summary.csv";
};
} // namespace

TEST_CASE_METHOD(OneRoomLibrary, "A refit goes by content, and keeps the user's edits", "[slow]")
{
    using namespace std::chrono_literals;
    CHECK(fit("--tags first") == "fitted Hall.tailfit");
    auto edited = loadPreset(preset);
    edited.room.info = {"Mine", "Best", "Me", "CC0", {"vocal"}};
    edited.room.levelling = Levelling::balanced;
    edited.controls = Controls().set(Control::decay, 2);
    edited.partner = edited.room;
    savePreset(preset, edited);

    const auto written = std::filesystem::last_write_time(source);
    std::filesystem::last_write_time(source, written + 24h);
    CHECK(fit("--tags first") == "skipped Hall.tailfit");

    writeAudio(source, smallRoom(2));
    std::filesystem::last_write_time(source, written - 24h);
    CHECK(fit("--tags first") == "fitted Hall.tailfit");
    auto refitted = loadPreset(preset);
    CHECK((presetText(refitted.room) != presetText(edited.room)));
    refitted.room.sound = edited.room.sound;
    refitted.room.salt = edited.room.salt;
    refitted.room.origin = edited.room.origin;
    refitted.room.fidelity = edited.room.fidelity;
    refitted.room.findings = edited.room.findings;
    CHECK((presetText(refitted) == presetText(edited)));
    CHECK(namesIn(shell / "out") == std::vector<std::string>{"Hall.tailfit", "summary.csv"});

    const auto commented = "// From the balcony\n" + contentsOf(preset);
    writeFile(preset, commented);
    CHECK(fit("--tags second") == "fitted Hall.tailfit");
    CHECK(loadPreset(preset).room.info.tags == std::vector<std::string>{"second"});
    CHECK((contentsOf(shell / "out/Hall.bak") == commented));
}

TEST_CASE_METHOD(OneRoomLibrary, "A preset that came from something else stays", "[slow]")
{
    std::filesystem::create_directory(shell / "other");
    writeAudio(shell / "other/Hall.wav", decayingNoise(32000, 2, 0.3, 0.2, 1));
    shell.run(GENERATE("design -o out/Hall.tailfit --size 3x3x3 --t60 0.3",
                       "fit other/Hall.wav -o out/Hall.tailfit", "fit other -o out"));
    const auto before = contentsOf(preset);
    CHECK(fit("--force") == "fitted Hall (2).tailfit");
    CHECK(fit() == "skipped Hall (2).tailfit");
    CHECK((contentsOf(preset) == before));
}

TEST_CASE_METHOD(OneRoomLibrary, "Two input folders of one name share a library", "[slow]")
{
    std::filesystem::create_directories(shell / "other/in");
    writeAudio(shell / "other/in/Hall.wav", smallRoom(2));
    CHECK(fit() == "fitted Hall.tailfit");
    CHECK(fit("", "other/in") == "fitted Hall (2).tailfit");
    CHECK(fit() == "skipped Hall.tailfit");

    writeAudio(shell / "other/in/Hall.wav", smallRoom(3));
    CHECK(fit("", "in/../other/in/") == "fitted Hall (2).tailfit");
}

TEST_CASE_METHOD(OneRoomLibrary, "A library of an earlier release is fitted in place", "[slow]")
{
    shell.run("fit in/Hall.wav -o out/Hall.tailfit --name Renamed");
    writeFile(summary, "\xef\xbb\xbf"
                       "file,status,preset,layout,channels,sample_rate,match,t30_63,t30_125,"
                       "t30_250,t30_500,t30_1000,t30_2000,t30_4000,t30_8000,message\r\n"
                       "Hall.wav,fitted,Hall.tailfit,stereo,2,32000,0.950,,0.400,0.400,0.400,"
                       "0.400,0.400,0.400,0.400,\"An old note, as it was worded.\"\r\n");
    CHECK(fit() == "fitted Hall.tailfit");
    CHECK(loadPreset(preset).room.info.name == "Renamed");
    CHECK(namesIn(shell / "out") == std::vector<std::string>{"Hall.tailfit", "summary.csv"});

    shell.run("fit in/Hall.wav -o out/Hall.tailfit");
    const auto edited = contentsOf(preset) + "// Too dark?\n";
    writeFile(preset, edited);
    CHECK(fit() == "fitted Hall.tailfit");
    CHECK((contentsOf(shell / "out/Hall.bak") == edited));
}

TEST_CASE_METHOD(OneRoomLibrary, "A summary that holds anything of the user's stays", "[slow]")
{
    fit();
    const auto own = contentsOf(summary);
    const auto lastRow = own.substr(0, own.size() - 2);
    for (const auto& text :
         {std::string("item,cost\r\nmicrophone,300\r\n"), own + "Ask Ann about this one\r\n",
          lastRow + ",good\r\n", lastRow + " Too dark.\r\n", own.substr(3),
          std::string(own).insert(own.find('\r'), ",rating")})
    {
        INFO(text);
        writeFile(summary, text);
        CHECK(fit() == "skipped Hall.tailfit");
        CHECK(contentsOf(summary) == text);
        CHECK_THAT(contentsOf(shell / "out/summary (2).csv"),
                   ContainsSubstring("Hall.wav,skipped"));
    }
    CHECK(namesIn(shell / "out").size() == 3);
}

TEST_CASE_METHOD(OneRoomLibrary, "A summary shows no folder above the library", "[slow]")
{
    writeFile(shell / "in/bad.wav", "Not a sound.");
    std::filesystem::create_directory(shell / "in/Plates");
    writeAudio(shell / "in/Plates/Gold.wav", smallRoom());
    writeFile(shell / "out/Plates", "This is in the way.");

    const auto quoted = [&](const char* name) { return '"' + toUtf8(shell / name) + '"'; };
    CHECK(shell.attempt("fit " + quoted("in") + " -o " + quoted("out")).status == 1);
    const auto above = toUtf8((shell / "in").parent_path().filename());
    CHECK_THAT(contentsOf(summary), ContainsSubstring("'bad.wav' is not an audio file") &&
                                        ContainsSubstring("'Plates'") && !ContainsSubstring(above));
    CHECK(contentsOf(preset).find(above) == std::string::npos);
}
} // namespace tailfit::test
