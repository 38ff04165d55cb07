#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <type_traits>

// cmake/JuceMends.cmake compiles this into JUCE's VST3 wrapper.

namespace tailfit
{
/** The size of the wrapper's buffer. Some hosts prepare for blocks of no samples. */
inline int vst3PieceSamples(int preparedSamples)
{
    return std::max(preparedSamples, 64);
}

/** One of VST3's AudioBusBuffers, from a later sample on and without surplus channels. */
template <typename Bus>
class Vst3BusPiece
{
public:
    Bus from(const Bus& whole, int start, size_t agreedChannels)
    {
        auto bus = whole;
        if (whole.channelBuffers32 == nullptr)
            return bus;

        bus.numChannels = std::min(whole.numChannels,
                                   static_cast<int>(std::min(agreedChannels, channels.size())));
        bus.channelBuffers32 = channels.data();
        for (int c = 0; c < bus.numChannels; ++c)
            if (auto* samples = whole.channelBuffers32[c])
                channels[static_cast<size_t>(c)] = samples + start;
        return bus;
    }

    void copyLeftToRight() { channels[1] = channels[0]; }

private:
    std::array<float*, 64> channels{};
};

/** Real-time. Passes VST3's ProcessData on in pieces of at most mostSamples, since hosts do send
    larger blocks than they prepared for. Tailfit has one output, an input and a sidechain.

    Each bus is cut to the width that the wrapper's mapper holds. On a mono track, Ardour 7 asks for
    a mono output and then passes two channels, which JUCE would answer with silence. It may also
    call the input stereo and leave its right side silent, which would cost the track 6 dB. */
template <typename ProcessData, typename Mapper, typename Process>
void processInPieces(ProcessData& data, const Mapper& mapper, int mostSamples, Process process)
{
    if (data.numSamples <= 0)
        return process(data);

    using Bus = std::remove_pointer_t<decltype(data.inputs)>;
    auto piece = data;
    std::array<Vst3BusPiece<Bus>, 3> channels;
    std::array<Bus, 2> inputs{};
    Bus output{};
    piece.inputs = inputs.data();
    piece.outputs = &output;
    piece.numInputs = data.inputs != nullptr ? std::clamp<int>(data.numInputs, 0, 2) : 0;
    piece.numOutputs = data.outputs != nullptr && data.numOutputs > 0 ? 1 : 0;
    const auto isMonoTrack = piece.numOutputs > 0 && data.outputs->numChannels > 1 &&
                             mapper.getOutputMap()[0].size() == 1;
    for (int start = 0; start < data.numSamples; start += piece.numSamples)
    {
        for (size_t b = 0; b < static_cast<size_t>(piece.numInputs); ++b)
            inputs[b] = channels[b].from(data.inputs[b], start, mapper.getInputMap()[b].size());
        if (isMonoTrack)
            channels.front().copyLeftToRight();
        if (piece.numOutputs > 0)
            output = channels.back().from(*data.outputs, start, mapper.getOutputMap()[0].size());
        piece.numSamples = std::min(mostSamples, data.numSamples - start);
        process(piece);
    }
}
} // namespace tailfit
