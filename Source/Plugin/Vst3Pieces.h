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

/** One of VST3's AudioBusBuffers, from a later sample on. */
template <typename Bus>
class Vst3BusPiece
{
public:
    Bus from(const Bus& whole, int start)
    {
        auto bus = whole;
        if (whole.channelBuffers32 == nullptr)
            return bus;

        bus.numChannels = std::min(whole.numChannels, static_cast<int>(channels.size()));
        bus.channelBuffers32 = channels.data();
        for (int c = 0; c < bus.numChannels; ++c)
            if (auto* samples = whole.channelBuffers32[c])
                channels[static_cast<size_t>(c)] = samples + start;
        return bus;
    }

private:
    std::array<float*, 64> channels{};
};

/** Real-time. Passes VST3's ProcessData on in pieces of at most mostSamples, since hosts do send
    larger blocks than they prepared for. Tailfit has one output, an input and a sidechain. */
template <typename ProcessData, typename Process>
void processInPieces(ProcessData& data, int mostSamples, Process process)
{
    if (data.numSamples <= mostSamples)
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
    for (int start = 0; start < data.numSamples; start += piece.numSamples)
    {
        for (size_t b = 0; b < static_cast<size_t>(piece.numInputs); ++b)
            inputs[b] = channels[b].from(data.inputs[b], start);
        if (piece.numOutputs > 0)
            output = channels.back().from(*data.outputs, start);
        piece.numSamples = std::min(mostSamples, data.numSamples - start);
        process(piece);
    }
}
} // namespace tailfit
