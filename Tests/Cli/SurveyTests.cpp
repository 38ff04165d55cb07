#include "Cli/Shell.h"
#include "Files/Audio/AudioWriter.h"
#include "Files/FileVariants.h"
#include "Files/WholeFile.h"
#include "Model/ParseDouble.h"
#include "Support/Catch.h"

#include <map>
#include <sstream>

namespace tailfit::test
{
namespace
{
/** The cells of a CSV by its first column and its heading, up to any that is in quotes. */
std::map<std::string, std::map<std::string, std::string>> cellsOfCsv(const std::string& text)
{
    std::map<std::string, std::map<std::string, std::string>> cells;
    std::vector<std::string> heading;
    std::istringstream lines(text);
    for (std::string line; std::getline(lines, line);)
    {
        std::vector<std::string> row;
        std::istringstream fields(line.substr(0, line.find('"')));
        for (std::string field; std::getline(fields, field, ',');)
            row.push_back(field);
        if (heading.empty())
            heading = row;
        for (size_t i = 0; i < row.size(); ++i)
            cells[row[0]][heading.at(i)] = row[i];
    }
    return cells;
}
} // namespace

TEST_CASE("A folder of seats gives a row each, and their mean and deviation")
{
    const Shell shell;
    std::filesystem::create_directory(shell / "in");
    writeAudio(shell / "in/Row L.wav", decayingNoise(16000, 1, 2.5, 1.6, 1));
    writeAudio(shell / "in/Row R.wav", decayingNoise(16000, 1, 2.5, 2.0, 2));
    writeAudio(shell / "in/=1+2.wav", decayingNoise(16000, 2, 2.5, 2.4, 3));
    writeFile(shell / "in/bad.wav", "Not a sound.");

    const auto result = shell.attempt("analyse in --csv in/out.csv --json");
    CHECK(result.status == 1);
    auto cells = cellsOfCsv(contentsOf(shell / "in/out.csv"));
    const auto number = [&](const char* row, const char* column)
    { return parseDouble(cells[row][column]).value(); };

    CHECK(cells["bad.wav"]["status"] == "failed");
    CHECK(number("Row L.wav", "t30_1000") == Approx(shell.t30Of("\"in/Row L.wav\"")).margin(0.001));
    CHECK(number("mean", "t30_mid") == Approx(2).epsilon(0.04));
    CHECK(number("standard deviation", "t30_mid") == Approx(0.4).margin(0.06));
    CHECK(number("count", "t30_mid") == 3);
    CHECK(number("count", "iacc_late_mid") == 1);
    CHECK(numberIn(result.json()["mean"]["mid"]["t30"]) ==
          Approx(number("mean", "t30_mid")).margin(0.001));

    // The name is text, and a negative clarity is a number: 10 log(e^(13.8 * 0.05 / 2.4) - 1).
    CHECK(number("'=1+2.wav", "c50_4000") == Approx(-4.8).margin(1));

    std::filesystem::remove(shell / "in/bad.wav");
    CHECK_THAT(shell.run("analyse in --csv in/out.csv").output,
               ContainsSubstring("of 3 positions"));
    for (const auto* name : {"in/Box.L.wav", "in/Box.R.wav"})
        std::filesystem::copy(shell / "in/Row L.wav", shell / name);
    CHECK_THAT(shell.run("analyse in").output, ContainsSubstring("of 4 positions"));

    writeFile(shell / "costs.csv", "item,cost\r\n");
    shell.checkRefuses("analyse in --csv costs.csv", 1, "it would replace");
    shell.checkRefuses("analyse in --csv \"in/Row L.wav\"", 1, "it would replace audio");
}

TEST_CASE("The refusal of noise names no option that analyse lacks")
{
    const Shell shell;
    writeAudio(shell / "noise.wav", whiteNoise(16000, 1, 6, 1));
    CHECK_THAT(shell.attempt("analyse noise.wav").errors,
               ContainsSubstring("tailfit sweep") && !ContainsSubstring("--keep"));
}
} // namespace tailfit::test
