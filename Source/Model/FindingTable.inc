// The table of findings. A row is TAILFIT_FINDING(enumerator, id, severity), and its comment lists
// the finding's numbers, and after a semicolon its names. Channels count from 1. Presets store the
// id, so a released row keeps its id and the meaning of its numbers.

// A sentence from a preset that stores no codes.
TAILFIT_FINDING(storedNote, "note", note) // ; the sentence
TAILFIT_FINDING(storedWarning, "warning", warning) // ; the sentence

// Reading a file.
TAILFIT_FINDING(headerRepaired, "header_repaired", note) // ; file
TAILFIT_FINDING(fileCut, "file_cut", warning) // seconds held, seconds stated or 0; file
TAILFIT_FINDING(linksLeftOut, "links_left_out", warning) // seconds read, seconds in all; file
TAILFIT_FINDING(measurementChosen, "measurement_chosen", note) // number, count, azimuth in degrees
TAILFIT_FINDING(partnersJoined, "partners_joined", note) // ; layout, files
TAILFIT_FINDING(partnersJoinedWithoutLfe, "partners_joined_without_lfe", note) // ; layout, files
TAILFIT_FINDING(partnersNotJoined, "partners_not_joined", note) // ; the reader's error, files
TAILFIT_FINDING(layoutFromMetadata, "layout_from_metadata", note) // ; layout, and likewise below
TAILFIT_FINDING(layoutFromMask, "layout_from_mask", note)
TAILFIT_FINDING(layoutFromName, "layout_from_name", note)
TAILFIT_FINDING(layoutFromNameAndLevels, "layout_from_name_and_levels", note)
TAILFIT_FINDING(layoutFromLabelAndDirect, "layout_from_label_and_direct", note)
TAILFIT_FINDING(layoutFromDirectAndLevels, "layout_from_direct_and_levels", note)
TAILFIT_FINDING(layoutFromLevels, "layout_from_levels", note)
TAILFIT_FINDING(layoutFromLfe, "layout_from_lfe", note)
TAILFIT_FINDING(layoutNotBFormat, "layout_not_b_format", note)
TAILFIT_FINDING(layoutUnknown, "layout_unknown", note)
TAILFIT_FINDING(layoutFromTrackNames, "layout_from_track_names", note)
TAILFIT_FINDING(layoutFromCount, "layout_from_count", note)
TAILFIT_FINDING(layoutAmbiguous, "layout_ambiguous", warning) // ; the likeliest layout, the others
TAILFIT_FINDING(layoutConverted, "layout_converted", note) // ; the new layout
TAILFIT_FINDING(capsulesNotCorrected, "capsules_not_corrected", note)

// Finding the take.
TAILFIT_FINDING(loopbackDropped, "loopback_dropped", note) // channel
TAILFIT_FINDING(dcRemoved, "dc_removed", note)
TAILFIT_FINDING(bestClapTaken, "best_clap_taken", note) // start, end, number of claps
TAILFIT_FINDING(cutBefore, "cut_before", note) // start, end
TAILFIT_FINDING(cutAfter, "cut_after", note) // start, end
TAILFIT_FINDING(cutAround, "cut_around", note) // start, end
TAILFIT_FINDING(gainControlUndone, "gain_control_undone", note) // decibels
TAILFIT_FINDING(gainControlSuspected, "gain_control_suspected", note)
TAILFIT_FINDING(mayBeRecording, "may_be_recording", warning)
TAILFIT_FINDING(notADecay, "not_a_decay", warning) // ; shape

// Fitting.
TAILFIT_FINDING(silentChannel, "silent_channel", note) // channel
TAILFIT_FINDING(humRemoved, "hum_removed", note) // hertz
TAILFIT_FINDING(endsEarly, "ends_early", note) // seconds
TAILFIT_FINDING(fadesEarly, "fades_early", note) // seconds
TAILFIT_FINDING(fadeSuspected, "fade_suspected", warning)
TAILFIT_FINDING(runsOutOfBitsEarly, "runs_out_of_bits_early", note) // seconds
TAILFIT_FINDING(onlyNoiseBelow, "only_noise_below", note) // hertz
TAILFIT_FINDING(onlyNoiseAbove, "only_noise_above", note) // hertz
TAILFIT_FINDING(rangeLimitedByNoise, "range_limited_by_noise", warning) // decibels, and likewise below
TAILFIT_FINDING(rangeLimitedByEnd, "range_limited_by_end", warning)
TAILFIT_FINDING(rangeLimitedByFade, "range_limited_by_fade", warning)
TAILFIT_FINDING(rangeLimitedByBits, "range_limited_by_bits", warning)
TAILFIT_FINDING(exactSkippedBands, "exact_skipped_bands", note) // bands skipped, all bands
TAILFIT_FINDING(exactReadStart, "exact_read_start", note) // samples
TAILFIT_FINDING(exactUnsettled, "exact_unsettled", warning)

// Comparing a draw with the measurement. A fault has the hertz and seconds of the worst of its
// kind, and the number of that kind.
TAILFIT_FINDING(lostResonance, "lost_resonance", warning)
TAILFIT_FINDING(addedResonance, "added_resonance", warning)
TAILFIT_FINDING(lostEcho, "lost_echo", warning)
TAILFIT_FINDING(addedEcho, "added_echo", warning)
TAILFIT_FINDING(bandDropsOut, "band_drops_out", warning)
TAILFIT_FINDING(bandRingsOn, "band_rings_on", warning)
TAILFIT_FINDING(implausibleLength, "implausible_length", warning)
TAILFIT_FINDING(rumbleLeftOut, "rumble_left_out", warning) // hertz of the highest octave
TAILFIT_FINDING(poorFidelity, "poor_match", warning) // score
TAILFIT_FINDING(tooShortToCompare, "too_short_to_compare", note) // seconds
TAILFIT_FINDING(tooShortForRoom, "too_short_for_room", warning)

// Choosing what to keep. A shape is one of responseShapeNames.
TAILFIT_FINDING(preDelayKept, "pre_delay_kept", note) // seconds
TAILFIT_FINDING(leadCut, "lead_cut", note) // seconds
TAILFIT_FINDING(modelledAsFilter, "modelled_as_filter", note)
TAILFIT_FINDING(modelledAgainstShape, "modelled_against_shape", warning) // ; shape
TAILFIT_FINDING(extendedOnRequest, "extended_on_request", note)
TAILFIT_FINDING(extendedForShape, "extended_for_shape", note)
TAILFIT_FINDING(extendedForFidelity, "extended_for_match", note) // the model's score
TAILFIT_FINDING(sampled, "sampled", note) // ; shape
TAILFIT_FINDING(sampledAsFilter, "sampled_as_filter", note)
TAILFIT_FINDING(tooLargeToKeep, "too_large_to_keep", warning)

// Matching a recording.
// A choice has a channel, the second of a pair or 0, and all channels; file or "", channels' names.
TAILFIT_FINDING(roomChannelChosen, "room_channel_chosen", note)
TAILFIT_FINDING(closestChannelChosen, "closest_channel_chosen", note)
TAILFIT_FINDING(channelGiven, "channel_given", note)
TAILFIT_FINDING(matchedBlindly, "matched_blindly", note) // seconds, low and high T30, probability
TAILFIT_FINDING(bandsContinued, "bands_continued", note) // hertz of each band
TAILFIT_FINDING(lowConfidence, "low_confidence", warning) // relative error of T30
TAILFIT_FINDING(tailsTreated, "tails_treated", warning)
TAILFIT_FINDING(nearlyDry, "nearly_dry", warning)
TAILFIT_FINDING(roomChanges, "room_changes", warning)
TAILFIT_FINDING(noRoomHeard, "no_room_heard", warning)
TAILFIT_FINDING(pairRecovered, "pair_recovered", note) // seconds, seconds behind the dry take
TAILFIT_FINDING(clockCorrected, "clock_corrected", note) // parts per million faster
TAILFIT_FINDING(pairBandLimited, "pair_band_limited", note) // low and high hertz
TAILFIT_FINDING(pairUncertain, "pair_uncertain", warning) // share explained

// Why a pair of takes gave way to the blind estimate.
TAILFIT_FINDING(pairTooShort, "pair_too_short", warning)
TAILFIT_FINDING(pairNotAligned, "pair_not_aligned", warning)
TAILFIT_FINDING(pairBarelyOverlaps, "pair_barely_overlaps", warning)
TAILFIT_FINDING(pairUnexplained, "pair_unexplained", warning) // share explained
TAILFIT_FINDING(pairTimeVarying, "pair_time_varying", warning)
TAILFIT_FINDING(pairDoesNotDecay, "pair_does_not_decay", warning)
TAILFIT_FINDING(pairTooNarrow, "pair_too_narrow", warning)

// Playing.
TAILFIT_FINDING(tailShortened, "tail_shortened", warning) // seconds

// Deconvolving a sweep.
TAILFIT_FINDING(sweepCoverage, "sweep_coverage", note) // low and high hertz, decibels of range
TAILFIT_FINDING(sweepConverted, "sweep_converted", note) // the sweep's rate, the recording's
TAILFIT_FINDING(sweepsAveraged, "sweeps_averaged", note) // found, used
TAILFIT_FINDING(twoPositions, "two_positions", note) // sweeps
TAILFIT_FINDING(positionsLeftOut, "positions_left_out", warning) // sweeps, positions
TAILFIT_FINDING(sweepRateWrong, "sweep_rate_wrong", warning) // stated rate, true rate
TAILFIT_FINDING(recordingRateWrong, "recording_rate_wrong", warning) // stated rate, true rate
TAILFIT_FINDING(bandsArriveApart, "bands_arrive_apart", warning) // seconds, stated rate
TAILFIT_FINDING(lowsMissing, "lows_missing", warning) // hertz
TAILFIT_FINDING(highsMissing, "highs_missing", warning) // hertz
TAILFIT_FINDING(channelMissedSweep, "channel_missed_sweep", warning) // channel
TAILFIT_FINDING(clipped, "clipped", warning)
TAILFIT_FINDING(distorted, "distorted", warning) // decibels under the response
TAILFIT_FINDING(stopsInSweep, "stops_in_sweep", warning)
TAILFIT_FINDING(stopsInTail, "stops_in_tail", warning)
TAILFIT_FINDING(captureRangeLow, "capture_range_low", warning) // decibels, decibels needed
TAILFIT_FINDING(fallingSweep, "falling_sweep", warning)
