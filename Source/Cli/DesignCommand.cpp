#include "Api/SpaceOptions.h"
#include "Cli/Arguments.h"
#include "Cli/Console.h"
#include "Cli/Output.h"
#include "Cli/RoomSummary.h"
#include "Design/Materials.h"
#include "Design/Plate.h"
#include "Files/Preset/Preset.h"
#include "Files/Text.h"
#include "Space/Directions.h"

namespace tailfit::cli
{
namespace
{
std::string materialsHelp()
{
    std::string text = "LIST is one material for every surface; three for floor, ceiling and "
                       "walls; six for floor,\nceiling, front, back, left and right; or pairs such "
                       "as floor=carpet,walls=brick. Materials:\n";
    for (const auto& material : materialTable())
    {
        auto line = "  " + std::string(material.id) + " ";
        line.resize(std::max<size_t>(line.size(), 20), ' ');
        text.append(line).append(material.name).append("\n");
    }
    return text;
}

template <typename Target>
ValueParser intoMetres(Target& target)
{
    return [&target](const std::string& text) { target = componentsOf(parseMetres(text)); };
}

class DesignCommand final : public Command
{
public:
    Usage usage() override
    {
        const auto storeMaterials = [this](const std::string& text)
        {
            RoomDesign trial;
            parseMaterials(text, trial);
            design.materials = text;
        };
        std::vector<std::string> materialIds;
        for (const auto& material : materialTable())
            materialIds.emplace_back(material.id);

        std::vector<std::pair<std::string, std::string>> metals;
        for (const auto& entry : metalTable())
            metals.emplace_back(entry.id, entry.id);

        const Arguments commandOptions{
            outputArgument(output, "OUT.tailfit", "The preset to write"),
            {"--size", "LxWxH", "Length, width and height in metres", intoMetres(design.size),
             Presence::required},
            {"--t60", "SECONDS", "The decay time, instead of materials",
             into(design.t60Seconds, 0.05, 60)},
            {"--materials",
             "LIST",
             "What the surfaces are made of: see below",
             {storeMaterials, materialIds}},
            {"--source", "X,Y,Z", "Metres from the back wall, the right wall and the floor",
             intoMetres(design.source)},
            {"--listener", "X,Y,Z", "The same for the listener, who faces the front wall",
             intoMetres(design.listener)},
            {"--no-air", "", "Leave out absorption by the air",
             [this](const std::string&) { design.airAbsorbs = false; }},
            {"--temperature", "CELSIUS", "Of the air (default: 20)",
             into(design.temperatureCelsius, -20, 50)},
            {"--humidity", "PERCENT", "Of the air (default: 50)",
             into(design.humidityPercent, 10, 100)},
            {"--source-pattern", "0..1",
             "Omnidirectional (0, default), cardioid (0.5) or eight (1)",
             into(design.sourcePattern, 0, 1)},
            {"--source-turn", "DEGREES", "0 (default) aims the source at the listener",
             into(design.sourceTurnDegrees, -180, 180)},
            {"--diffusion", "0..1", "From mirror-like walls (0) to a diffuse field (1, default)",
             into(design.diffusion, 0, 1)},
            {"--obstruction", "0..0.9",
             "The share of reflections that furniture hides (default: 0)",
             into(design.obstruction, 0, 0.9)},
            {"--chamber", "", "An echo chamber: no direct sound, and dense from the start",
             into(design.isChamber)},
            {"--plate", "METAL", "A plate of steel, aluminium, brass or gold: see below",
             oneOf(design.plate, metals)},
            jsonArgument(asJson)};

        return {"design", "Make a preset from the dimensions of a room or a plate",
                concatenate({commandOptions, labelArguments(labels)}),
                materialsHelp() +
                    "\nA plate's height is its thickness. Its --t60 holds at 500 Hz, and without "
                    "one it rings "
                    "freely.\n\nExamples:\n"
                    "  tailfit design -o studio.tailfit --size 10x6.6x3 --t60 0.6\n"
                    "  tailfit design -o hall.tailfit --size 40x22x14 --materials "
                    "floor=wood,walls=brick\n"
                    "  tailfit design -o plate.tailfit --size 2x1x0.0005 --plate steel --t60 2"};
    }

    void run() override
    {
        checkOutput(output, OutputKind::preset);
        auto room = api::design(design).impl->preset.room;
        room.info.name = toUtf8(output.stem());
        applyLabels(labels, room.info);
        savePreset(output, room);
        print(asJson ? roomSummaryJson(room).dump() : roomSummaryText(room));
    }

private:
    std::filesystem::path output;
    api::DesignOptions design;
    RoomInfo labels;
    bool asJson = false;
};
} // namespace

std::unique_ptr<Command> makeDesignCommand()
{
    return std::make_unique<DesignCommand>();
}
} // namespace tailfit::cli
