#include "Cli/Arguments.h"
#include "Cli/Console.h"
#include "Cli/Output.h"
#include "Cli/PresetOptions.h"
#include "Model/LayoutConversion.h"
#include "Playback/ResponseMaker.h"

namespace tailfit::cli
{
namespace
{
class DrawCommand final : public Command
{
public:
    Usage usage() override
    {
        const Arguments commandOptions{
            rateArgument(target.sampleRate, "The sample rate (default: the measurement's)"),
            {"--layout", "NAME", "The channels (default: the measurement's): " + layoutNames(),
             into(target.layout)},
            {"--levelled", "", "Level it as the plugin does, instead of as it was measured",
             into(target.levelled)},
            {"--unconditioned", "", "A plain sample of the random process, with no correction",
             [this](const std::string&) { target.conditioned = false; }}};

        return {"draw", "Draw a new impulse response from a preset",
                concatenate({{presetOptions.presetArgument()},
                             output.arguments("OUT.wav", "The response to write"),
                             commandOptions,
                             presetOptions.controlArguments()}),
                "With no options it is the room as measured, without the noise: the same rate, "
                "channels and\nlevel, with the direct sound.\n\n"
                "Examples:\n"
                "  tailfit draw hall.tailfit -o hall.wav --seed 7 --set decay=1.5\n"
                "  tailfit draw hall.tailfit -o hall-714.wav --layout 7.1.4 --rate 96000\n"
                "  tailfit draw booth.tailfit -o between.wav --morph hall.tailfit --set morph=0.3"};
    }

    void run() override
    {
        target.layout = presetOptions.layoutOr(target.layout);
        auto request = presetOptions.load(Controls::asMeasured());
        if (request.isAuralised && target.levelled)
            throw UsageError("--auralise keeps the room's own level: leave out --levelled");
        request.target = target;
        if (target.layout)
            request.target.layout = withoutMatrix(*target.layout);
        output.check({presetOptions.presetPath()});
        for (const auto control : presetOptions.changedControls())
            if (infoOf(control).stage == ControlStage::live)
                printMessage("Note: " + std::string(infoOf(control).id) +
                             " acts while audio plays, so it changes 'render' and not 'draw'.");

        presetOptions.noteIneffectiveControls(request);

        auto [signal, drawn] = ResponseMaker().make(request, ProgressBar().progress());
        const auto layout = target.layout == request.target.layout ? drawn : *target.layout;
        output.save(convertChannels(std::move(signal), drawn, layout), layout,
                    attributionOf(*request.room, request.partner.get()));
    }

private:
    PresetOptions presetOptions;
    AudioOutput output;
    ResponseTarget target;
};
} // namespace

std::unique_ptr<Command> makeDrawCommand()
{
    return std::make_unique<DrawCommand>();
}
} // namespace tailfit::cli
