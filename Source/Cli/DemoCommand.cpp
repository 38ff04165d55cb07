#include "Capture/DemoRoom.h"
#include "Cli/Arguments.h"
#include "Cli/Output.h"
#include "Dsp/DrySounds.h"
#include "Files/FolderTree.h"

namespace tailfit::cli
{
namespace
{
class DemoCommand final : public Command
{
public:
    Usage usage() override
    {
        return {"demo",
                "Write a simulated measurement and a dry sound to try Tailfit on",
                {outputArgument(folder, "FOLDER", "Where demo-room.wav and demo-dry.wav go")},
                "Example:\n"
                "  tailfit demo -o demo\n"
                "  tailfit fit demo/demo-room.wav -o demo/room.tailfit\n"
                "  tailfit render demo/room.tailfit demo/demo-dry.wav -o demo/wet.wav"};
    }

    void run() override
    {
        makeFolders(folder);
        const AudioOutput roomFile{folder / "demo-room.wav"}, dryFile{folder / "demo-dry.wav"};
        roomFile.check();
        dryFile.check();

        const auto room = makeDemoRoom();
        roomFile.save(room, Layout::stereo);
        dryFile.save(makeDrySound(DrySound::drums, room.sampleRate), Layout::mono);
    }

private:
    std::filesystem::path folder;
};
} // namespace

std::unique_ptr<Command> makeDemoCommand()
{
    return std::make_unique<DemoCommand>();
}
} // namespace tailfit::cli
