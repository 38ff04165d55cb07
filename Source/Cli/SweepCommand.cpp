#include "Capture/Sweep.h"
#include "Cli/Arguments.h"
#include "Cli/Output.h"

namespace tailfit::cli
{
namespace
{
class SweepCommand final : public Command
{
public:
    Usage usage() override
    {
        const Arguments commandOptions{
            rateArgument(sweep.sampleRate, "The sample rate (default: 48000)"),
            {"--seconds", "SECONDS", "Its length (default: 10). Twice as long is 3 dB clearer",
             into(sweep.seconds, 0.1, 100)},
            {"--from", "HZ", "The first frequency (default: 20)", into(sweep.startHz, 1, 192000)},
            {"--to", "HZ", "The last (default: 22000, or what the rate allows)",
             into(sweep.endHz, 1, 192000)},
            {"--level", "DB", "The peak in dBFS (default: -6)", into(sweep.levelDb, -60, 0)},
            {"--silence", "SECONDS", "Silence after it, for the room's decay (default: 5)",
             into(sweep.silenceSeconds, 0, 60)}};

        return {"sweep", "Write an exponential sweep for measuring a room",
                concatenate({output.arguments("SWEEP.wav", "The sweep to write"), commandOptions}),
                "Play it in the room while you record, then give both files to "
                "'tailfit deconvolve'.\n\n"
                "Example:\n"
                "  tailfit sweep -o sweep.wav --seconds 20 --bits 24"};
    }

    void run() override
    {
        output.check();
        output.save(makeSweep(sweep), Layout::mono);
    }

private:
    AudioOutput output;
    SweepOptions sweep;
};
} // namespace

std::unique_ptr<Command> makeSweepCommand()
{
    return std::make_unique<SweepCommand>();
}
} // namespace tailfit::cli
