#pragma once

#include "Cli/Command.h"

namespace tailfit::cli
{
/** Stores the text for api::load(), and suggests files and the factory rooms. */
ValueParser intoPresetName(std::string& pathOrName);

/** The arguments that draw and render share: a preset, and changes to its controls. */
class PresetOptions
{
public:
    /** The PRESET operand. List it before any other operand. */
    Argument presetArgument();

    /** --seed, --mics, --head, --auralise, --morph, --set and --ignore-controls. */
    Arguments controlArguments();

    api::Room loadRoom() const;

    /** Loads any second room and any head too. */
    api::Settings loadSettings() const;

    std::filesystem::path presetPath() const;

private:
    /** Checks it now, so that a bad one is a usage error. */
    void add(api::Setting setting);

    std::string preset, partner;
    std::filesystem::path headPath;
    api::Settings settings;
};
} // namespace tailfit::cli
