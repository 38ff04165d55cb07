#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace tailfit
{
/** One enumerator for each row of ControlTable.inc, in the same order. */
enum class Control
{
#define TAILFIT_CONTROL(enumerator, ...) enumerator,
#include "Model/ControlTable.inc"
#undef TAILFIT_CONTROL
};

inline constexpr std::array everyControl{
#define TAILFIT_CONTROL(enumerator, ...) Control::enumerator,
#include "Model/ControlTable.inc"
#undef TAILFIT_CONTROL
};

inline constexpr size_t numControls = everyControl.size();
inline constexpr size_t numCurveNodes = 6;

constexpr Control curveFactor(size_t node)
{
    return static_cast<Control>(static_cast<size_t>(Control::curve1) + node);
}

constexpr Control curveFrequency(size_t node)
{
    return static_cast<Control>(static_cast<size_t>(Control::curve1Hz) + node);
}

/** Whether a control is Decay or part of its curve. */
constexpr bool isDecayControl(Control control)
{
    return control == Control::decay ||
           (control >= curveFactor(0) && control <= curveFrequency(numCurveNodes - 1));
}

/** The values of the True stereo control that spread a source's tail, and that draw four paths. */
inline constexpr float trueStereoTail = 0.5f, trueStereoPaths = 1;

/** The value of the Microphones control at which their spacing, angle and pattern apply. */
inline constexpr float customMicrophones = 1;

constexpr bool isMicrophoneControl(Control control)
{
    return control >= Control::mics && control <= Control::micTilt;
}

/** The values of the Duck source control. */
inline constexpr float ducksByInput = 0, ducksBySidechain = 1;

inline constexpr size_t numEqBands = 4;

/** These are in the order of the choices of a band's shape control. */
enum class EqShape
{
    bell,
    lowShelf,
    highShelf
};

/** The controls of one band of the equaliser. */
struct EqBand
{
    Control gain, hz, q, shape;
};

constexpr EqBand eqBand(size_t band)
{
    const auto at = [band](size_t offset)
    { return static_cast<Control>(static_cast<size_t>(Control::eq1Gain) + 4 * band + offset); };
    return {at(0), at(1), at(2), at(3)};
}

/** The processing stage that must run again when a control changes. */
enum class ControlStage
{
    draw,  // A new response is synthesised from the model.
    shape, // The last response is filtered and faded again.
    live   // The audio thread applies the change directly.
};

enum class ControlScale
{
    linear,
    logarithmic,
    squared, // The resolution is finer near the minimum.
    // The value is an integer.
    whole,
    choice // A switch is a choice of "off" and "on".
};

/** The declaration of one control, which the editor, presets, host and command line all read. */
struct ControlInfo
{
    std::string_view id, name, unit;
    float minimum, maximum, initial;
    ControlScale scale;
    ControlStage stage;
    std::string_view help;

    /** The value that means "off", if one end of the range does. */
    std::optional<float> off = {};
    std::span<const std::string_view> choices = {};

    Control control = {};

    /** Audio Unit hosts sort parameters by this number. ControlTable.inc says how to choose it. */
    int versionHint = 0;

    /** The distance between two choices or whole numbers, and 0 for any other control. */
    float step() const;

    /** These convert between a value and a normalised position from 0 to 1. Both clamp. */
    float toPosition(float value) const;
    float fromPosition(float position) const;

    /** Formats a value for display, with its unit. */
    std::string toText(float value) const;

    /** Parses the output of toText() or a bare number, in any locale. The range is not checked. */
    std::optional<float> fromText(std::string_view text) const;

    /** Works like fromText() for text that is typed over the display of a value. A bare number is
        in the unit that is displayed, so 40 can be 40 % and 4 can be 4 kHz. If that is out of range
        and the control's other unit is not, it is in the other. */
    std::optional<float> fromTypedText(std::string_view text, float displayedValue) const;
};

/** Returns the declarations of all controls, in the order of the enum. */
std::span<const ControlInfo, numControls> controlTable();
const ControlInfo& infoOf(Control control);
std::optional<Control> findControl(std::string_view id);

/** A value for every control. Plain data, so the audio thread may copy and read it. */
class Controls
{
public:
    /** Starts with the plugin's default values. */
    Controls();

    /** Returns the defaults with the direct sound at 0 dB, which plays the room as it was
        measured. */
    static Controls asMeasured();

    float operator[](Control control) const { return values[static_cast<size_t>(control)]; }
    bool isOn(Control control) const;

    /** Clamps the value to the control's range. NaN or infinity sets the default. */
    Controls& set(Control control, float value);

    /** Sets the default of every control whose declaration satisfies the predicate. */
    template <typename Predicate>
    Controls& resetIf(Predicate isReset)
    {
        for (const auto& info : controlTable())
            if (isReset(info))
                set(info.control, info.initial);
        return *this;
    }

    /** Parses and applies "id=value". Throws Error for an unknown id or a value out of range. */
    Controls& assign(std::string_view assignment);

    /** Returns true if all controls of the given stage have the same values in both. */
    bool agrees(const Controls& other, ControlStage stage) const;
    bool operator==(const Controls&) const = default;

private:
    std::array<float, numControls> values{};
};
} // namespace tailfit
