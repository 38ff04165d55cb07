#include "Wording/FindingSentences.h"

namespace tailfit
{
std::string_view sentencesOf(const Finding& finding, Audience audience)
{
    const auto number = [&](size_t i)
    { return i < finding.numbers.size() ? finding.numbers[i] : 0; };

    using enum FindingCode;
    switch (finding.code)
    {
    case storedNote:
    case storedWarning:
        return "{name}";

    case headerRepaired:
        return "The length in the header of {file} is wrong, so it was read to its end.";
    case fileCut:
        return number(1) > 0 ? "{file} is cut short: it holds {0:.2} s of the {1:.2} s in its "
                               "header, and the rest is missing."
                             : "{file} is cut short: it breaks off at {0:.2} s, and the rest is "
                               "missing.";
    case linksLeftOut:
        return "Only the first {0:.2} s of the {1:.2} s in {file} were read, as it is a chain of "
               "streams whose rates or channels differ. Convert it to WAV to use the rest.";
    case partnersJoined:
        return "Joined the partner files {files} as {layout}.";
    case partnersJoinedWithoutLfe:
        return "Joined the partner files {files} as {layout}, with a silent LFE.";
    case partnersNotJoined:
        return "Did not join {files}: {name}.";
    case layoutFromMetadata:
        return "Assumed {layout}, from the file's metadata. Choose another layout if that is "
               "wrong.";
    case layoutFromMask:
        return "Assumed {layout}, from the file's channel mask. Choose another layout if that is "
               "wrong.";
    case layoutFromName:
        return "Assumed {layout}, from the file's name. Choose another layout if that is wrong.";
    case layoutFromNameAndLevels:
        return "Assumed {layout}, from the name and the channels' levels. Choose another layout if "
               "that is wrong.";
    case layoutFromLabelAndDirect:
        return "Assumed {layout}, from the file's label and its direct sound. Choose another "
               "layout if that is wrong.";
    case layoutFromDirectAndLevels:
        return "Assumed {layout}, from the direct sound and the channels' levels. Choose another "
               "layout if that is wrong.";
    case layoutFromLevels:
        return "Assumed {layout}, from the channels' levels. Choose another layout if that is "
               "wrong.";
    case layoutFromLfe:
        return "Assumed {layout}, as its LFE has no treble. Choose another layout if "
               "that is wrong.";
    case layoutNotBFormat:
        return "Assumed {layout}, as the four channels do not behave like B-format. Choose another "
               "layout if that is wrong.";
    case layoutFromTrackNames:
        return "Assumed {layout}, from the names of the file's tracks. Choose another layout if "
               "that is wrong.";
    case layoutFromCount:
        return "Assumed {layout}, which is usual for so many channels. Choose another layout if "
               "that is wrong.";
    case layoutAmbiguous:
        return audience == Audience::window
                   ? "The channels could be {choices}, so only one of them plays. Choose the "
                     "Channel layout under Fit."
                   : "The channels could be {choices}. Say which with --layout.";
    case measurementChosen:
        return audience == Audience::window
                   ? "Took measurement {0} of {1}, whose source is at an azimuth of {2} degrees."
                   : "Took measurement {0} of {1}, whose source is at an azimuth of {2} degrees. "
                     "Choose another with --azimuth or --measurement.";
    case layoutConverted:
        return "Converted the channels to {layout}.";
    case capsulesNotCorrected:
        return "A-format was converted as from ideal cardioids. The software of the microphone's "
               "maker also corrects its treble.";
    case layoutUnknown:
        return "Assumed {layout}, as nothing says what they mean. Choose another layout if that is "
               "wrong.";

    case loopbackDropped:
        return "Left out channel {0}, which holds one pulse and no room, as a loopback does.";
    case dcRemoved:
        return "A build-up of DC, as the image method leaves, was removed by a high-pass at 10 Hz.";
    case bestClapTaken:
        return "The file holds {2} separate decays. Used the one with the most range above the "
               "noise, from {0:t} to {1:t}.";
    case cutBefore:
        return "Used the decay from {0:t} to {1:t}, and left out other sounds before it.";
    case cutAfter:
        return "Used the decay from {0:t} to {1:t}, and left out other sounds after it.";
    case cutAround:
        return "Used the decay from {0:t} to {1:t}, and left out other sounds before and after it.";
    case gainControlUndone:
        return "The recorder's gain control raised the level by {0} dB during and after the decay. "
               "That was undone, but decay times are surer with automatic gain switched off.";
    case gainControlSuspected:
        return "The level moves as it does under a recorder's gain control or limiter, so decay "
               "times may read long. Switch those off if you can.";
    case notADecay:
        return "{shape}, so its decay times and clarity may not be those of a room.";
    case mayBeRecording:
        return audience == Audience::window
                   ? "This could be a recording of drums or noise, and not an effect. If so, open "
                     "it on the Match page to estimate the room that it was made in."
                   : "This could be a recording of drums or noise, and not an effect. If so, "
                     "'tailfit match' estimates the room that it was made in.";

    case silentChannel:
        return "Channel {0} is silent.";
    case humRemoved:
        return "Hum was removed, strongest at {0} Hz.";
    case endsEarly:
        return "The file ends after {0:s}, before the room has died away. The decay was continued.";
    case fadesEarly:
        return "The file fades out after {0:s}, before the room has died away. The decay was "
               "continued.";
    case fadeSuspected:
        return "The decay steepens up to the file's end, as under a long fade-out. That could not "
               "be "
               "told from the room's own decay, so the model may be too short. Use an unfaded file "
               "if there is one.";
    case runsOutOfBitsEarly:
        return "The file runs out of bits after {0:s}, before the room has died away. The decay "
               "was continued.";
    case onlyNoiseBelow:
        return "Below {0:f} the file holds only noise, which was left out.";
    case onlyNoiseAbove:
        return "Above {0:f} the file holds only noise, which was left out.";
    case rangeLimitedByNoise:
        return "The decay can be followed for only {0} dB before noise covers it, so decay times "
               "are uncertain. Measure again with a longer or louder sweep.";
    case rangeLimitedByEnd:
        return "The decay can be followed for only {0} dB before the file ends, so decay times are "
               "uncertain. Use a longer recording.";
    case rangeLimitedByFade:
        return "The decay can be followed for only {0} dB before the file fades out, so decay "
               "times are uncertain. Use a longer recording.";
    case rangeLimitedByBits:
        return "The decay can be followed for only {0} dB before the file runs out of bits, so "
               "decay times are uncertain. Use a copy with a greater bit depth.";
    case exactSkippedBands:
        return "The exact method could not follow the decay in {0} of {1} bands, which keep their "
               "subband fit.";
    case exactReadStart:
        return "The exact method read the first {0} samples.";
    case exactUnsettled:
        return "The exact fit stopped before it settled, so its model suits this file badly.";

    case lostResonance:
        return "The model loses a resonance at {0} Hz{more}";
    case addedResonance:
        return "The model adds a resonance at {0} Hz{more}";
    case lostEcho:
        return "The model loses an echo at {1:s}{more}";
    case addedEcho:
        return "The model adds an echo at {1:s}{more}";
    case bandDropsOut:
        return "The model drops the band at {0:f} after {1:s}{more}";
    case bandRingsOn:
        return "The model rings on in the band at {0:f} after {1:s}{more}";
    case implausibleLength:
        return "The model rings for {1:s} at {0:f}, which is far longer than the file can show.";
    case rumbleLeftOut:
        return "Up to the octave at {0:f} the end of the tail was taken for noise, such as rumble "
               "under a fade. It was left out, so those octaves could not be compared.";
    case poorFidelity:
        return "The model suits this file poorly: it matches only {0:%}. Compare it with the "
               "original.";
    case tooShortToCompare:
        return "The file holds only {0:s} of sound, which plays as it was recorded. Nothing is "
               "left "
               "to compare a drawn tail with, so there is no match.";
    case tooShortForRoom:
        return "This is too short for a room. A loudspeaker or a filter keeps its sound only with "
               "the measured early part.";

    case preDelayKept:
        return "There is no direct sound, so the first {0:s} were kept as pre-delay.";
    case leadCut:
        return "A lead of {0:s} before the first sound was cut.";
    case modelledAsFilter:
        return "This is over at once, like a cabinet or a filter, so its direct sound always "
               "plays. It is fully wet unless the mix is locked, since it would comb.";
    case modelledAgainstShape:
        return "{shape}. A model cannot follow that: keep all of it to hear it as it is.";
    case extendedOnRequest:
        return "The recording was kept. Each band plays as recorded until it meets its noise, and "
               "a drawn tail carries on from there.";
    case extendedForShape:
        return "A model would not follow the shape of this response, so the recording was kept. "
               "Each band plays as recorded until it meets its noise, and a drawn tail carries on "
               "from there.";
    case extendedForFidelity:
        return "A model would match only {0:%} of this response's values, so the recording was "
               "kept. Each band plays as recorded until it meets its noise, and a drawn tail "
               "carries on from there.";
    case sampled:
        return "{shape}, so it plays as it was recorded.";
    case sampledAsFilter:
        return "This is over at once, like a cabinet or a filter, so it plays as it was recorded. "
               "It is fully wet unless the mix is locked, since it would comb.";
    case tooLargeToKeep:
        return "The recording is too large to keep in a preset, so its model plays instead.";

    case roomChannelChosen:
        return audience == Audience::window || finding.names.empty() ||
                       finding.names.front().empty()
                   ? "Used {channels}, where the most of the room is heard."
                   : "Used {channels}, where the most of the room is heard. --channel chooses "
                     "another.";
    case closestChannelChosen:
        return "Took the dry sound from {channels}, where the least of the room is heard.";
    case channelGiven:
        return "Used {channels}.";
    case matchedBlindly:
        return "Matched from {0:.1} s of sound. The decay time at 1 kHz lies between {1:#2} and "
               "{2:#2} s, with {3:%} confidence.";
    case bandsContinued:
        return "The recording has too little sound at {bands}. The room was continued there from "
               "the other bands.";
    case lowConfidence:
        return "Confidence is low: decay times may be off by {0:%} or more. Sound that stops "
               "sharply and leaves pauses, such as speech or drums, shows a room better than held "
               "notes do.";
    case tailsTreated:
        return "An expander, a gate or noise reduction seems to have cut the room's tails. The "
               "match "
               "allows for that, but the untreated recording would give a closer one.";
    case nearlyDry:
        return "The recording is nearly dry, so the decay that was found may be the sound's own.";
    case roomChanges:
        return "Parts of the recording seem to be from different rooms, and this is their average. "
               "Match one part at a time.";
    case noRoomHeard:
        return "The recording is too dry to show a room, so this has only its tone and its "
               "background.";
    case pairRecovered:
        return number(1) < 0 ? "Recovered from {0:.1} s of the pair. The recording is {1:.3} s "
                               "ahead of the dry take."
                             : "Recovered from {0:.1} s of the pair. The recording is {1:.3} s "
                               "behind the dry take.";
    case clockCorrected:
        return number(0) > 0 ? "Its clock is {0:#3} ppm faster, which was corrected."
                             : "Its clock is {0:#3} ppm slower, which was corrected.";
    case pairBandLimited:
        return "The pair shows the room from {0:b} to {1:b}. Beyond that it was continued.";
    case pairUncertain:
        return "The dry take explains only {0:%} of the recording, so the room is uncertain. The "
               "rest is noise, other sound, compression or movement.";

    case pairTooShort:
        return "The pair says too little: a take is shorter than a second. This is the blind "
               "estimate instead.";
    case pairNotAligned:
        return "The pair says too little: the dry take was not found in the recording. This is the "
               "blind estimate instead.";
    case pairBarelyOverlaps:
        return "The pair says too little: the two takes have less than a second in common. This is "
               "the blind estimate instead.";
    case pairUnexplained:
        return "The pair says too little: the dry take explains only {0:%} of the recording. This "
               "is the blind estimate instead.";
    case pairTimeVarying:
        return "The pair says too little: the reverberation does not follow from the dry take, as "
               "when a reverb is modulated "
               "or the source moves. This is the blind estimate instead.";
    case pairDoesNotDecay:
        return "The pair says too little: what lies between the takes does not decay like a room. "
               "This is the blind estimate instead.";
    case pairTooNarrow:
        return "The pair says too little: the dry take shows the decay in less than an octave. "
               "This is the blind estimate instead.";

    case tailShortened:
        return "The tail was shortened to {0:s}, which is the longest that can play with these "
               "channels at this sample rate.";

    case sweepCoverage:
        return "The sweep covers {0} to {1} Hz, and the response stands {2} dB above the noise.";
    case sweepConverted:
        return "The sweep was converted from {0} Hz to the recording's {1} Hz.";
    case sweepsAveraged:
        return number(0) == number(1) ? "The recording holds {0} sweeps, which were averaged."
                                      : "The recording holds {0} sweeps. Incomplete ones were left "
                                        "out, which leaves {1}.";
    case twoPositions:
        return "The recording holds {0} sweeps from two loudspeaker positions. The first was taken "
               "as left and the second as right.";
    case positionsLeftOut:
        return "The recording holds {0} sweeps from {1} positions, and only the first position was "
               "used. Give each a recording of its own.";
    case sweepRateWrong:
        return "The sweep was played at a sample rate of {1} Hz instead of its own {0} Hz. That "
               "was allowed for.";
    case recordingRateWrong:
        return "The recording's sample rate is given as {0} Hz, but the sweep in it fits {1} Hz, "
               "so it was read at that rate. If it was the player that ran at the wrong rate, the "
               "response is off in pitch and time by the same ratio.";
    case bandsArriveApart:
        return "Low and high frequencies arrive {0:m} apart. Check that this sweep was played, and "
               "that the recording's sample rate is really {1} Hz.";
    case lowsMissing:
        return "The recording starts after the sweep does, so frequencies below {0} Hz are "
               "missing. Start the recorder first.";
    case highsMissing:
        return "The recording starts after the sweep does, so frequencies above {0} Hz are "
               "missing. Start the recorder first.";
    case channelMissedSweep:
        return "Channel {0} did not pick up the sweep. Check its microphone and cable.";
    case clipped:
        return "The recording is clipped. Turn the microphone's gain down and measure again.";
    case distorted:
        return "Distortion is only {0} dB under the response. Its harmonics were cut away, but the "
               "loudspeaker would do better at a lower level.";
    case stopsInSweep:
        return "The recording stops before the sweep does, so the highest frequencies are missing. "
               "Record for longer.";
    case stopsInTail:
        return "The recording stops before the room has died away, so the tail is cut short. "
               "Record for longer after the sweep.";
    case captureRangeLow:
        return "The range above the noise is only {0} dB, and decay times need {1}. Play louder, "
               "use a longer sweep or wait for quiet.";
    case fallingSweep:
        return "The sweep falls, which puts any distortion into the tail. A rising sweep keeps it "
               "out.";
    }
    return {};
}
} // namespace tailfit
