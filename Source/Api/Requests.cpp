#include "Api/Requests.h"

#include "Api/Handles.h"
#include "Api/SpaceOptions.h"
#include "Files/Audio/SofaFile.h"
#include "Files/Text.h"
#include "Model/LoadRules.h"
#include "Playback/Auralisation.h"
#include "Playback/HeadRequest.h"
#include "Space/MicrophoneArray.h"
#include "Wording/AvailabilityText.h"

#include <algorithm>
#include <fmt/format.h>

namespace tailfit::api
{
namespace
{
bool isMicsSetting(const Setting& setting)
{
    return setting.id == infoOf(Control::mics).id;
}

/** The last setting of the microphones, if that names an array. */
std::optional<std::string> arrayTextOf(const Settings& settings)
{
    const auto last =
        std::find_if(settings.controls.rbegin(), settings.controls.rend(), isMicsSetting);
    return last != settings.controls.rend() && namesArray(last->value) ? std::optional(last->value)
                                                                       : std::nullopt;
}

bool hasArray(const Settings& settings)
{
    return !settings.mics.empty() || arrayTextOf(settings);
}

Controls withSettings(Controls controls, const Settings& settings)
{
    if (settings.morph)
        controls.set(Control::morph, 0.5f);
    for (const auto& setting : settings.controls)
        applySetting(setting, controls);
    return controls;
}
} // namespace

Head::Head(const std::filesystem::path& file) : impl(std::make_shared<Impl>(Impl{readHead(file)}))
{
}

Setting::Setting(std::string controlId, double number)
    : Setting(std::move(controlId), fmt::format("{}", number))
{
}

Setting::Setting(std::string controlId, std::string text)
    : id(std::move(controlId)), value(std::move(text))
{
}

void applySetting(const Setting& setting, Controls& controls)
{
    if (!isMicsSetting(setting))
        controls.assign(setting.id + "=" + setting.value);
    else if (namesArray(setting.value))
        parseArray(setting.value);
    else
        parseMics(setting.value, controls);
}

std::optional<Layout> layoutOf(const Settings& settings)
{
    const auto layout = layoutCalled(settings.layout);
    if (settings.head && (hasArray(settings) ||
                          (layout && layout != Layout::binaural && layout != Layout::trueStereo)))
        throw UsageError("--head needs the layout binaural");
    if (settings.head)
        return layout.value_or(Layout::binaural);
    if (!hasArray(settings))
        return layout;
    if (layout && layout != Layout::discrete)
        throw UsageError("an array has one channel for each microphone: leave out --layout");

    // The control's default and a preset's value describe a pair, so only a setting counts here.
    const auto pattern =
        withSettings(Controls().set(Control::micPattern, 0), settings)[Control::micPattern];
    if (settings.mics.empty())
        return parseArray(*arrayTextOf(settings), pattern);
    if (std::ranges::any_of(settings.controls, isMicsSetting))
        throw UsageError("give the microphones by their positions or by name, not both");

    std::vector<Vector3> positions(settings.mics.size());
    std::ranges::transform(settings.mics, positions.begin(), vectorOf);
    return arrayAt(positions, pattern);
}

ResponseRequest requestFor(const Room& room, const Settings& settings, Use use)
{
    const auto& preset = room.impl->preset;
    ResponseRequest request{.room = {room.impl, &preset.room}};
    if (settings.morph)
        request.partner = {settings.morph->impl, &settings.morph->impl->preset.room};
    else if (preset.partner)
        request.partner = {room.impl, &*preset.partner};
    if (!request.partner && withSettings({}, settings).isOn(Control::morph))
        throw UsageError("the morph control needs a second room: add --morph PRESET");

    auto controls =
        preset.controls && !settings.ignoresPresetControls
            ? *preset.controls
            : afterLoad(Load::plainRoom, use == Use::drawing ? Controls::asMeasured() : Controls(),
                        controlsSetBy(preset.room));
    request.isAuralised = settings.auralises || (use == Use::playing && hasArray(settings));
    if (request.isAuralised)
        controls = auralisedControls(controls);
    if (hasArray(settings))
        controls.set(Control::direct, 0);
    request.controls = withSettings(controls, settings);
    if (settings.head)
    {
        request.head = settings.head->impl->head;
        request.controls.set(Control::binaural, 1);
    }
    return request;
}

void noteIneffectiveControls(const ResponseRequest& request, const Settings& settings, Use use,
                             const Observer& observer)
{
    if (!observer.onNote)
        return;

    if (settings.head && !rendersHead(request))
        observer.onNote("This room was measured with a dummy head, and plays as measured. Set "
                        "mic_turn to hear it on yours.");

    const auto controls = withSettings({}, settings);
    for (const auto& info : controlTable())
    {
        if (controls[info.control] == info.initial ||
            (info.control == Control::micPattern && hasArray(settings)))
            continue;
        if (use == Use::drawing && info.stage == ControlStage::live)
            observer.onNote(std::string(info.id) +
                            " acts while audio plays, so it changes 'render' and not 'draw'.");
        if (const auto available = availability(info.control, request); !available)
            observer.onNote(std::string(info.id) + " has no effect. " +
                            describe(available, Audience::command));
    }
}

Layout outputLayoutFor(const Layout& input, const std::optional<Layout>& wanted)
{
    if (wanted && wanted->as<Sensors>() && numChannelsOf(input) > 2)
        throw Error("an array hears one source, and the input has " +
                    counted(numChannelsOf(input), "channel") + ": choose one with --channel");
    return wanted.value_or(input == Layout::mono || input == Layout::binaural ? Layout::stereo
                                                                              : input);
}
} // namespace tailfit::api
