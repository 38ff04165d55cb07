#pragma once

// cmake/JuceMends.cmake compiles this into JUCE's wrappers.

namespace juce
{
class AudioProcessor;
}

namespace tailfit
{
/** Tells a Processor that the host's state was lost on its way there, so that it saves no other in
    its place. */
void noteLostState(juce::AudioProcessor& processor) noexcept;
} // namespace tailfit
