#include "Cli/Shell.h"
#include "Files/Audio/AudioReader.h"
#include "Files/WholeFile.h"
#include "Support/Catch.h"

namespace tailfit::test
{
namespace
{
void copySofaFixtures(const Shell& shell)
{
    for (const std::string name : {"ring.sofa", "room.sofa"})
        writeFile(shell / name, readFile("Tests/Head/Fixtures/" + name, 1 << 20));
}
} // namespace

TEST_CASE("A room in SOFA is analysed and fitted, and plays on a head as it was measured")
{
    const Shell shell;
    copySofaFixtures(shell);
    CHECK(shell.t30Of("room.sofa") == Approx(0.3).epsilon(0.1));
    CHECK(shell.t30Of("room.sofa --azimuth 90") == Approx(0.4).epsilon(0.1));
    CHECK(shell.t30Of("room.sofa --measurement 1") == Approx(0.2).epsilon(0.2));

    CHECK_THAT(shell.run("fit room.sofa -o a.tailfit").errors, ContainsSubstring("2 of 3"));
    shell.run("draw a.tailfit -o stereo.wav");
    shell.run("draw a.tailfit -o ears.wav --layout binaural");
    CHECK(AudioReader(shell / "ears.wav").readAll().channels ==
          AudioReader(shell / "stereo.wav").readAll().channels);
}

TEST_CASE("A folder's SOFA rooms are analysed and fitted, and a head among them is reported")
{
    const Shell shell;
    copySofaFixtures(shell);
    std::filesystem::create_directory(shell / "set");
    std::filesystem::rename(shell / "room.sofa", shell / "set/room.sofa");
    shell.run("analyse set --csv ahead.csv");
    shell.run("analyse set --csv left.csv --azimuth 90");
    CHECK(readFile(shell / "ahead.csv", 1 << 20) != readFile(shell / "left.csv", 1 << 20));

    std::filesystem::rename(shell / "ring.sofa", shell / "set/ring.sofa");
    CHECK_THAT(shell.attempt("fit set -o fits").errors, ContainsSubstring("holds a head's"));
    CHECK(std::filesystem::exists(shell / "fits/room.tailfit"));
    shell.checkRefuses("render fits/room.tailfit set -o wet", 1, "no audio files");
}

TEST_CASE("--head gives another head, and a wrong file is refused by its cause")
{
    const Shell shell;
    copySofaFixtures(shell);
    shell.run("design --size 5x4x3 --t60 0.2 -o a.tailfit");
    shell.run("draw a.tailfit -o usual.wav --layout binaural");
    shell.run("draw a.tailfit -o ring.wav --head ring.sofa");
    CHECK(AudioReader(shell / "ring.wav").readAll().channels !=
          AudioReader(shell / "usual.wav").readAll().channels);
    shell.run("render a.tailfit usual.wav -o wet.wav --layout binaural --head ring.sofa");

    writeFile(shell / "cut.sofa", readFile(shell / "ring.sofa", 1 << 20).substr(0, 9000));
    shell.checkRefuses("draw a.tailfit -o x.wav --head room.sofa", 1, "holds a room's");
    shell.checkRefuses("draw a.tailfit -o x.wav --head cut.sofa", 1, "cut short");
    shell.checkRefuses("draw a.tailfit -o x.wav --head ring.sofa --layout 5.1", 2, "binaural");
    shell.checkRefuses("draw room.sofa -o x.wav", 1, "SOFA file, not a preset");
    shell.checkRefuses("fit ring.sofa -o x.tailfit", 1, "holds a head's");
    shell.checkRefuses("analyse room.wav --azimuth 30", 1, "only a SOFA file");
}
} // namespace tailfit::test
