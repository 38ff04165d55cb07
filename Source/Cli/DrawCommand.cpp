#include "Api/Requests.h"
#include "Cli/Arguments.h"
#include "Cli/Console.h"
#include "Cli/Output.h"
#include "Cli/PresetOptions.h"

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
            rateArgument(options.sampleRate, "The sample rate (default: the measurement's)"),
            {"--layout", "NAME", "The channels (default: the measurement's): " + layoutNames(),
             intoLayoutName(layout)},
            {"--levelled", "", "Level it as the plugin does, instead of as it was measured",
             into(options.levelled)},
            {"--unconditioned", "", "A plain sample of the random process, with no correction",
             [this](const std::string&) { options.conditioned = false; }}};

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
        const auto room = presetOptions.loadRoom();
        auto settings = presetOptions.loadSettings();
        settings.layout = layout;
        const auto request = api::requestFor(room, settings, api::Use::drawing);
        output.check({presetOptions.presetPath()});

        ProgressBar bar;
        auto observer = observerOf(bar.progress());
        observer.onNote = printNote;
        auto response = api::draw(room, settings, options, observer);

        // An array has no name, and its file records where the microphones are.
        const auto wanted = api::layoutOf(settings);
        output.save({response.sampleRate, std::move(response.channels)},
                    wanted && wanted->as<Sensors>() ? *wanted : *api::layoutCalled(response.layout),
                    attributionOf(*request.room, request.partner.get()));
    }

private:
    PresetOptions presetOptions;
    AudioOutput output;
    std::string layout;
    api::DrawOptions options;
};
} // namespace

std::unique_ptr<Command> makeDrawCommand()
{
    return std::make_unique<DrawCommand>();
}
} // namespace tailfit::cli
