#include "Cli/Arguments.h"
#include "Cli/Console.h"
#include "Cli/Output.h"
#include "Cli/PresetOptions.h"
#include "Files/Audio/DetectLayout.h"
#include "Files/Text.h"
#include "Player/Renderer.h"

namespace tailfit::cli
{
namespace
{
constexpr size_t renderBlockSamples = 8192;

/** An upper bound on pre-delay plus response, used only to choose between WAV and RF64. */
constexpr double longestTailSeconds = 2 * limits::longestSeconds;

ValueParser intoPlayable(std::optional<Layout>& layout)
{
    auto parser = into(layout);
    std::erase_if(parser.suggestions,
                  [](const std::string& name) { return !isPlayable(*parseLayout(name)); });
    parser.parse = [&layout](const std::string& text)
    {
        into(layout).parse(text);
        if (!isPlayable(*layout))
            throw Error("'" + text + "' is a layout of responses, not of audio that plays");
    };
    return parser;
}

class RenderCommand final : public Command
{
public:
    Usage usage() override
    {
        const Arguments inputs{presetOptions.presetArgument(),
                               {"DRY", "", "The audio to put in the room, of any length",
                                into(dryPath), Presence::required}};
        const Arguments commandOptions{
            {"--layout", "NAME", "The output's channels (default: stereo, or the input's if more)",
             intoPlayable(outputLayout)},
            {"--input-layout", "NAME", "What the input's channels mean (default: detected)",
             intoPlayable(inputLayout)},
            {"--tempo", "BPM", "For a pre-delay that follows the tempo (default: 120)",
             into(beatsPerMinute, 20, 999)}};

        return {"render", "Play audio through a room, as the plugin does",
                concatenate({inputs, output.arguments("WET.wav", "The audio to write"),
                             commandOptions, presetOptions.controlArguments()}),
                "The output has the input's rate, and goes on until the tail has died away.\n\n"
                "Examples:\n"
                "  tailfit render hall.tailfit voice.wav -o wet.wav --set mix=0.25\n"
                "  tailfit render hall.tailfit drums.flac -o wet.wav --set mix=1 --layout 5.1"};
    }

    void run() override
    {
        auto request = presetOptions.load(Controls());
        AudioReader dry(dryPath);
        output.check({dryPath, presetOptions.presetPath()});

        const auto setup = setupFor(dry.info());
        request.target.layout = setup.output;
        presetOptions.noteIneffectiveControls(request);
        const auto numDry = static_cast<double>(dry.info().numSamples.value_or(0));
        const AudioFormat format{
            setup.sampleRate, numChannelsOf(setup.output), setup.output, output.samples,
            static_cast<uint64_t>(numDry + longestTailSeconds * setup.sampleRate)};
        AudioWriter writer(output.path, format);
        Renderer renderer(std::move(request), setup, beatsPerMinute);
        if (const auto seconds = renderer.shortenedSeconds(); seconds > 0)
            printFindings({{FindingCode::tailShortened, {seconds}}});

        ProgressBar bar;
        uint64_t numWritten = 0;
        const auto write = [&](const Signal& wet)
        {
            bar.show(static_cast<double>(numWritten) / std::max(numDry, 1.0), "Rendering");
            writer.write(wet, wet.numSamples());
            numWritten += wet.numSamples();
        };

        for (Signal block; dry.read(block, renderBlockSamples) > 0;)
            write(renderer.process(block));
        if (numWritten == 0)
            throw Error(inQuotes(dryPath) + " is empty: it holds no samples");
        for (Signal tail; (tail = renderer.nextTail(renderBlockSamples)).numSamples() > 0;)
            write(tail);
        if (writer.peak() == 0)
            throw Error(inQuotes(dryPath) + " is silent, or the controls let nothing through");
        output.finish(writer, format, numWritten);
        printFindings(dry.findings());
    }

private:
    Setup setupFor(const AudioInfo& info) const
    {
        auto input = inputLayout;
        if (input && numChannelsOf(*input) != info.numChannels)
            throw Error(inQuotes(dryPath) + " has " + counted(info.numChannels, "channel") +
                        ", but " + std::string(layoutName(*input)) + " has " +
                        std::to_string(numChannelsOf(*input)));

        if (!input)
        {
            const auto stated = statedLayout(info, toUtf8(dryPath.filename()));
            input = stated && isPlayable(stated->layout) ? stated->layout
                                                         : usualLayoutFor(info.numChannels);
            if (info.numChannels > 2)
                printMessage("Note: Took the input as " + describeLayout(*input) +
                             ". Use --input-layout if that is wrong.");
        }
        return {info.sampleRate, *input,
                outputLayout.value_or(info.numChannels > 2 ? *input : Layout::stereo)};
    }

    PresetOptions presetOptions;
    std::filesystem::path dryPath;
    AudioOutput output;
    std::optional<Layout> inputLayout, outputLayout;
    double beatsPerMinute = 120;
};
} // namespace

std::unique_ptr<Command> makeRenderCommand()
{
    return std::make_unique<RenderCommand>();
}
} // namespace tailfit::cli
