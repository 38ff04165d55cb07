#include "Playback/OnHead.h"

#include "Analysis/Onset.h"
#include "Dsp/Interpolation.h"
#include "Dsp/PaddedFft.h"
#include "Playback/EarCoherence.h"
#include "Playback/EarlyArrivals.h"
#include "Playback/Panning.h"
#include "Playback/PartsMixing.h"
#include "Playback/PlayedModel.h"
#include "Playback/UncorrelatedTwin.h"
#include "Space/Directions.h"

namespace tailfit
{
namespace
{
/** The tail takes over at the mixing time, within these limits. A later one gives more reflections
    a direction, but the late sound of ISO 3382 must be diffuse. */
constexpr double earliestDiffuseSeconds = 0.02, latestDiffuseSeconds = 0.07;

/** In a dry room it does so by the time that the sound has fallen 6 dB. */
constexpr double latestDiffuseShareOfDecay = 0.1;

/** The ears' coherence is held from here, or in a dry room from this share of T60. */
constexpr double lateSoundSeconds = 0.08, latestLateShareOfDecay = 0.35;
constexpr double diffuseFadeSeconds = 0.005;

/** Pan moves the reflections fully until this share of the early part, and the last not at all. */
constexpr double wholeHeadPanShare = 0.35;

/** The second source's turn of phase fades in up to here, so that it does not ring for long. */
constexpr double fullQuadratureHz = 30;

constexpr float roundingNoiseShare = 1e-5f;

/** One place that the room's reverberation is excited from. */
struct HeadSource
{
    /** From the room's own source, positive to the left. */
    double azimuthDegrees = 0;
    double gain = 1;

    /** The right source's reverberation is the left's, turned by 90 degrees in phase. The two then
        add in power at every frequency, wherever a sound is panned. */
    bool isInQuadrature = false;
};

std::vector<HeadSource> sourcesOf(const ResponseRequest& request)
{
    if (playedLayout(request) != Layout::trueStereo)
        return {{}};
    const auto gain = std::sqrt(0.5);
    return {{stereoAzimuthDegrees, gain, false}, {-stereoAzimuthDegrees, gain, true}};
}

class HeadRenderer
{
public:
    HeadRenderer(const ResponseParts& partsToHear, const ResponseRequest& requestToFollow)
        : parts(partsToHear), request(requestToFollow), mono(parts.reverberant.signal),
          head(headOf(request)), filters(head, mono.sampleRate), pose(poseOf(request.controls)),
          sources(sourcesOf(request)),
          panDegrees(-request.controls[Control::pan] * stageHalfAngleDegrees),
          lateSamples(toSamples(headLeadSeconds - parts.onsetSeconds, mono.sampleRate)),
          firstSample(static_cast<ptrdiff_t>(lateSamples) -
                      static_cast<ptrdiff_t>(filters.leadSamples()))
    {
        const auto& input = request.target.surroundInput;
        const auto numChannels = 2 * (sources.size() + (input ? numHeardChannels(*input) : 0));
        ears = {{Signal::silence(mono.sampleRate, numChannels, 0), input ? Layout::discrete
                                                                   : sources.size() == 1
                                                                       ? Layout::stereo
                                                                       : Layout::trueStereo},
                Signal::silence(mono.sampleRate, numChannels, 0),
                parts.mixingSeconds,
                parts.onsetSeconds + static_cast<double>(lateSamples) / mono.sampleRate};
    }

    ResponseParts run() &&
    {
        if (isHeardFromSpeakers(request))
            addFromSpeakers();
        else
        {
            addDirectSound();
            addReverberation();
        }
        cutOffAt(ears.reverberant.signal, request.target.longestSeconds);
        return std::move(ears);
    }

private:
    Signal filterTowards(const Vector3& direction) const
    {
        return filters.towards(pose.seen(turned(direction, panDegrees)));
    }

    void addFromSpeakers()
    {
        const auto isMonoThrough = sources.size() == 1 && mono.numChannels() == 1;
        for (size_t side = 0; side < (isMonoThrough ? 1 : 2); ++side)
        {
            const auto azimuth = side == 0 ? stereoAzimuthDegrees : -stereoAzimuthDegrees;
            const auto filter = filterTowards(directionAt(isMonoThrough ? 0 : azimuth));
            const auto gain = isMonoThrough ? 1 : std::sqrt(0.5);
            const auto from = side % mono.numChannels(), to = 2 * (side % sources.size());
            addFiltered(ears.reverberant.signal, to, mono.channels[from], filter, firstSample,
                        gain);
            addFiltered(ears.direct, to, parts.direct.channels[from], filter, firstSample, gain);
        }
    }

    void addDirectSound()
    {
        const auto& direct = parts.direct.channels.front();
        if (const auto& input = request.target.surroundInput)
        {
            auto channel = 2 * sources.size();
            for (const auto& filter :
                 inputFilters(filters, *input, {pose.turnDegrees - panDegrees, pose.tiltDegrees}))
            {
                addFiltered(ears.direct, channel, direct, filter, firstSample);
                channel += 2;
            }
            return;
        }
        for (size_t s = 0; s < sources.size(); ++s)
            addFiltered(ears.direct, 2 * s, direct,
                        filterTowards(turned(sourceDirection(request), sources[s].azimuthDegrees)),
                        firstSample, sources[s].gain);
    }

    void addReverberation()
    {
        const auto rate = mono.sampleRate;
        const auto t60 = decaySecondsAt(request.room->model(), 1000);
        const auto earlySeconds =
            std::clamp(std::min(parts.mixingSeconds, latestDiffuseShareOfDecay * t60),
                       earliestDiffuseSeconds, latestDiffuseSeconds);
        const auto fadeEnd = parts.onsetSeconds + earlySeconds;
        std::vector<float> tailGains(std::min(toSamples(fadeEnd, rate), mono.numSamples()));
        for (size_t n = 0; n < tailGains.size(); ++n)
            tailGains[n] = static_cast<float>(square(
                sineRise(static_cast<double>(n) / rate, fadeEnd - diffuseFadeSeconds, fadeEnd)));
        const auto arrivals = earlyArrivals(mono, parts.onsetSeconds, tailGains.size(), request);

        const auto lateSeconds =
            std::clamp(latestLateShareOfDecay * t60, earlySeconds, lateSoundSeconds);
        const auto diffuse = diffuseFieldFor(head, mono, parts.onsetSeconds + lateSeconds);
        const PaddedFft fft(rate, 0, mono.seconds());
        std::array field{fft.transform(mono.channels[0]), fft.transform(mono.channels[1])};
        for (size_t s = 0; s < sources.size(); ++s)
        {
            if (sources[s].isInQuadrature)
                turnPhase(field, fft);
            for (size_t ear = 0; ear < 2; ++ear)
            {
                auto tail = fft.samples(tailAtEar(field, fft, diffuse, ear, sources[s].gain), rate,
                                        mono.numSamples());
                for (size_t n = 0; n < tailGains.size(); ++n)
                    tail[n] *= tailGains[n];
                tail.insert(tail.begin(), lateSamples, 0);
                ears.reverberant.signal.channels[2 * s + ear] = std::move(tail);
            }
        }
        for (auto& channel : ears.reverberant.signal.channels)
            channel.resize(lateSamples + mono.numSamples());

        for (size_t s = 0; s < sources.size(); ++s)
        {
            auto early = sources[s].isInQuadrature ? fft.samples(field[0], rate, tailGains.size())
                                                   : mono.channels[0];
            early.resize(tailGains.size());
            for (size_t n = 0; n < early.size(); ++n)
                early[n] *= 1 - tailGains[n];
            for (const auto& arrival : arrivals)
                addArrival(arrival, early, s, earlySeconds);
        }
    }

    /** The twin turns the other way, so that the second source is the first one's mirror image. */
    static void turnPhase(std::array<Spectrum, 2>& field, const PaddedFft& fft)
    {
        for (size_t k = 0; k < fft.numBins(); ++k)
        {
            const auto hz = static_cast<double>(k) / fft.seconds();
            const auto sine = static_cast<float>(sineRise(hz, 0, fullQuadratureHz));
            const Complex turn(std::sqrt(1 - sine * sine), -sine);
            field[0][k] = multiply(field[0][k], turn);
            field[1][k] = multiply(field[1][k], std::conj(turn));
        }
    }

    /** The ears share the mono tail, and have its twin with opposite signs. */
    static Spectrum tailAtEar(const std::array<Spectrum, 2>& field, const PaddedFft& fft,
                              std::span<const Head::Diffuse> diffuse, size_t ear, double gain)
    {
        std::vector<float> shared, opposed;
        for (const auto& [gains, coherence] : diffuse)
        {
            const auto level = static_cast<float>(gain) * gains[ear];
            shared.push_back(level * std::sqrt((1 + coherence) / 2));
            opposed.push_back((ear == 0 ? level : -level) * std::sqrt((1 - coherence) / 2));
        }

        Spectrum tail(fft.numBins());
        const auto step = 1 / (fft.seconds() * headBinHz);
        const auto last = static_cast<double>(shared.size() - 1);
        for (size_t k = 0; k < tail.size(); ++k)
        {
            const auto position = std::min(static_cast<double>(k) * step, last);
            tail[k] = static_cast<float>(interpolateTable(shared, position)) * field[0][k] +
                      static_cast<float>(interpolateTable(opposed, position)) * field[1][k];
        }
        return tail;
    }

    void addArrival(const EarlyArrival& arrival, std::span<const float> early, size_t source,
                    double earlySeconds)
    {
        const auto half = toSamples(arrivalFadeSeconds / 2, mono.sampleRate);
        const auto riseAt = [&](size_t cut, size_t n)
        {
            const auto width = static_cast<double>(half);
            return square(
                sineRise(static_cast<double>(n) - static_cast<double>(cut), -width, width));
        };

        const auto first = arrival.start - std::min(arrival.start, half);
        std::vector<float> grain;
        for (auto n = first; n < std::min(arrival.end + half, early.size()); ++n)
            grain.push_back(early[n] *
                            static_cast<float>((arrival.start == 0 ? 1 : riseAt(arrival.start, n)) *
                                               (1 - riseAt(arrival.end, n))));

        const auto panned =
            1 - square(sineRise(arrival.seconds, wholeHeadPanShare * earlySeconds, earlySeconds));
        const auto direction =
            turned(arrival.direction, sources[source].azimuthDegrees + panned * panDegrees);
        addFiltered(ears.reverberant.signal, 2 * source, grain,
                    filters.nearest(pose.seen(direction)),
                    firstSample + static_cast<ptrdiff_t>(first), sources[source].gain);
    }

    const ResponseParts& parts;
    const ResponseRequest& request;
    const Signal& mono;
    const Head& head;
    HeadFilters filters;
    HeadPose pose;
    std::vector<HeadSource> sources;
    double panDegrees;

    /** The nearer ear hears a sound before the centre does, so one that starts at once is late. */
    size_t lateSamples;
    ptrdiff_t firstSample;
    ResponseParts ears;
};
} // namespace

void prepareForHead(ResponseParts& parts, const ResponseRequest& request)
{
    if (isHeardFromSpeakers(request))
        return;

    const auto seed = static_cast<uint64_t>(request.controls[Control::seed]) ^
                      request.target.seedOffset << 20 ^ uint64_t { request.room->salt } << 32;
    auto& [rate, channels] = parts.reverberant.signal;
    channels.push_back(uncorrelatedTwin(channels.front(), rate, seed));
    parts.direct.channels.emplace_back(parts.direct.numSamples());
    parts.reverberant.layout = Layout::discrete;
}

ResponseParts beforeHead(ResponseParts parts)
{
    if (parts.reverberant.layout == Layout::discrete)
    {
        parts.reverberant.layout = Layout::mono;
        parts.reverberant.signal.channels.resize(1);
        parts.direct.channels.resize(1);
    }
    return parts;
}

ResponseParts putOnHead(const ResponseParts& parts, const ResponseRequest& request)
{
    return HeadRenderer(parts, request).run();
}

void silenceAfterDirectSound(Response& response, const ResponseRequest& request)
{
    auto& channels = response.signal.channels;
    for (auto c = 2 * sourcesOf(request).size(); c < channels.size(); ++c)
    {
        const auto floor = roundingNoiseShare * peakMagnitude(channels[c]);
        for (auto& sample : channels[c])
            sample = std::abs(sample) > floor ? sample : 0;
    }
}
} // namespace tailfit
