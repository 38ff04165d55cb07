#include "Cli/PresetOptions.h"

#include "Api/Requests.h"
#include "Cli/Arguments.h"
#include "Cli/Console.h"
#include "Files/Preset/FactoryRooms.h"
#include "Files/Text.h"

#include <algorithm>
#include <cctype>

namespace tailfit::cli
{
namespace
{
/** Such as "st-andrews-church", which findFactoryRoom() accepts and a shell need not quote. */
std::vector<std::string> factoryRoomWords()
{
    std::vector<std::string> words;
    for (const auto& room : factoryRooms())
    {
        auto word = toLowerCase(room.name);
        std::replace(word.begin(), word.end(), ' ', '-');
        std::erase_if(word,
                      [](unsigned char c) { return c < 128 && c != '-' && std::isalnum(c) == 0; });
        words.push_back(word);
    }
    return words;
}

std::vector<std::string> controlAssignmentPrefixes()
{
    std::vector<std::string> prefixes;
    for (const auto& info : controlTable())
        prefixes.push_back(std::string(info.id) + "=");
    return prefixes;
}
} // namespace

ValueParser intoPresetName(std::string& pathOrName)
{
    return {into(pathOrName).parse, factoryRoomWords(), true};
}

Argument PresetOptions::presetArgument()
{
    return {"PRESET", "", "A .tailfit file, or the name of a preset or of a response among yours",
            intoPresetName(preset), Presence::required};
}

Arguments PresetOptions::controlArguments()
{
    const auto setSeed = [this](const std::string& text)
    {
        const auto& info = infoOf(Control::seed);
        add({"seed", parseNumber(text, info.minimum, info.maximum, true)});
    };
    const auto setMics = [this](const std::string& text) { add({"mics", text}); };
    const auto setControl = [this](const std::string& text)
    {
        const auto equals = text.find('=');
        if (equals == std::string::npos)
            throw Error("'" + text + "' is not of the form ID=VALUE");
        add({text.substr(0, equals), text.substr(equals + 1)});
    };

    return {{"--seed", "N", "Which draw (default: 1). One seed always gives the same response",
             setSeed},
            {"--mics",
             "SPEC",
             "Virtual microphones: xy, ortf, blumlein, spaced:METRES or "
             "pair:METRES,DEGREES,PATTERN. Or an array: line:COUNT,SPACING, circle:COUNT,RADIUS or "
             "array:X,Y,Z;X,Y,Z;...",
             {setMics, {"xy", "ortf", "blumlein"}}},
            {"--head", "FILE.sofa",
             "The head for --layout binaural, which it implies (default: KEMAR)", into(headPath)},
            {"--auralise,--auralize", "",
             "As a listener hears the room: all wet, with its direct sound, at its own level",
             into(settings.auralises)},
            {"--morph", "PRESET",
             "A second room to morph towards: halfway, unless --set morph=0..1 says otherwise",
             intoPresetName(partner)},
            {"--set",
             "ID=VALUE",
             "Set a control; repeat for more. 'tailfit controls' lists them",
             {setControl, controlAssignmentPrefixes()},
             Presence::repeatable},
            {"--ignore-controls", "", "Leave out the control settings saved in the preset",
             into(settings.ignoresPresetControls)}};
}

api::Room PresetOptions::loadRoom() const
{
    return api::load(preset, observerOf(ProgressBar().progress()));
}

api::Settings PresetOptions::loadSettings() const
{
    auto loaded = settings;
    if (!partner.empty())
        loaded.morph = api::load(partner, observerOf(ProgressBar().progress()));
    if (!headPath.empty())
        loaded.head = api::Head(headPath);
    return loaded;
}

std::filesystem::path PresetOptions::presetPath() const
{
    return pathFromUtf8(preset);
}

void PresetOptions::add(api::Setting setting)
{
    Controls trial;
    api::applySetting(setting, trial);
    settings.controls.push_back(std::move(setting));
}
} // namespace tailfit::cli
