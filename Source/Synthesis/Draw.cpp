#include "Synthesis/Draw.h"

#include "Dsp/Maths.h"
#include "Synthesis/Conditioning.h"
#include "Synthesis/WholeDraw.h"

namespace tailfit
{
namespace
{
/** The final fade-out lasts for the length of the response divided by this. A longer fade bends
    more of the decay, and a shorter one ends more abruptly. */
constexpr size_t endFadeDivisor = 32;

/** The lowest bands ring for longer than a short room, and cutting them off would thump. What lies
    below this range therefore fades out slowly, over this time or this share of the response. */
constexpr double subBassFullHz = 22, subBassEndHz = 45;
constexpr double subBassFadeSeconds = 0.25, subBassFadeShare = 0.75;

/** The head fades out over this time at its end, where it holds only the ringing of filters. */
constexpr double headFadeSeconds = 0.03;

void fadeOutSubBass(Spectrum& spectrum, const PaddedFft& fft, double seconds)
{
    // PaddedFft::fadeIn() needs room for the bins that the fade adds.
    const auto numUsedBins = toSamples(fft.seconds(), subBassEndHz) + 1;
    Spectrum late(std::min(3 * numUsedBins, spectrum.size()));
    for (size_t k = 0; k < numUsedBins; ++k)
    {
        const auto hz = static_cast<double>(k) / fft.seconds();
        late[k] =
            static_cast<float>(1 - square(sineRise(hz, subBassFullHz, subBassEndHz))) * spectrum[k];
    }

    const auto fadeSeconds = std::min(subBassFadeSeconds, subBassFadeShare * seconds);
    const auto count = fft.fadeIn(late, numUsedBins, seconds - fadeSeconds, seconds);
    for (size_t k = 0; k < count; ++k)
        spectrum[k] -= late[k];
}

void fadeOutLast(std::span<float> samples, size_t count)
{
    for (size_t n = 0; n < count; ++n)
        samples[samples.size() - 1 - n] *= static_cast<float>(n) / static_cast<float>(count);
}

/** Turns one channel's spectra into samples at the output rate. */
std::vector<float> samplesOf(DrawnSpectra& drawn, size_t c, const SynthesisContext& context,
                             double rate)
{
    auto& whole = context.join ? drawn.tails[c] : drawn.heads[c];
    const auto& wholeFft = context.join ? *drawn.tailFft : context.head.fft;
    if (const auto& bands = context.room.channels[c].bands;
        !bands.empty() && bands.front().startSeconds > 0)
        fadeOutSubBass(whole, wholeFft, context.seconds);
    auto samples = wholeFft.samples(std::move(whole), rate, toSamples(context.seconds, rate));
    if (!context.join)
        return samples;

    auto head = context.head.fft.samples(std::move(drawn.heads[c]), rate,
                                         toSamples(context.headSeconds, rate));
    fadeOutLast(head, toSamples(headFadeSeconds, rate));
    for (size_t n = 0; n < head.size(); ++n)
        samples[n] += head[n];
    return samples;
}

/** Adds the reflections that are not part of the bands. They are rendered at the working rate. */
void addExtraReflections(std::span<float> samples, double outputRate, const ChannelModel& channel,
                         const ArrivalRenderer& renderer, double rate)
{
    const auto render = [&](std::span<float> response)
    {
        for (const auto& reflection : channel.reflections)
            if (reflection.added)
                renderer.add(reflection, response);
    };
    if (rate == outputRate)
        return render(samples);
    if (std::ranges::none_of(channel.reflections, &Reflection::added))
        return;

    const auto seconds = static_cast<double>(samples.size()) / outputRate;
    std::vector<float> added(toSamples(seconds, rate));
    render(added);
    const PaddedFft fft(rate, -leadSeconds, seconds);
    added = fft.samples(fft.transform(added), outputRate, samples.size());
    for (size_t n = 0; n < samples.size(); ++n)
        samples[n] += added[n];
}

bool hasOnlyAddedReflections(const ChannelModel& channel)
{
    const auto isSilent = [](const BandDecay& band)
    { return band.slopes.empty() && band.onsetEnergy == 0; };
    return channel.modes.empty() && std::ranges::all_of(channel.bands, isSilent) &&
           std::ranges::all_of(channel.reflections, &Reflection::added);
}

/** Draws all but the added reflections. */
Signal drawBands(const RoomModel& room, const EarlySamples& early, const DrawOptions& options,
                 const ArrivalRenderer& renderer, const Progress& progress)
{
    const auto rate = options.sampleRate;
    const auto seconds = std::min(responseSeconds(room), options.longestSeconds);
    if (early.empty() && std::ranges::all_of(room.channels, hasOnlyAddedReflections))
        return Signal::silence(rate, room.channels.size(), toSamples(seconds, rate));

    const SynthesisContext context(room, early, rate, seconds);
    return drawWholeBands(context, renderer, options, progress);
}

Response drawAfter(const EarlySamples& early, const RoomModel& room, const DrawOptions& options,
                   const Progress& progress)
{
    if (room.channels.empty())
        throw Error("the room has no channels");

    const auto outputRate = options.sampleRate > 0 ? options.sampleRate : room.sampleRate;
    const auto rate = workingRate(room.sampleRate, outputRate);
    const ArrivalRenderer renderer(rate);
    auto signal = drawBands(room, early,
                            {options.seed, outputRate, options.conditioned, options.longestSeconds},
                            renderer, progress);
    for (size_t c = 0; c < room.channels.size(); ++c)
    {
        auto& samples = signal.channels[c];
        addExtraReflections(samples, outputRate, room.channels[c], renderer, rate);
        fadeOutEnd(samples);
    }
    return {std::move(signal), room.layout};
}
} // namespace

Signal drawWholeBands(const SynthesisContext& context, const ArrivalRenderer& renderer,
                      const DrawOptions& options, const Progress& progress)
{
    auto drawn = drawUnconditioned(context, renderer, options.seed, progress.part(0, 0.4));
    if (options.conditioned)
        condition(drawn, context, progress.part(0.4, 1));

    Signal signal{options.sampleRate, {}};
    for (size_t c = 0; c < context.room.channels.size(); ++c)
        signal.channels.push_back(samplesOf(drawn, c, context, options.sampleRate));
    return signal;
}

void fadeOutEnd(std::span<float> samples)
{
    fadeOutLast(samples, samples.size() / endFadeDivisor);
}

Response draw(const RoomModel& room, const DrawOptions& options, const Progress& progress)
{
    return drawAfter({}, room, options, progress);
}

Response draw(const Modelled& room, const DrawOptions& options, const Progress& progress)
{
    return drawAfter(room.early, room.model, options, progress);
}
} // namespace tailfit
