#pragma once

#include "Dsp/FilterBank.h"
#include "Model/RoomModel.h"

#include <optional>

namespace tailfit
{
/** Removes the chance error of an array's coherence and balance, in each third of an octave and
   each span of time. Unlike CoherenceMixer, it makes only small changes, which keep the way that
   coherence varies inside a band, and it needs no eigendecomposition. */
class ArrayCoherence
{
public:
    /** The room must outlive this. */
    ArrayCoherence(const RoomModel& room, const PaddedFft& fft);

    /** Adds one step of one band's correction between two times. Returns the end of the bins that
        it changed, or 0. A band is left alone if its tail has fewer independent samples than the
        least given for each independent channel. */
    size_t addCorrection(size_t band, std::span<const Spectrum> spectra,
                         std::span<Spectrum> corrections, double fromSeconds, double untilSeconds,
                         double leastSamplesPerChannel = 0);

private:
    struct Span
    {
        double startSeconds, endSeconds;

        /** About how much of the energy from its start on lies in the span. */
        double share;
        std::span<const std::complex<float>> pairs;

        /** Each channel's share of the energy. */
        std::vector<double> channelShares;
    };

    struct Band
    {
        BandFilter filter;
        std::vector<Span> spans;
        double samplesPerChannel;
    };

    static std::vector<Span> spansOf(const RoomModel& room, size_t band);

    /** Replaces the subbands in a span by their correction, unless they need none. */
    bool findCorrection(const Span& span, double startSeconds, double endSeconds);

    std::vector<std::optional<Band>> bands;
    std::vector<Subband> subbands;
};
} // namespace tailfit
