#pragma once

#include "Cli/Command.h"
#include "Files/Preset/Preset.h"
#include "Playback/Request.h"

namespace tailfit::cli
{
/** Loads the file at that path if there is one, or else the factory or user preset of that name. */
Preset findPreset(const std::string& pathOrName);

/** Stores the text for findPreset(), and suggests files and the factory rooms. */
ValueParser intoPresetName(std::string& pathOrName);

/** The arguments that draw and render share: a preset, and changes to its controls. */
class PresetOptions
{
public:
    /** The PRESET operand. List it before any other operand. */
    Argument presetArgument();

    /** --seed, --mics, --auralise, --morph, --set and --ignore-controls. */
    Arguments controlArguments();

    /** Loads the preset and applies the changes to its controls, or to the defaults if it has none.
     */
    ResponseRequest load(const Controls& defaults) const;

    /** Returns the array that --mics names, or else the given layout. Throws UsageError if there
        are both. */
    std::optional<Layout> layoutOr(const std::optional<Layout>& given) const;

    /** Makes load() return an auralisation if --mics names an array. */
    void auraliseArray() { isAuralised = isAuralised || !array.empty(); }

    /** The controls that the command line moved from their defaults. */
    std::vector<Control> changedControls() const;

    /** Prints a note for each changed control that has no effect on the request. */
    void noteIneffectiveControls(const ResponseRequest& request) const;

    std::filesystem::path presetPath() const;

private:
    /** Records a change for load(). It is validated while parsing, so a bad one is a usage error.
     */
    ValueParser controlChange(std::function<void(const std::string&, Controls&)> apply,
                              std::vector<std::string> suggestions = {});

    std::string preset, partner, array;
    bool ignoresControls = false, isAuralised = false;
    std::vector<std::function<void(Controls&)>> changes;
};
} // namespace tailfit::cli
