#include "Synthesis/ArrayDraw.h"

#include "Space/Channels.h"
#include "Synthesis/PlaneWaveNoise.h"
#include "Synthesis/WholeDraw.h"

namespace tailfit
{
namespace
{
/** The head is drawn in the field of this time. Conditioning follows the field from there. */
constexpr double headFieldSeconds = 0.1;

/** The direct sound's filter rings for no longer than this. */
constexpr double directRingSeconds = 0.05;

/** Returns the diffuse model with the reflections of the tail, moved by the given time. */
RoomModel withTailReflections(const ArrayRoom& room, double offsetSeconds)
{
    auto model = room.diffuse;
    const auto& reflections = room.centre.channels.front().reflections;
    for (size_t sensor = 0; sensor < model.channels.size(); ++sensor)
        for (size_t i = 1; i < reflections.size(); ++i)
            if (isInTail(reflections[i]))
            {
                auto& heard = model.channels[sensor].reflections.emplace_back(reflections[i]);
                heard.seconds = room.arrivals[sensor][i].seconds + offsetSeconds;
                scaleGain(heard, room.arrivals[sensor][i].gain);
            }
    return model;
}

/** Fitted bands include the earlier reflections too, which an array gets separately. */
void leaveOutReflections(SynthesisContext& context, const RoomModel& centre,
                         const ArrivalRenderer& renderer)
{
    const auto& omni = centre.channels.front();
    if (std::ranges::all_of(omni.reflections, &Reflection::added))
        return;

    std::vector<float> samples(toSamples(context.headSeconds, context.sampleRate));
    for (const auto& reflection : omni.reflections)
        if (!reflection.added && !isInTail(reflection))
            renderer.add(reflection, samples);

    const auto spectrum = context.head.fft.transform(samples);
    Subband subband;
    for (size_t b = 0; b < context.bands.size(); ++b)
    {
        const auto& filter = context.head.bands[b];
        const BandTarget whole(omni.bands[b], omni.echoes, centre.early, filter, 0,
                               context.seconds);
        filter.analyse(spectrum, subband);
        const auto shares = whole.sharesLeftBy(subband.energies(whole.cellEdges()));
        for (auto& target : context.bands[b].channels)
            target.scaleCells(shares);
    }
}

Signal drawDiffuse(const ArrayRoom& room, double offsetSeconds, const ArrivalRenderer& renderer,
                   const DrawOptions& options, const Progress& progress)
{
    const auto diffuse = withTailReflections(room, offsetSeconds);
    const auto seconds = std::min(std::max(responseSeconds(room.centre), responseSeconds(diffuse)),
                                  options.longestSeconds);
    PlaneWaveNoise waves(room);
    waves.moveTo(headFieldSeconds);

    const EarlySamples none;
    SynthesisContext context(diffuse, none, diffuse.sampleRate, seconds, &waves);
    leaveOutReflections(context, room.centre, renderer);
    return drawWholeBands(context, renderer,
                          {options.seed, diffuse.sampleRate, options.conditioned}, progress);
}

/** Moves the diffuse sound by whole samples, and silences it before a sensor's onset. */
void alignDiffuse(std::vector<float>& samples, double shiftSeconds, double delaySeconds,
                  double rate)
{
    samples.insert(samples.begin(), toSamples(shiftSeconds, rate), 0.0f);
    const auto numDropped = std::min(toSamples(-shiftSeconds, rate), samples.size());
    std::shift_left(samples.begin(), samples.end(), static_cast<ptrdiff_t>(numDropped));
    std::ranges::fill(std::span(samples).last(numDropped), 0.0f);

    const auto start = leadSeconds + delaySeconds, end = start + leadSeconds;
    for (size_t n = 0; n < std::min(toSamples(end, rate), samples.size()); ++n)
        samples[n] *= static_cast<float>(sineRise(static_cast<double>(n) / rate, start, end));
}

void addReflections(ArrayDraw& drawn, const ArrayRoom& room, const ArrivalRenderer& renderer,
                    double shiftSeconds)
{
    const auto& omni = room.centre.channels.front();
    for (size_t i = 0; i < omni.reflections.size(); ++i)
    {
        auto reflection = omni.reflections[i];
        if (i > 0 && isInTail(reflection))
            continue;

        const auto filter = renderer.filterOf(reflection);
        auto& signal = i == 0 ? drawn.direct : drawn.reverberant;
        for (size_t sensor = 0; sensor < room.arrivals.size(); ++sensor)
        {
            const auto [seconds, gain] = room.arrivals[sensor][i];
            reflection.seconds = seconds + shiftSeconds;
            renderer.add(reflection, filter, gain, signal.channels[sensor]);
        }
    }
}

void convertArrayRate(Signal& signal, double sampleRate)
{
    const auto seconds = signal.seconds();
    const PaddedFft fft(signal.sampleRate, -leadSeconds, seconds);
    for (auto& samples : signal.channels)
        samples = fft.samples(fft.transform(samples), sampleRate, toSamples(seconds, sampleRate));
    signal.sampleRate = sampleRate;
}
} // namespace

ArrayDraw drawArray(const ArrayRoom& room, const DrawOptions& options, const Progress& progress)
{
    const auto rate = room.diffuse.sampleRate;
    const ArrivalRenderer renderer(rate);
    const auto [earliest, latest] = std::ranges::minmax(room.onsetSeconds);
    const auto& reflections = room.centre.channels.front().reflections;
    const auto lastDirect =
        latest - earliest + (reflections.empty() ? 0 : reflections.front().seconds);

    const auto shiftSeconds = std::round(-earliest * rate) / rate;
    const auto numDirect = toSamples(lastDirect + directRingSeconds, rate);
    ArrayDraw drawn{Signal::silence(rate, room.array.size(), numDirect),
                    drawDiffuse(room, -earliest - shiftSeconds, renderer, options, progress),
                    {}};
    for (size_t sensor = 0; sensor < room.array.size(); ++sensor)
    {
        auto& samples = drawn.reverberant.channels[sensor];
        drawn.delaysSeconds.push_back(room.onsetSeconds[sensor] - earliest);
        fadeOutEnd(samples);
        alignDiffuse(samples, shiftSeconds, drawn.delaysSeconds.back(), rate);
        samples.resize(std::max(samples.size(), numDirect));
    }
    addReflections(drawn, room, renderer, -earliest);

    if (options.sampleRate != rate)
        for (auto* signal : {&drawn.direct, &drawn.reverberant})
            convertArrayRate(*signal, options.sampleRate);
    return drawn;
}
} // namespace tailfit
