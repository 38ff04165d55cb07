#include "Cli/PresetOptions.h"

#include "Cli/Arguments.h"
#include "Cli/Console.h"
#include "Cli/SpaceOptions.h"
#include "Files/FileSystem.h"
#include "Files/Preset/FactoryRooms.h"
#include "Files/Preset/UserPresets.h"
#include "Files/Text.h"
#include "Model/LoadRules.h"
#include "Playback/Auralisation.h"
#include "Space/MicrophoneArray.h"
#include "Wording/AvailabilityText.h"

#include <algorithm>
#include <cctype>

namespace tailfit::cli
{
namespace
{
/** Names the factory rooms whose names contain the unknown one. */
std::string presetNameSuggestion(const std::string& name)
{
    std::string alike;
    for (const auto& room : factoryRooms())
        if (name.size() > 2 && toLowerCase(room.name).find(toLowerCase(name)) != std::string::npos)
            alike.append(alike.empty() ? "try '" : " or '").append(room.name).append("'");
    return alike.empty() ? "'tailfit presets' lists them" : alike;
}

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

Preset findPreset(const std::string& pathOrName)
{
    const auto path = pathFromUtf8(pathOrName);
    const auto kind = statusOf(path).kind;
    const auto isThere = kind != FileKind::missing;
    if (path.has_parent_path() || (isThere && kind != FileKind::folder))
        return loadPreset(path);

    if (const auto* room = findFactoryRoom(pathOrName))
        return loadFactoryPreset(*room);
    for (const auto& saved : listUserPresets())
        if (toLowerCase(saved.name) == toLowerCase(pathOrName))
            return loadPreset(saved.path);

    if (isThere)
        return loadPreset(path);
    throw Error("cannot read " + inQuotes(path) + ": no such file, and no preset of that name (" +
                presetNameSuggestion(pathOrName) + ")");
}

Argument PresetOptions::presetArgument()
{
    return {"PRESET", "", "A .tailfit file, or the name of a factory or user preset",
            intoPresetName(preset), Presence::required};
}

Arguments PresetOptions::controlArguments()
{
    const auto setSeed = [](const std::string& text, Controls& controls)
    {
        const auto& info = infoOf(Control::seed);
        controls.set(Control::seed,
                     static_cast<float>(parseNumber(text, info.minimum, info.maximum, true)));
    };
    const auto setPartner = [this](const std::string& text)
    {
        partner = text;
        changes.emplace_back([](Controls& controls) { controls.set(Control::morph, 0.5f); });
    };
    auto mics = controlChange(parseMics, {"xy", "ortf", "blumlein"});
    mics.parse = [this, parsePair = mics.parse](const std::string& text)
    {
        array = namesArray(text) ? text : "";
        if (array.empty())
            parsePair(text);
        else
            parseArray(array);
    };

    return {
        {"--seed", "N", "Which draw (default: 1). One seed always gives the same response",
         controlChange(setSeed)},
        {"--mics", "SPEC",
         "Virtual microphones: xy, ortf, blumlein, spaced:METRES or "
         "pair:METRES,DEGREES,PATTERN. Or an array: line:COUNT,SPACING, circle:COUNT,RADIUS or "
         "array:X,Y,Z;X,Y,Z;...",
         mics},
        {"--auralise", "",
         "As a listener hears the room: all wet, with its direct sound, at its own level",
         into(isAuralised)},
        {"--morph",
         "PRESET",
         "A second room to morph towards: halfway, unless --set morph=0..1 says otherwise",
         {setPartner, factoryRoomWords(), true}},
        {"--set", "ID=VALUE", "Set a control; repeat for more. 'tailfit controls' lists them",
         controlChange([](const std::string& text, Controls& controls) { controls.assign(text); },
                       controlAssignmentPrefixes()),
         Presence::repeatable},
        {"--ignore-controls", "", "Leave out the control settings saved in the preset",
         into(ignoresControls)}};
}

ResponseRequest PresetOptions::load(const Controls& defaults) const
{
    auto loaded = findPreset(preset);
    if (!partner.empty())
        loaded.partner = findPreset(partner).room;
    if (ignoresControls || !loaded.controls)
        loaded.controls = afterLoad(Load::plainRoom, defaults, controlsSetBy(loaded.room));
    if (isAuralised)
        loaded.controls = auralisedControls(*loaded.controls);
    if (!array.empty())
        loaded.controls->set(Control::direct, 0);
    for (const auto& apply : changes)
        apply(*loaded.controls);

    const auto changed = changedControls();
    if (!loaded.partner && std::count(changed.begin(), changed.end(), Control::morph) > 0)
        throw UsageError("the morph control needs a second room: add --morph PRESET");

    ResponseRequest request{.room = std::make_shared<Room>(std::move(loaded.room)),
                            .controls = *loaded.controls,
                            .isAuralised = isAuralised};
    if (loaded.partner)
        request.partner = std::make_shared<Room>(std::move(*loaded.partner));
    return request;
}

std::optional<Layout> PresetOptions::layoutOr(const std::optional<Layout>& given) const
{
    if (array.empty())
        return given;
    if (given && given != Layout::discrete)
        throw UsageError("an array has one channel for each microphone: leave out --layout");

    // The control's default and a preset's value describe a pair, so only --set counts here.
    auto controls = Controls().set(Control::micPattern, 0);
    for (const auto& apply : changes)
        apply(controls);
    return parseArray(array, controls[Control::micPattern]);
}

std::vector<Control> PresetOptions::changedControls() const
{
    Controls controls;
    for (const auto& apply : changes)
        apply(controls);

    std::vector<Control> changed;
    for (const auto& info : controlTable())
        if (controls[info.control] != info.initial &&
            (array.empty() || info.control != Control::micPattern))
            changed.push_back(info.control);
    return changed;
}

void PresetOptions::noteIneffectiveControls(const ResponseRequest& request) const
{
    for (const auto control : changedControls())
        if (const auto available = availability(control, request); !available)
            printMessage("Note: " + std::string(infoOf(control).id) + " has no effect. " +
                         describe(available, Audience::command));
}

std::filesystem::path PresetOptions::presetPath() const
{
    return pathFromUtf8(preset);
}

ValueParser PresetOptions::controlChange(std::function<void(const std::string&, Controls&)> apply,
                                         std::vector<std::string> suggestions)
{
    const auto parse = [this, apply = std::move(apply)](const std::string& text)
    {
        Controls trial;
        apply(text, trial);
        changes.emplace_back([apply, text](Controls& controls) { apply(text, controls); });
    };
    return {parse, std::move(suggestions)};
}
} // namespace tailfit::cli
