// The table of controls. Controls.h makes the enum Control from it, and ControlTable.cpp the data.
// A row is TAILFIT_CONTROL(enumerator, Audio Unit version hint, declaration), with one of:
//
//   number(id, name, unit, minimum, maximum, default, scale, stage, help[, value that means off])
//   choice(id, name, stage, help[, choices]), which is a switch if no choices are given
//   switchWithMiddle(id, name, stage, help, choices), whose values are 0, 0.5 (the default) and 1
//   nodeFactor(id, name) and nodeFrequency(id, name, default), for the nodes of the decay curve
//   bandGain, bandFrequency, bandQ and bandShape, in this order for each band of the equaliser
//
// Hosts store automation by id and by position, so a released row keeps its id, place and hint.
// Add a control at the end, with a hint that is higher than any in the last release.
// LoadRules.cpp says which loads leave a control alone, and Playback/Availability.cpp when it has no
// effect.

TAILFIT_CONTROL(mix, 1, number("mix", "Mix", "%", 0, 1, 0.3f, linear, live,
    "Balance from dry to wet."))
TAILFIT_CONTROL(mixLock, 1, choice("mix_lock", "Mix lock", live,
    "Keeps the mix when a preset is loaded."))
TAILFIT_CONTROL(output, 1, number("output", "Output", "dB", -36, 12, 0, linear, live,
    "Level of the whole output."))
TAILFIT_CONTROL(preDelay, 1, number("predelay", "Pre-delay", "ms", 0, 500, 0, squared, live,
    "Delay before the reverb starts."))
TAILFIT_CONTROL(preDelaySync, 1, choice("predelay_sync", "Pre-delay sync", live,
    "Sets the pre-delay as a note length at the host's tempo.", syncChoices))
TAILFIT_CONTROL(direct, 1, number("direct", "Direct", "dB", -60, 12, -60, linear, shape,
    "Level of the room's own direct sound.", -60.0f))
TAILFIT_CONTROL(early, 1, number("early", "Early", "dB", -60, 12, 0, linear, shape,
    "Level of the early reflections.", -60.0f))
TAILFIT_CONTROL(tail, 1, number("tail", "Tail", "dB", -60, 12, 0, linear, shape,
    "Level of the late reverberation.", -60.0f))
TAILFIT_CONTROL(decay, 1, number("decay", "Decay", "x", 0.25f, 4, 1, logarithmic, draw,
    "Factor on every decay time. Pitch and colour stay put."))
TAILFIT_CONTROL(curve1, 1, nodeFactor("curve1", "Curve 1"))
TAILFIT_CONTROL(curve2, 1, nodeFactor("curve2", "Curve 2"))
TAILFIT_CONTROL(curve3, 1, nodeFactor("curve3", "Curve 3"))
TAILFIT_CONTROL(curve4, 1, nodeFactor("curve4", "Curve 4"))
TAILFIT_CONTROL(curve5, 1, nodeFactor("curve5", "Curve 5"))
TAILFIT_CONTROL(curve6, 1, nodeFactor("curve6", "Curve 6"))
TAILFIT_CONTROL(curve1Hz, 1, nodeFrequency("curve1_hz", "Curve 1 frequency", 80))
TAILFIT_CONTROL(curve2Hz, 1, nodeFrequency("curve2_hz", "Curve 2 frequency", 200))
TAILFIT_CONTROL(curve3Hz, 1, nodeFrequency("curve3_hz", "Curve 3 frequency", 500))
TAILFIT_CONTROL(curve4Hz, 1, nodeFrequency("curve4_hz", "Curve 4 frequency", 1400))
TAILFIT_CONTROL(curve5Hz, 1, nodeFrequency("curve5_hz", "Curve 5 frequency", 4000))
TAILFIT_CONTROL(curve6Hz, 1, nodeFrequency("curve6_hz", "Curve 6 frequency", 10000))
TAILFIT_CONTROL(size, 1, number("size", "Size", "x", 0.25f, 4, 1, logarithmic, draw,
    "Scales the room: reflections come later and sparser, and the decay time stays."))
TAILFIT_CONTROL(density, 1, number("density", "Density", "x", 0.1f, 10, 1, logarithmic, draw,
    "Factor on the number of early echoes."))
TAILFIT_CONTROL(character, 1, number("character", "Character", "%", 0, 1, 1, linear, draw,
    "From a pure exponential decay to the room's own envelope."))
TAILFIT_CONTROL(width, 1, number("width", "Width", "%", 0, 2, 1, linear, shape,
    "Stereo width, from mono through the room's own (100 %) to twice as wide."))
TAILFIT_CONTROL(monoBass, 1, number("mono_bass", "Mono bass", "Hz", 20, 500, 20, logarithmic, shape,
    "The reverb is mono below this frequency.", 20.0f))
TAILFIT_CONTROL(trueStereo, 1, switchWithMiddle("true_stereo", "True stereo", draw,
    "Whether a source on one side reaches the other: not at all, in the tail, or by four paths.",
    trueStereoChoices))
TAILFIT_CONTROL(lowCut, 1, number("low_cut", "Low cut", "Hz", 20, 2000, 20, logarithmic, shape,
    "Removes lows from the reverb.", 20.0f))
TAILFIT_CONTROL(highCut, 1, number("high_cut", "High cut", "Hz", 500, 20000, 20000, logarithmic,
    shape, "Removes highs from the reverb.", 20000.0f))
TAILFIT_CONTROL(tilt, 1, number("tilt", "Tilt", "dB/oct", -3, 3, 0, linear, shape,
    "Darker or brighter, turning about 1 kHz."))
TAILFIT_CONTROL(attack, 1, number("attack", "Attack", "ms", 0, 1000, 0, squared, shape,
    "Time over which the reverb fades in."))
TAILFIT_CONTROL(gate, 1, number("gate", "Gate", "ms", 20, 10000, 10000, logarithmic, shape,
    "Cuts the reverb off after this time.", 10000.0f))
TAILFIT_CONTROL(reverse, 1, choice("reverse", "Reverse", shape,
    "Plays the response backwards."))
TAILFIT_CONTROL(duck, 1, number("duck", "Ducking", "dB", 0, 24, 0, linear, live,
    "Turns the reverb down by up to this much while the input or the sidechain plays.", 0.0f))
TAILFIT_CONTROL(seed, 1, number("seed", "Seed", "", 0, 999999, 1, whole, draw,
    "Chooses the draw. Each seed is another take of the same room."))
TAILFIT_CONTROL(compare, 1, choice("compare", "Compare", shape,
    "Plays the original measurement instead of the model, at the same loudness."))
TAILFIT_CONTROL(mics, 1, choice("mics", "Microphones", draw,
    "The room's own microphones, a virtual pair set by hand, or a standard pair.", micChoices))
TAILFIT_CONTROL(micSpacing, 1, number("mic_spacing", "Mic spacing", "m", 0, 10, 0.3f, squared, draw,
    "Distance between the custom microphones."))
TAILFIT_CONTROL(micAngle, 1, number("mic_angle", "Mic angle", "deg", 0, 180, 90, linear, draw,
    "Angle between the custom microphones."))
TAILFIT_CONTROL(micPattern, 1, number("mic_pattern", "Mic pattern", "", 0, 1, 0.5f, linear, draw,
    "From omnidirectional (0) through cardioid (0.5) to figure of eight (1)."))
TAILFIT_CONTROL(micTurn, 1, number("mic_turn", "Mic turn", "deg", -180, 180, 0, linear, draw,
    "Turns the virtual microphones to the left or right."))
TAILFIT_CONTROL(micTilt, 1, number("mic_tilt", "Mic tilt", "deg", -90, 90, 0, linear, draw,
    "Points the virtual microphones up or down."))
TAILFIT_CONTROL(morph, 1, number("morph", "Morph", "%", 0, 1, 0, linear, draw,
    "Moves from the first room to the second."))
TAILFIT_CONTROL(drift, 1, number("drift", "Drift", "%", 0, 1, 0, linear, live,
    "How fast the tail moves from one draw to the next.", 0.0f))
TAILFIT_CONTROL(freeze, 1, choice("freeze", "Freeze", live,
    "Holds the present tail."))
TAILFIT_CONTROL(bypass, 1, choice("bypass", "Bypass", live,
    "Passes the input through."))
TAILFIT_CONTROL(distance, 2, number("distance", "Distance", "x", 0.25f, 4, 1, logarithmic, shape,
    "Factor on the source's distance. The decay time stays."))
TAILFIT_CONTROL(pan, 2, number("pan", "Pan", "%", -1, 1, 0, linear, shape,
    "Moves the direct sound and the early reflections from left to right. The tail stays."))
TAILFIT_CONTROL(eq1Gain, 2, bandGain("eq1_gain", "EQ 1 gain"))
TAILFIT_CONTROL(eq1Hz, 2, bandFrequency("eq1_hz", "EQ 1 frequency", 120))
TAILFIT_CONTROL(eq1Q, 2, bandQ("eq1_q", "EQ 1 Q"))
TAILFIT_CONTROL(eq1Shape, 2, bandShape("eq1_shape", "EQ 1 shape", EqShape::lowShelf))
TAILFIT_CONTROL(eq2Gain, 2, bandGain("eq2_gain", "EQ 2 gain"))
TAILFIT_CONTROL(eq2Hz, 2, bandFrequency("eq2_hz", "EQ 2 frequency", 450))
TAILFIT_CONTROL(eq2Q, 2, bandQ("eq2_q", "EQ 2 Q"))
TAILFIT_CONTROL(eq2Shape, 2, bandShape("eq2_shape", "EQ 2 shape", EqShape::bell))
TAILFIT_CONTROL(eq3Gain, 2, bandGain("eq3_gain", "EQ 3 gain"))
TAILFIT_CONTROL(eq3Hz, 2, bandFrequency("eq3_hz", "EQ 3 frequency", 2200))
TAILFIT_CONTROL(eq3Q, 2, bandQ("eq3_q", "EQ 3 Q"))
TAILFIT_CONTROL(eq3Shape, 2, bandShape("eq3_shape", "EQ 3 shape", EqShape::bell))
TAILFIT_CONTROL(eq4Gain, 2, bandGain("eq4_gain", "EQ 4 gain"))
TAILFIT_CONTROL(eq4Hz, 2, bandFrequency("eq4_hz", "EQ 4 frequency", 7000))
TAILFIT_CONTROL(eq4Q, 2, bandQ("eq4_q", "EQ 4 Q"))
TAILFIT_CONTROL(eq4Shape, 2, bandShape("eq4_shape", "EQ 4 shape", EqShape::highShelf))
TAILFIT_CONTROL(modulation, 3, number("modulation", "Modulation", "%", 0, 1, 0, linear, live,
    "Spreads the pitch of the tail, and more as it ages. The early sound stays still.", 0.0f))
TAILFIT_CONTROL(modulationRate, 3, number("modulation_rate", "Mod rate", "Hz", 0.1f, 5, 0.7f,
    logarithmic, live, "How fast the modulation moves."))
TAILFIT_CONTROL(roomTone, 3, number("room_tone", "Room tone", "dB", -60, 24, -60, linear, live,
    "Plays the background of a matched recording. 0 dB is its own level.", -60.0f))
TAILFIT_CONTROL(duckRelease, 3, number("duck_release", "Duck release", "ms", 20, 2000, 120,
    logarithmic, live, "How fast the reverb comes back after ducking."))
TAILFIT_CONTROL(duckSource, 3, choice("duck_source", "Duck source", live,
    "What ducks the reverb: its own input, or the host's sidechain.", duckSourceChoices))
TAILFIT_CONTROL(gateSync, 3, choice("gate_sync", "Gate sync", shape,
    "Sets the gate, and so the length of Reverse, as a note length at the host's tempo.",
    gateSyncChoices))
TAILFIT_CONTROL(lowCutSlope, 3, choice("low_cut_slope", "Low cut slope", shape,
    "Steepness of the low cut, in decibels an octave.", slopeChoices))
TAILFIT_CONTROL(highCutSlope, 3, choice("high_cut_slope", "High cut slope", shape,
    "Steepness of the high cut, in decibels an octave.", slopeChoices))
TAILFIT_CONTROL(binaural, 3, choice("binaural", "Binaural", draw,
    "Plays the room on a head, for headphones."))
