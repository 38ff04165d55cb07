#include "Playback/DecayPreview.h"

#include "Dsp/Interpolation.h"
#include "Dsp/VectorLoops.h"
#include "Edit/Edits.h"

namespace tailfit
{
namespace
{
/** A draw ends at least 66 dB down, so the longest stretch leaves it a range of 50 dB. A wider
    range needs fewer new draws, but its previews differ more from them. */
constexpr double leastPreviewFactor = 0.5, mostPreviewFactor = 1.3;

/** Below this level the curve shows the end of the draw, so a band is raised no further. */
constexpr double deepestPreviewRiseDb = -58;

double previewFactorAt(const Controls& drawn, const Controls& wanted, size_t band)
{
    return decayFactorAt(wanted, bandCentreHz(band)) / decayFactorAt(drawn, bandCentreHz(band));
}

double valueBetweenFrames(std::span<const double> values, double position)
{
    return interpolateTable(values, std::min(position, static_cast<double>(values.size() - 1)));
}
} // namespace

DecayPreview::DecayPreview(const ResponseParts& drawn, const Controls& drawnControls)
    : original(drawnControls),
      blank{{{drawn.reverberant.signal.sampleRate, {}}, drawn.reverberant.layout},
            drawn.direct,
            drawn.mixingSeconds,
            drawn.onsetSeconds},
      numSamples(drawn.reverberant.signal.numSamples()),
      transform(drawn.reverberant.signal.sampleRate)
{
    const auto numFrames = transform.numFramesFor(numSamples);
    energies.assign(transform.numBands(), std::vector<double>(numFrames));
    for (const auto& samples : drawn.reverberant.signal.channels)
    {
        auto& spectra = frames.emplace_back(numFrames);
        for (size_t frame = 0; frame < numFrames; ++frame)
        {
            transform.analyse(samples, frame, spectra[frame]);
            for (size_t b = 0; b < energies.size(); ++b)
            {
                const auto* bins = spectra[frame].data() + transform.firstBinOf(b);
                energies[b][frame] += vectorLoops().sumOfSquares(
                    reinterpret_cast<const float*>(bins),
                    2 * (transform.firstBinOf(b + 1) - transform.firstBinOf(b)));
            }
        }
    }

    // Half of a frame's energy comes after its centre.
    for (const auto& band : energies)
    {
        auto& curve = logRemaining.emplace_back(numFrames + 1, 1e-100);
        auto later = curve.back();
        for (auto frame = numFrames; frame-- > 0; later += band[frame])
            curve[frame] = later + (frame == 0 ? band[frame] : band[frame] / 2);
        vectorLoops().logarithms(curve);
    }
}

bool DecayPreview::reaches(const Controls& drawnControls, const Controls& controls)
{
    constexpr double rateOfAudibleBands = 48000;
    for (size_t b = 0, end = numBandsAt(rateOfAudibleBands); b < end; ++b)
        if (const auto factor = previewFactorAt(drawnControls, controls, b);
            factor < leastPreviewFactor || factor > mostPreviewFactor)
            return false;
    return true;
}

std::vector<double> DecayPreview::stretchingGains(size_t band, double factor) const
{
    const auto& curve = logRemaining[band];
    const auto& energy = energies[band];
    const auto onset = blank.onsetSeconds * blank.reverberant.signal.sampleRate /
                       static_cast<double>(transform.hop());
    const auto deepest = curve.front() + std::log(dbToPower(deepestPreviewRiseDb));

    std::vector<double> gains(energy.size());
    for (size_t frame = 1; frame < gains.size(); ++frame)
        if (const auto elapsed = static_cast<double>(frame) - onset; elapsed > 0)
            gains[frame] =
                factor > 1 && curve[frame] < deepest
                    ? gains[frame - 1]
                    : (valueBetweenFrames(curve, onset + elapsed / factor) - curve[frame]) / 2;
    vectorLoops().exponentials(gains);

    double before = 1e-100, after = 1e-100;
    for (size_t frame = 0; frame < gains.size(); ++frame)
    {
        before += energy[frame];
        after += energy[frame] * square(gains[frame]);
    }

    // Smaller gains would give denormal samples, which are slow.
    constexpr double leastGain = 1e-6;
    const auto scale = std::sqrt(before / after) / static_cast<double>(transform.size());
    for (auto& gain : gains)
        gain = scale * std::max(gain, leastGain);
    return gains;
}

ResponseParts DecayPreview::withDecayOf(const Controls& controls)
{
    std::vector<std::vector<double>> gains;
    gains.reserve(transform.numBands());
    for (size_t b = 0; b < transform.numBands(); ++b)
        gains.push_back(stretchingGains(b, previewFactorAt(original, controls, b)));

    auto parts = blank;
    std::vector<float> frameGains(gains.size());
    for (const auto& spectra : frames)
    {
        auto& samples = parts.reverberant.signal.channels.emplace_back(numSamples);
        for (size_t frame = 0; frame < spectra.size(); ++frame)
        {
            for (size_t b = 0; b < gains.size(); ++b)
                frameGains[b] = static_cast<float>(gains[b][frame]);
            transform.addTo(samples, frame, spectra[frame].data(), frameGains);
        }
    }
    return parts;
}
} // namespace tailfit
