#include "Session/Programs.h"

#include "Session/Loading.h"

namespace tailfit
{
namespace
{
/** A host sends what it remembers of a project with the first blocks. A program that comes later
    than this is the user's choice. */
constexpr double reopeningSeconds = 1;
} // namespace

Programs::Programs(LiveControls& controlsToSet) : controls(controlsToSet)
{
    notePresetControls({factoryControls(defaultFactoryRoom()).value_or(Controls())});
}

bool Programs::choose(size_t index)
{
    if (const size_t ignored = resent;
        isRestoring || index >= factoryRooms().size() || ignored == index || ignored == anyProgram)
        return false;

    resent = noProgram;
    unplayedChoice = lastChoice = index;
    if (choice.exchange(index) == index)
        return false;

    auto byPreset = presetControls();
    const auto present = controls.all();
    controls.change(present, afterProgram(factoryRooms()[index], present, byPreset));
    notePresetControls(byPreset);
    controls.noteEdit();
    return true;
}

void Programs::noteRoomReplaced()
{
    choice = resent = noProgram;
}

void Programs::notePresetControls(const SetControls& byPreset)
{
    for (const auto control : everyControl)
        presetValues[static_cast<size_t>(control)] = byPreset.controls[control];
    displacedMix = byPreset.displaced.mix;
    displacedOutput = byPreset.displaced.output;
}

SetControls Programs::presetControls() const
{
    SetControls byPreset{{}, {displacedMix, displacedOutput}};
    for (const auto control : everyControl)
        byPreset.controls.set(control, presetValues[static_cast<size_t>(control)]);
    return byPreset;
}

void Programs::beginReopening(std::optional<size_t> named, std::optional<size_t> held)
{
    const size_t unplayed = unplayedChoice;
    const auto program =
        named.value_or(unplayed != noProgram ? unplayed : held.value_or(noProgram));
    secondsSinceRestore = 0;
    resent = program;
    lastChoice = named.value_or(held.value_or(noProgram));
    choice = lastChoice == held ? lastChoice.load() : noProgram;
    isRestoring = false;
}

void Programs::beginReopeningUnread()
{
    secondsSinceRestore = 0;
    resent = anyProgram;
    isRestoring = false;
}

void Programs::notePlayed(double seconds)
{
    unplayedChoice = noProgram;
    const double before = secondsSinceRestore;
    secondsSinceRestore = before + seconds;
    if (before < reopeningSeconds && before + seconds >= reopeningSeconds)
        resent = noProgram;
}
} // namespace tailfit
