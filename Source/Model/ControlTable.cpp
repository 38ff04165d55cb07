#include "Model/Controls.h"

namespace tailfit
{
namespace
{
using Names = std::string_view;
constexpr std::array<Names, 2> switchChoices{"off", "on"};
constexpr std::array<Names, 5> micChoices{"room", "custom", "xy", "ortf", "blumlein"};
constexpr std::array<Names, 11> syncChoices{"off",   "1/128", "1/64", "1/32", "1/16t", "1/16",
                                            "1/16d", "1/8t",  "1/8",  "1/8d", "1/4"};

constexpr ControlInfo choiceControl(Control control, Names id, Names name, ControlStage stage,
                                    Names help, std::span<const Names> choices = switchChoices)
{
    const auto last = static_cast<float>(choices.size() - 1);
    return {control, id, name, "", 0, last, 0, ControlScale::choice, stage, help, {}, choices};
}

constexpr ControlInfo nodeFactorControl(size_t node, Names id, Names name)
{
    return {curveFactor(node),
            id,
            name,
            "x",
            0.25f,
            4,
            1,
            ControlScale::logarithmic,
            ControlStage::draw,
            "Factor on the decay time at this node of the curve."};
}

constexpr ControlInfo nodeFrequencyControl(size_t node, Names id, Names name, float initialHz)
{
    return {curveFrequency(node),
            id,
            name,
            "Hz",
            20,
            20000,
            initialHz,
            ControlScale::logarithmic,
            ControlStage::draw,
            "Frequency of this node of the decay curve."};
}

constexpr std::array<ControlInfo, numControls> makeControlTable()
{
    using C = Control;
    using enum ControlScale;
    using enum ControlStage;

    // clang-format off
    return {{
        {C::mix, "mix", "Mix", "%", 0, 1, 0.3f, linear, live,
         "Balance from dry (0) to wet (1)."},
        choiceControl(C::mixLock, "mix_lock", "Mix lock", live,
         "Keeps the mix when a preset is loaded."),
        {C::output, "output", "Output", "dB", -36, 12, 0, linear, live,
         "Level of the whole output."},
        {C::preDelay, "predelay", "Pre-delay", "ms", 0, 500, 0, squared, live,
         "Delay before the reverb starts."},
        choiceControl(C::preDelaySync, "predelay_sync", "Pre-delay sync", live,
         "Sets the pre-delay as a note length at the host's tempo.", syncChoices),
        {C::direct, "direct", "Direct", "dB", -60, 12, -60, linear, shape,
         "Level of the room's own direct sound.", -60.0f},
        {C::early, "early", "Early", "dB", -60, 12, 0, linear, shape,
         "Level of the early reflections.", -60.0f},
        {C::tail, "tail", "Tail", "dB", -60, 12, 0, linear, shape,
         "Level of the late reverberation.", -60.0f},
        {C::decay, "decay", "Decay", "x", 0.25f, 4, 1, logarithmic, draw,
         "Factor on every decay time. Pitch and colour stay put."},
        nodeFactorControl(0, "curve1", "Curve 1"),
        nodeFactorControl(1, "curve2", "Curve 2"),
        nodeFactorControl(2, "curve3", "Curve 3"),
        nodeFactorControl(3, "curve4", "Curve 4"),
        nodeFactorControl(4, "curve5", "Curve 5"),
        nodeFactorControl(5, "curve6", "Curve 6"),
        nodeFrequencyControl(0, "curve1_hz", "Curve 1 frequency", 80),
        nodeFrequencyControl(1, "curve2_hz", "Curve 2 frequency", 200),
        nodeFrequencyControl(2, "curve3_hz", "Curve 3 frequency", 500),
        nodeFrequencyControl(3, "curve4_hz", "Curve 4 frequency", 1400),
        nodeFrequencyControl(4, "curve5_hz", "Curve 5 frequency", 4000),
        nodeFrequencyControl(5, "curve6_hz", "Curve 6 frequency", 10000),
        {C::size, "size", "Size", "x", 0.25f, 4, 1, logarithmic, draw,
         "Scales the room: reflections come later and sparser, and the decay time stays."},
        {C::density, "density", "Density", "x", 0.1f, 10, 1, logarithmic, draw,
         "Factor on the number of early echoes."},
        {C::character, "character", "Character", "%", 0, 1, 1, linear, draw,
         "From a pure exponential decay (0) to the room's own envelope (1)."},
        {C::width, "width", "Width", "%", 0, 2, 1, linear, shape,
         "Stereo width, from mono (0) through the room's own (1) to twice as wide (2)."},
        {C::monoBass, "mono_bass", "Mono bass", "Hz", 20, 500, 20, logarithmic, shape,
         "The reverb is mono below this frequency.", 20.0f},
        choiceControl(C::trueStereo, "true_stereo", "True stereo", draw,
         "Sends each input to both outputs through paths of their own, in any room."),
        {C::lowCut, "low_cut", "Low cut", "Hz", 20, 2000, 20, logarithmic, shape,
         "Removes lows from the reverb.", 20.0f},
        {C::highCut, "high_cut", "High cut", "Hz", 500, 20000, 20000, logarithmic, shape,
         "Removes highs from the reverb.", 20000.0f},
        {C::tilt, "tilt", "Tilt", "dB/oct", -3, 3, 0, linear, shape,
         "Darker or brighter, turning about 1 kHz."},
        {C::attack, "attack", "Attack", "ms", 0, 1000, 0, squared, shape,
         "Time over which the reverb fades in."},
        {C::gate, "gate", "Gate", "ms", 20, 10000, 10000, logarithmic, shape,
         "Cuts the reverb off after this time.", 10000.0f},
        choiceControl(C::reverse, "reverse", "Reverse", shape,
         "Plays the response backwards."),
        {C::duck, "duck", "Ducking", "dB", 0, 24, 0, linear, live,
         "Turns the reverb down by up to this much while the input plays.", 0.0f},
        {C::seed, "seed", "Seed", "", 0, 999999, 1, whole, draw,
         "Chooses the draw. Each seed is another take of the same room."},
        choiceControl(C::compare, "compare", "Compare", shape,
         "Plays the original measurement instead of the model, at the same loudness."),
        choiceControl(C::mics, "mics", "Microphones", draw,
         "The room's own microphones, a virtual pair set by hand, or a standard pair.", micChoices),
        {C::micSpacing, "mic_spacing", "Mic spacing", "m", 0, 10, 0.3f, squared, draw,
         "Distance between the custom microphones."},
        {C::micAngle, "mic_angle", "Mic angle", "deg", 0, 180, 90, linear, draw,
         "Angle between the custom microphones."},
        {C::micPattern, "mic_pattern", "Mic pattern", "", 0, 1, 0.5f, linear, draw,
         "From omnidirectional (0) through cardioid (0.5) to figure of eight (1)."},
        {C::micTurn, "mic_turn", "Mic turn", "deg", -180, 180, 0, linear, draw,
         "Turns the virtual microphones to the left or right."},
        {C::micTilt, "mic_tilt", "Mic tilt", "deg", -90, 90, 0, linear, draw,
         "Points the virtual microphones up or down."},
        {C::morph, "morph", "Morph", "%", 0, 1, 0, linear, draw,
         "Moves from the first room (0) to the second (1)."},
        {C::drift, "drift", "Drift", "%", 0, 1, 0, linear, live,
         "How fast the tail moves from one draw to the next.", 0.0f},
        choiceControl(C::freeze, "freeze", "Freeze", live,
         "Holds the present tail."),
        choiceControl(C::bypass, "bypass", "Bypass", live,
         "Passes the input through."),
    }};
    // clang-format on
}

constexpr auto allControls = makeControlTable();

constexpr bool isInOrderOfTheEnum()
{
    for (size_t i = 0; i < numControls; ++i)
        if (allControls[i].control != static_cast<Control>(i))
            return false;
    return true;
}
static_assert(isInOrderOfTheEnum());
} // namespace

std::span<const ControlInfo, numControls> controlTable()
{
    return allControls;
}

const ControlInfo& infoOf(Control control)
{
    return allControls[static_cast<size_t>(control)];
}

std::optional<Control> findControl(std::string_view id)
{
    for (const auto& info : allControls)
        if (info.id == id)
            return info.control;
    return std::nullopt;
}
} // namespace tailfit
