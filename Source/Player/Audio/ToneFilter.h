#pragma once

#include "Playback/ToneSections.h"
#include "Player/Audio/AudioBlock.h"

#include <vector>

namespace tailfit
{
/** The equaliser, the cuts and the tilt, as recursive filters on the wet signal. The response holds
    the little by which they differ from their analogue shapes: see ToneStage.

    A change is a crossfade to a retuned copy of the filter, and a fade in progress finishes before
    the next one starts. Every function but the constructor is real-time. */
class ToneFilter
{
public:
    ToneFilter(double sampleRate, size_t channelCount);

    void set(const Controls& controls);

    /** Clears the filters, and jumps to the values that were set. */
    void reset();

    void process(const AudioBlock& wet, size_t count);

private:
    /** Channels are filtered two at a time, in the lanes of one vector. */
    using Pair = std::array<double, 2>;
    using Frames = std::array<Pair, tickSamples>;
    static constexpr size_t numPlaces = std::tuple_size_v<DigitalSections>;

    struct Section
    {
        size_t place;

        /** Takes the input and the two states to the output and the next states. */
        std::array<std::array<double, 3>, 3> matrix;
    };

    struct Cascade
    {
        std::array<Section, numPlaces> sections{};
        size_t numSections = 0;

        /** By pair of channels, and then by place. */
        std::vector<std::array<std::array<Pair, 2>, numPlaces>> states;

        void tune(const DigitalSections& design);
        void process(size_t pair, std::span<Pair> frames);

        template <size_t count>
        void processSections(size_t pair, size_t first, std::span<Pair> frames);
    };

    void startFade();
    void processPair(const AudioBlock& wet, size_t pair, size_t start, size_t count);

    double rate;
    size_t numChannels;
    Controls wanted, tuned;
    bool isChanged = false;
    Cascade present, earlier;
    size_t fadeLength = 0, fadePosition = 0;
};
} // namespace tailfit
