#include "Api/Requests.h"
#include "Cli/Arguments.h"
#include "Cli/Console.h"
#include "Cli/FolderRender.h"
#include "Cli/FolderRun.h"
#include "Cli/PresetOptions.h"
#include "Files/FileSystem.h"
#include "Model/LayoutConversion.h"

namespace tailfit::cli
{
namespace
{
bool canRender(const Layout& layout)
{
    return isPlayable(withoutMatrix(layout)) || layout == Layout::binaural;
}

ValueParser intoPlayable(std::optional<Layout>& layout)
{
    auto parser = into(layout);
    std::erase_if(parser.suggestions,
                  [](const std::string& name) { return !canRender(*parseLayout(name)); });
    parser.parse = [&layout](const std::string& text)
    {
        into(layout).parse(text);
        if (!canRender(*layout))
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
                               {"DRY", "",
                                "The audio to put in the room, of any length, or a folder of it",
                                into(dryPath), Presence::required}};
        const Arguments commandOptions{
            {"--layout", "NAME", "The output's channels (default: stereo, or the input's if more)",
             intoPlayable(settings.outputLayout)},
            {"--input-layout", "NAME", "What the input's channels mean (default: detected)",
             intoPlayable(settings.inputLayout)},
            {"--channel", "N|NAME", "Play only this channel of a take, or a pair such as 1+2",
             into(settings.channel)},
            {"--tempo", "BPM", "For a pre-delay or a gate that follows the tempo (default: 120)",
             into(settings.beatsPerMinute, api::lowestTempo, api::highestTempo)},
            jobsArgument(numThreads)};

        return {
            "render", "Play audio through a room, as the plugin does",
            concatenate({inputs,
                         output.arguments("WET.wav", "The audio to write, or the folder for it"),
                         commandOptions, presetOptions.controlArguments()}),
            "The output has the input's rate, and goes on until the tail has died away. It "
            "keeps\nthe input's timecode, scene and take.\n\n"
            "The files under a folder keep their names, and their levels against each other. A bad "
            "file is\nreported and the rest go on.\n\n"
            "Examples:\n"
            "  tailfit render hall.tailfit voice.wav -o wet.wav --set mix=0.25\n"
            "  tailfit render hall.tailfit drums.flac -o wet.wav --set mix=1 --layout 5.1\n"
            "  tailfit render hall.tailfit violin.wav -o seat.wav --auralise\n"
            "  tailfit render office.tailfit voice.wav -o array.wav --mics circle:8,0.1\n"
            "  tailfit render kitchen.tailfit lines -o placed --bits 24"};
    }

    void run() override
    {
        settings.room = presetOptions.loadRoom();
        settings.heard = presetOptions.loadSettings();
        if (settings.outputLayout)
            settings.heard.layout = layoutName(*settings.outputLayout);
        settings.outputLayout = api::layoutOf(settings.heard);

        // Settings that no file can meet stop a folder before it starts.
        api::requestFor(*settings.room, settings.heard, api::Use::playing);

        if (statusOf(dryPath).kind != FileKind::folder)
            return renderOneFile();
        settings.acceptsSilence = true;
        renderFolder(dryPath, output, settings, numThreads);
    }

private:
    void renderOneFile() const
    {
        RenderJob job(settings, dryPath);
        output.check({dryPath, presetOptions.presetPath()});
        const auto format = job.formatFor(output);
        AudioWriter writer(output.path, format);
        for (const auto& line : job.takeMessages())
            printMessage(line);

        const auto numSamples =
            job.play([&](const Signal& wet) { writer.write(wet, wet.numSamples()); },
                     ProgressBar().progress(), printNote);
        output.finish(writer, format, numSamples);
        for (const auto& line : job.takeMessages())
            printMessage(line);
    }

    PresetOptions presetOptions;
    RenderSettings settings;
    std::filesystem::path dryPath;
    AudioOutput output;
    size_t numThreads = 0;
};
} // namespace

std::unique_ptr<Command> makeRenderCommand()
{
    return std::make_unique<RenderCommand>();
}
} // namespace tailfit::cli
