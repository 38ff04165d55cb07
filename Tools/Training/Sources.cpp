#include "Training/Sources.h"

#include "Dsp/Error.h"
#include "Dsp/Resample.h"
#include "Files/Audio/AudioReader.h"
#include "Training/Instruments.h"

#include <set>
#include <span>

namespace tailfit::training
{
namespace
{
/** Clips are kept at a higher rate, so that cubic interpolation can change their pitch. */
constexpr double clipRate = 24000;

std::vector<size_t> findGaps(const std::vector<float>& samples)
{
    constexpr size_t frame = 240, radius = 10;
    constexpr double gapBelowMeanDb = -17;
    std::vector<double> powers(samples.size() / frame);
    for (size_t n = 0; n < powers.size() * frame; ++n)
        powers[n / frame] += square(samples[n]) / frame;

    std::vector<size_t> gaps{0};
    const auto threshold = meanPower(samples) * dbToPower(gapBelowMeanDb);
    for (auto t = radius; t + radius < powers.size(); ++t)
        if (powers[t] < threshold &&
            std::min_element(&powers[t - radius], &powers[t + radius]) == &powers[t])
            gaps.push_back(t * frame + frame / 2);
    gaps.push_back(samples.size());
    return gaps;
}

/** Plays part of a clip at a speed, with short fades, until the output has a length. */
void appendPhrase(Samples& output, size_t length, std::span<const float> phrase, double speed,
                  double gain)
{
    constexpr float fadeSamples = 100;
    const auto step = speed * clipRate / matchRate, end = static_cast<double>(phrase.size()) - 2;
    const auto count =
        std::min(static_cast<size_t>(std::max(end - 1, 0.0) / step), length - output.size());
    output.resize(output.size() + count);
    const auto added = std::span(output).last(count);
    for (int n = 0; n < std::ssize(added); ++n)
    {
        const auto place = 1 + n * step;
        const auto whole = static_cast<int>(place);
        const auto* x = &phrase[static_cast<size_t>(whole)];
        const auto t = static_cast<float>(place - whole);
        const auto cubic = 3 * (x[0] - x[1]) + x[2] - x[-1];
        const auto quadratic = 2 * x[-1] - 5 * x[0] + 4 * x[1] - x[2];
        const auto fade = std::min(static_cast<float>(std::min(place, end - place)), fadeSamples);
        added[static_cast<size_t>(n)] =
            static_cast<float>(gain) * fade / fadeSamples *
            (x[0] + 0.5f * t * (x[1] - x[-1] + t * (quadratic + t * cubic)));
    }
}

/** Joins random phrases of a clip, with pauses between them. */
Samples splice(const Sources::Clip& clip, size_t length, double speedRange, Chance& chance)
{
    const auto speed = chance.logUniform(1 / speedRange, speedRange);
    const auto longestPause = chance.happens(0.3) ? 0 : chance.logUniform(0.15, 1.5);
    const auto phraseSeconds = chance.logUniform(1, 6);
    Samples samples;
    samples.reserve(length);
    while (samples.size() < length)
    {
        const auto first = chance.below(clip.gaps.size() - 1);
        const auto wanted =
            clip.gaps[first] + toSamples(phraseSeconds * chance.uniform(0.2, 1), clipRate);
        const auto end = *std::lower_bound(&clip.gaps[first + 1], &clip.gaps.back(), wanted);
        appendPhrase(samples, length, std::span(clip.samples).first(end).subspan(clip.gaps[first]),
                     speed * chance.uniform(0.94, 1.06), dbToGain(chance.normal(0, 2)));
        samples.resize(
            std::min(length, samples.size() + 1 + samplesIn(chance.uniform(0, longestPause))));
    }
    return samples;
}

/** Changes how syllables rise and fall, differently in three bands, so that the regressor cannot
    learn the few recorded voices by heart. */
void varyDynamics(Samples& samples, Chance& chance)
{
    constexpr size_t block = 160;
    const auto exponent = chance.uniform(-0.1, 0.15), depthDb = chance.uniform(0, 3.5);
    const auto mean = meanPower(samples);
    std::array<double, 3> walks{}, smoothed{};
    std::array<float, 3> gains{};
    float low = 0, middle = 0;
    double level = 0;
    for (size_t start = 0; start < samples.size(); start += block)
    {
        const auto part =
            std::span(samples).subspan(start, std::min(block, samples.size() - start));
        for (const auto sample : part)
            level += square(sample) / block;
        level /= 2;

        const auto expansionDb = exponent * powerToDb(level / mean + 1e-4);
        std::array<float, 3> steps{};
        for (size_t band = 0; band < gains.size(); ++band)
        {
            walks[band] = 0.93 * walks[band] + 0.37 * chance.noise();
            smoothed[band] += 0.4 * (walks[band] - smoothed[band]);
            const auto gain = dbToGain(expansionDb + depthDb * smoothed[band]);
            steps[band] = (static_cast<float>(gain) - gains[band]) / block;
        }
        for (auto& sample : part)
        {
            low += 0.15f * (sample + 1e-15f - low);
            middle += 0.55f * (sample + 1e-15f - middle);
            for (size_t band = 0; band < gains.size(); ++band)
                gains[band] += steps[band];
            sample = gains[0] * low + gains[1] * (middle - low) + gains[2] * (sample - middle);
        }
    }
}

/** Adds the breaths and mouth clicks that synthesised speech lacks. */
void addMouthNoises(Samples& samples, Chance& chance)
{
    const auto rms = std::sqrt(meanPower(samples));
    for (auto count = chance.below(samples.size() / 10000 + 1); count > 0; --count)
    {
        const auto length = samplesIn(chance.happens(0.5) ? chance.uniform(0.1, 0.45)
                                                          : chance.logUniform(0.002, 0.02));
        const auto start = chance.below(samples.size() - length);
        const auto gain = static_cast<float>(rms * dbToGain(chance.uniform(-35, -8)));
        Resonator filter(chance.logUniform(500, 5000), chance.uniform(400, 2000));
        for (size_t n = 0; n < length; ++n)
        {
            const auto along = static_cast<float>(n) / static_cast<float>(length);
            samples[start + n] += gain * 4 * along * (1 - along) * filter(chance.noise());
        }
    }
}

/** Returns a drum's sample at another pitch, and perhaps damped or cut short as a sampler would. */
Samples varyHit(const Sources::Clip& clip, Chance& chance)
{
    // Silence in front keeps the attack out of the fade.
    constexpr size_t lead = 110;
    const auto seconds = chance.happens(0.25) ? chance.uniform(0.08, 0.5) : 2.5;
    std::vector<float> padded(lead + std::min(clip.samples.size(), toSamples(seconds, clipRate)));
    std::copy_n(clip.samples.begin(), padded.size() - lead, padded.begin() + lead);
    Samples hit;
    appendPhrase(hit, 2 * padded.size(), padded, chance.logUniform(0.7, 1.6), 1);

    const auto t60 = chance.happens(0.35) ? chance.logUniform(0.15, 1.5) : 100;
    const auto fall = std::exp(-sixtyDecibels / 2 / t60 / matchRate);
    auto gain = chance.logUniform(0.4, 1) /
                (Eigen::ArrayXf::Map(hit.data(), std::ssize(hit)).abs().maxCoeff() + 1e-9);
    for (auto& sample : hit)
        sample *= static_cast<float>(gain = std::max(gain * fall, 1e-9));
    return hit;
}

const char* recordedGroup(SourceKind kind)
{
    return std::array{"speech", "drums", "music"}[static_cast<size_t>(kind)];
}
} // namespace

Sources::Sources(const std::filesystem::path& folder)
{
    for (const auto& path :
         std::set<std::filesystem::path>(std::filesystem::directory_iterator(folder), {}))
    {
        const auto name = path.filename().string(), group = name.substr(0, name.find('_'));
        const auto isScore = group == "kit" || group == "notes";
        AudioReader reader(path);
        const auto most = toSamples(isScore ? pieceSeconds : 300, reader.info().sampleRate);
        for (Signal block; reader.read(block, most) > 0;)
        {
            block.channels.resize(1);
            auto samples = std::move(resample(block, clipRate).channels.front());
            if ((isScore && block.numSamples() < most) || meanPower(samples) < 1e-12)
                continue;
            auto gaps = findGaps(samples);
            groups[group].push_back({std::move(samples), std::move(gaps)});
        }
    }
}

const Sources::Clip& Sources::pick(const std::string& group, Chance& chance) const
{
    const auto found = groups.find(group);
    if (found == groups.end())
        throw Error("there is no clip named " + group + "_*");
    return found->second[chance.below(found->second.size())];
}

Samples Sources::draw(SourceKind kind, size_t length, Chance& chance) const
{
    if (kind == SourceKind::speech)
    {
        const auto isRecorded = chance.happens(0.5);
        auto samples = splice(pick(isRecorded ? "speech" : "voice", chance), length, 1.35, chance);
        if (!isRecorded || chance.happens(0.3))
            addMouthNoises(samples, chance);
        varyDynamics(samples, chance);
        return samples;
    }

    const auto isDrums = kind == SourceKind::drums;
    if (isDrums && chance.happens(0.38))
    {
        std::vector<Samples> hits(static_cast<size_t>(chance.between(1, 6)));
        for (auto& hit : hits)
            hit = varyHit(pick("hit", chance), chance);
        return playDrums(hits, length, chance);
    }
    if (chance.happens(0.4))
        return (isDrums ? synthesiseDrums : synthesiseMelody)(length, chance);
    const auto isRecorded = chance.happens(isDrums ? 0.3 : 0.08);
    return splice(pick(isRecorded ? recordedGroup(kind) : (isDrums ? "kit" : "notes"), chance),
                  length, 1.5, chance);
}

Samples Sources::drawUnchanged(SourceKind kind, Chance& chance) const
{
    Samples samples;
    const auto& clip = pick(recordedGroup(kind), chance).samples;
    appendPhrase(samples, clip.size(), clip, 1, 1);
    return samples;
}
} // namespace tailfit::training
