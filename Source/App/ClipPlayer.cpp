#include "App/ClipPlayer.h"

#include <utility>

namespace tailfit::app
{
namespace
{
/** A stopped clip fades out over 256 samples, to avoid a click. */
constexpr float stopFadeStep = 1.0f / 256;
} // namespace

void ClipPlayer::play(std::shared_ptr<Clip> clip)
{
    requests.push_back({std::move(clip), requests.empty() ? 1 : requests.back().serial + 1});
    newest = &requests.back();
    while (requests.front().serial < playingSerial)
        requests.pop_front();
}

void ClipPlayer::abort()
{
    playing = nullptr;
    if (const auto* request = newest.load())
    {
        if (request->clip != nullptr)
            request->clip->hasFinished = true;
        playingSerial = request->serial;
    }
}

void ClipPlayer::process(const float* const* inputs, size_t numInputs, float* const* stereo,
                         size_t numSamples)
{
    const auto* request = newest.load();
    auto isStopping = request != nullptr && request->serial != playingSerial;
    if (isStopping && (playing == nullptr || gain <= 0))
    {
        playing = request->clip.get();
        playingSerial = request->serial;
        isStopping = false;
        gain = 1;
    }
    if (playing == nullptr)
        return;

    const auto& sound = playing->sound;
    auto& recorded = playing->recording.channels;
    auto position = playing->position.load();
    for (size_t n = 0; n < numSamples && position < sound.numSamples(); ++n)
    {
        gain = isStopping && gain > 0 ? gain - stopFadeStep : gain;
        stereo[0][n] += gain * sound.channels.front()[position];
        stereo[1][n] += gain * sound.channels.back()[position];
        for (size_t c = 0; c < recorded.size() && playing->firstInput + c < numInputs; ++c)
            recorded[c][position] = inputs[playing->firstInput + c][n];
        if (++position == sound.numSamples() && playing->loops)
            position = 0;
    }
    playing->position = position;
    if (position == sound.numSamples())
        std::exchange(playing, nullptr)->hasFinished = true;
}
} // namespace tailfit::app
