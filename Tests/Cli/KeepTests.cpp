#include "Analysis/Degrade.h"
#include "Cli/Shell.h"
#include "Files/Audio/AudioReader.h"
#include "Files/Audio/AudioWriter.h"
#include "Support/Catch.h"

namespace tailfit::test
{
TEST_CASE("--keep chooses what a preset holds, and --early is refused")
{
    const Shell shell;
    for (const auto& [options, kept] : {std::pair{"", "early"},
                                        {"--keep nothing", "nothing"},
                                        {"--keep all", "all"},
                                        {"--keep early", "early"}})
    {
        const auto json =
            shell.run(std::string("fit room.wav -o a.tailfit --json ") + options).json();
        CHECK(json["keep"].text() == kept);
        CHECK_FALSE(json.find("early"));
    }
    shell.checkRefuses("fit room.wav -o b.tailfit --early modelled", 2, "--early");
    shell.checkRefuses("fit room.wav -o b.tailfit --keep all --method exact --raw", 2, "--raw");
}

TEST_CASE("A gate is drawn as it is, and a control that cannot work says why")
{
    const Shell shell;
    const auto gate = changed(decayingNoise(16000, 1, 0.3, 3, 1),
                              [](double x, double) { return std::round(x * 4096) / 32768; });
    writeAudio(shell / "gate.wav", gate);
    CHECK_THAT(shell.run("fit gate.wav -o a.tailfit").errors,
               ContainsSubstring("as it was recorded"));
    CHECK_THAT(shell.run("draw a.tailfit -o a.wav --set size=2").errors,
               ContainsSubstring("size has no effect. Recorded echoes cannot be moved"));
    CHECK((readAudio(shell / "a.wav").channels == gate.channels));
}
} // namespace tailfit::test
