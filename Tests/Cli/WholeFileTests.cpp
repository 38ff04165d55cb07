#include "Cli/Shell.h"
#include "Dsp/Maths.h"
#include "Files/Audio/AudioReader.h"
#include "Files/Audio/AudioWriter.h"
#include "Files/FileVariants.h"
#include "Files/Preset/Preset.h"
#include "Files/Text.h"
#include "Files/WholeFile.h"
#include "Match/MadeRecordings.h"
#include "Support/Catch.h"

#include <algorithm>

namespace tailfit::test
{
TEST_CASE("No command writes over another kind of file, or under another format's ending")
{
    const Shell shell;
    const std::string film = "....ftypqt  ";
    writeFile(shell / "film", film);

    // The inputs are missing, so the output must be checked before they are read.
    for (const std::string command :
         {"fit none.wav -o ", "fit none.wav -o a.tailfit --report ", "match none.wav -o ",
          "analyse none.wav --report ", "deconvolve none.wav none.wav -o ", "draw office -o ",
          "render office room.wav -o ", "sweep -o ", "design --size 3x3x3 --t60 1 -o ",
          "arma --size 3x3x3 --t60 1 -o "})
    {
        shell.checkRefuses(command + "film", 1, "would replace a film");
        shell.checkRefuses(command + "camera.mxf", 1, "names another format");
    }
    CHECK(contentsOf(shell / "film") == film);

    writeFile(shell / "demo-dry.wav", film);
    shell.checkRefuses("demo -o .", 1, "would replace a film");
    writeFile(shell / "index.html", "<!DOCTYPE html><p>My page about Tailfit.");
    shell.checkRefuses("analyse room.wav --report index.html", 1, "would replace");

    for (int time = 0; time < 2; ++time)
        shell.run("analyse room.wav --report page");
#ifndef _WIN32
    shell.run("sweep --seconds 1 --bits 16 -o /dev/null");
#endif
}

TEST_CASE("A render that is too hot for integers is turned down, and says by how much")
{
    const Shell shell;
    shell.run("design -o a.tailfit --size 3x3x3 --t60 0.2");
    writeAudio(shell / "hot.wav", whiteNoise(32000, 1, 0.5, 1));
    shell.run("render a.tailfit hot.wav -o float.wav");
    const auto said = shell.run("render a.tailfit hot.wav -o integer.flac").errors;

    const auto floats = readAudio(shell / "float.wav").channels.at(0);
    const auto integers = readAudio(shell / "integer.flac").channels.at(0);
    const auto top = std::max_element(floats.begin(), floats.end());
    const auto lossDb = gainToDb(*top / integers.at(static_cast<size_t>(top - floats.begin())));
    CHECK(lossDb > 6);
    CHECK_THAT(said, ContainsSubstring("down by " + withDecimals(lossDb, 2) + " dB"));

    shell.run("sweep -o loud.wav --seconds 1 --silence 1 --rate 16000");
    shell.run("sweep -o quiet.wav --seconds 1 --silence 1 --rate 16000 --level -26");
    const auto gainDbFor = [&](const std::string& bits)
    {
        return numberIn(shell.run("deconvolve loud.wav quiet.wav -o ir.wav --json --bits " + bits)
                            .json()["output_gain_db"]);
    };
    CHECK(gainDbFor("32") == 0);
    CHECK(gainDbFor("16") == Approx(-20).margin(3));
}

TEST_CASE("Every command says that its input was cut", "[slow]")
{
    const Shell shell;
    const auto cut = [&](const char* name)
    {
        const auto bytes = contentsOf(shell / name);
        writeFile(shell / (std::string("cut-") + name), bytes.substr(0, bytes.size() * 9 / 10));
    };
    const auto dry = babble(16000, 10, 1);
    writeAudio(shell / "dry.wav", dry);
    writeAudio(shell / "set.flac", recordThrough(dry, plainResponse(16000, 1, 0.7, 6)));
    shell.run("sweep -o sweep.wav --seconds 1 --silence 1 --rate 16000");
    for (const auto* name : {"room.wav", "dry.wav", "set.flac", "sweep.wav"})
        cut(name);

    for (const auto* command :
         {"fit cut-room.wav -o a.tailfit", "analyse cut-room.wav",
          "render a.tailfit cut-set.flac -o a.wav", "match cut-set.flac -o b.tailfit",
          "match set.flac --dry cut-dry.wav -o b.tailfit",
          "match set.flac --tone cut-dry.wav -o b.tailfit",
          "deconvolve cut-sweep.wav sweep.wav -o a.wav"})
        CHECK_THAT(shell.run(command).errors, ContainsSubstring("Warning: 'cut-"));
}

TEST_CASE("A draw credits both of its rooms, and a fit of it does too", "[slow]")
{
    const Shell shell;
    shell.run("design -o a.tailfit --size 3x3x3 --t60 0.3 --credit Ann --licence CC0");
    shell.run("design -o b.tailfit --size 5x4x3 --t60 0.4 --credit Bob --licence MIT");
    shell.run("draw a.tailfit --morph b.tailfit -o both.wav");
    shell.run("fit both.wav -o both.tailfit");
    const auto info = loadPreset(shell / "both.tailfit").room.info;
    CHECK(info.credit == "Ann; Bob");
    CHECK(info.licence == "CC0; MIT");
}
} // namespace tailfit::test
