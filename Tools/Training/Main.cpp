// The trainer of the blind matcher's regressor. scripts/train-matcher prepares its input and runs
// it.

#include "Dsp/Error.h"
#include "Files/Bytes.h"
#include "Files/WholeFile.h"
#include "Training/Instruments.h"
#include "Training/Train.h"

#include <cstdio>
#include <utility>

namespace tailfit::training
{
namespace
{
constexpr uint64_t trainingSeed = 1;
constexpr size_t numValidationExamples = 300;
constexpr int numDrumPieces = 100, numMelodicPieces = 200;

void writeScores(const std::filesystem::path& folder)
{
    Chance chance(trainingSeed);
    writeFile(folder / "kit.mid", makeScore(true, numDrumPieces, chance));
    writeFile(folder / "notes.mid", makeScore(false, numMelodicPieces, chance));
}

/** Resources/Matcher/README.md describes the format. */
std::string asWeightsFile(const Regressor& regressor)
{
    std::string bytes;
    for (const auto value : regressor.store())
        bytes += pack(static_cast<uint16_t>(value), sizeof(value));
    return bytes;
}

void trainFromFolder(const std::filesystem::path& folder, const std::filesystem::path& output,
                     size_t numExamples, const Schedule& schedule)
{
    const ExampleMaker maker(trainingSeed);
    const Sources sources(folder / "heard"), heldOut(folder / "held-out");
    std::vector<Example> examples(numExamples);
    for (size_t number = 0; number < examples.size(); ++number)
        examples[number] = maker.makeForTraining(sources, number);

    // A source that happens to be silent has no features.
    std::erase_if(examples, [](const Example& each)
                  { return !each.features.bands.allFinite() || !each.features.whole.allFinite(); });

    Chance chance(trainingSeed);
    auto regressor = train(examples, schedule, chance);
    writeFile(output, asWeightsFile(regressor));

    regressor.restore(regressor.store());
    examples.resize(numValidationExamples);
    for (const auto& [kind, title] : {std::pair{SourceKind::speech, "held-out speech"},
                                      {SourceKind::drums, "held-out drums"},
                                      {SourceKind::music, "held-out music"}})
    {
        for (size_t number = 0; number < examples.size(); ++number)
            examples[number] = maker.makeForValidation(heldOut, kind, number);
        printValidation(regressor, examples, title);
    }
}
} // namespace
} // namespace tailfit::training

int main(int argc, char** argv)
try
{
    const std::vector<std::string> words(argv + 1, argv + argc);
    if (words.size() == 2 && words[0] == "scores")
        tailfit::training::writeScores(words[1]);
    else if (words.size() == 6 && words[0] == "train")
        tailfit::training::trainFromFolder(words[1], words[2], std::stoul(words[3]),
                                           {std::stoul(words[4]), std::stof(words[5])});
    else
        throw tailfit::Error("use 'scores FOLDER' or 'train FOLDER WEIGHTS EXAMPLES EPOCHS RATE'");
    return 0;
}
catch (const std::exception& error)
{
    std::fprintf(stderr, "tailfit-train: %s\n", error.what());
    return 1;
}
