#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace tailfit
{
/** In the order of controlTable(). */
enum class Control
{
    mix,
    mixLock,
    output,
    preDelay,
    preDelaySync,
    direct,
    early,
    tail,
    decay,
    curve1,
    curve2,
    curve3,
    curve4,
    curve5,
    curve6,
    curve1Hz,
    curve2Hz,
    curve3Hz,
    curve4Hz,
    curve5Hz,
    curve6Hz,
    size,
    density,
    character,
    width,
    monoBass,
    trueStereo,
    lowCut,
    highCut,
    tilt,
    attack,
    gate,
    reverse,
    duck,
    seed,
    compare,
    mics,
    micSpacing,
    micAngle,
    micPattern,
    micTurn,
    micTilt,
    morph,
    drift,
    freeze,
    bypass
};

inline constexpr size_t numControls = static_cast<size_t>(Control::bypass) + 1;
inline constexpr size_t numCurveNodes = 6;

constexpr Control curveFactor(size_t node)
{
    return static_cast<Control>(static_cast<size_t>(Control::curve1) + node);
}

constexpr Control curveFrequency(size_t node)
{
    return static_cast<Control>(static_cast<size_t>(Control::curve1Hz) + node);
}

/** The work that a change of a control sets off. */
enum class ControlStage
{
    draw,  // A new draw from the model.
    shape, // The last draw is shaped again.
    live   // The audio thread applies it.
};

enum class ControlScale
{
    linear,
    logarithmic,
    squared, // Finer near the minimum.
    whole,
    choice // A switch is a choice of "off" and "on".
};

struct ControlInfo
{
    Control control;
    std::string_view id, name, unit;
    float minimum, maximum, initial;
    ControlScale scale;
    ControlStage stage;
    std::string_view help;

    /** The value that means "off", if one end of the range does. */
    std::optional<float> off = {};
    std::span<const std::string_view> choices = {};

    /** Between a value and a position from 0 to 1. Both clamp. */
    float toPosition(float value) const;
    float fromPosition(float position) const;

    /** For display, with the unit. */
    std::string toText(float value) const;

    /** Reads toText()'s form or a bare number, in any locale. Does not check the range. */
    std::optional<float> fromText(std::string_view text) const;
};

/** The one declaration of every control. */
std::span<const ControlInfo, numControls> controlTable();
const ControlInfo& infoOf(Control control);
std::optional<Control> findControl(std::string_view id);

/** A value for every control. Plain data, so the audio thread may copy and read it. */
class Controls
{
public:
    /** The plugin's defaults. */
    Controls();

    /** The defaults with the direct sound in: the room as it was measured. */
    static Controls asMeasured();

    float operator[](Control control) const { return values[static_cast<size_t>(control)]; }
    bool isOn(Control control) const;

    /** Clamps to the range. Anything but a finite number gives the default. */
    Controls& set(Control control, float value);

    /** Takes "id=value". Throws Error for an unknown id or a value out of range. */
    Controls& assign(std::string_view assignment);

    /** Whether every control of the stage is the same in both. */
    bool agrees(const Controls& other, ControlStage stage) const;
    bool operator==(const Controls&) const = default;

private:
    std::array<float, numControls> values{};
};
} // namespace tailfit
