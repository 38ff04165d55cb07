#include "Playback/Tone.h"

#include "Dsp/Maths.h"
#include "Dsp/PaddedFft.h"
#include "Dsp/Statistics.h"
#include "Playback/ToneSections.h"
#include "Space/Channels.h"

namespace tailfit
{
namespace
{
/** The largest gain with which Width restores the energy of a pair. A higher one keeps the
    level of a pair in nearly opposite phase, by lifting what little mid signal it has. */
constexpr double maxWidthMakeUpGain = 2.0;

/** Multiplies spectra by an analogue filter's response, so that it is the same at every rate. */
class ResponseFilter
{
public:
    ResponseFilter(const Signal& response, const Transfer& transfer)
        : paddedFft(response.sampleRate, 0, response.seconds()), gains(paddedFft.numBins())
    {
        // The transfer function is smooth, so it is sampled in steps of under 1% and interpolated
        // linearly.
        const auto at = [&](size_t bin)
        { return Complex(transfer(static_cast<double>(bin) / paddedFft.seconds())); };
        for (size_t bin = 0, step = 1; bin < gains.size(); bin += step, step = 1 + bin / 128)
        {
            const auto first = at(bin), slope = (at(bin + step) - first) / static_cast<float>(step);
            for (size_t k = 0; k < std::min(step, gains.size() - bin); ++k)
                gains[bin + k] = first + slope * static_cast<float>(k);
        }
    }

    void apply(std::vector<float>& samples) const
    {
        auto spectrum = paddedFft.transform(samples);
        for (size_t k = 0; k < spectrum.size(); ++k)
            spectrum[k] = multiply(spectrum[k], gains[k]);
        samples = paddedFft.samples(std::move(spectrum), paddedFft.sampleRate(), samples.size());
    }

private:
    PaddedFft paddedFft;
    Spectrum gains;
};

std::complex<double> highPassAt(double hz, double cutoffHz, double q)
{
    return AnalogueSection{{0, 0, 1}, {1, 1 / q, 1}}.at(hz / cutoffHz);
}

std::complex<double> toneAt(const AnalogueSections& sections, double tiltDb, double hz)
{
    auto gain = tiltDb != 0 ? tiltAt(hz, tiltDb) : 1;
    for (const auto& section : sections)
        if (section)
            gain *= section->at(hz);
    return gain;
}

/** See ToneStage::remainder. */
Transfer remainderOf(const Controls& controls, double sampleRate)
{
    return [analogue = analogueSections(controls), digital = digitalSections(controls, sampleRate),
            tiltDb = controls[Control::tilt], isReversed = controls.isOn(Control::reverse),
            sampleRate](double hz)
    {
        // A low cut would give 0 / 0 at 0 Hz.
        hz = std::max(hz, 1e-3);
        const auto live = responseAt(digital, hz, sampleRate);
        return toneAt(analogue, tiltDb, hz) / (isReversed ? std::conj(live) : live);
    };
}

/** Returns the channels of negative order, which change sign between left and right. */
std::vector<size_t> lateralHarmonics(const Layout& layout)
{
    std::vector<size_t> channels;
    for (size_t acn = 0; acn < numChannelsOf(layout); ++acn)
        if (const auto degree = degreeOfHarmonic(acn); acn < degree * (degree + 1))
            channels.push_back(harmonicChannel(layout, acn).channel);
    return channels;
}
} // namespace

void convertMidSide(std::vector<float>& first, std::vector<float>& second)
{
    const auto half = std::sqrt(0.5f);
    for (size_t n = 0; n < first.size(); ++n)
    {
        const auto sum = half * (first[n] + second[n]);
        second[n] = half * (first[n] - second[n]);
        first[n] = sum;
    }
}

void applyTransfer(Signal& response, const Transfer& transfer)
{
    const ResponseFilter filter(response, transfer);
    for (auto& channel : response.channels)
        filter.apply(channel);
}

std::complex<double> eqBandAt(const Controls& controls, size_t band, double hz)
{
    const auto section = analogueSections(controls).at(band);
    return section ? section->at(hz) : 1;
}

std::complex<double> toneAt(const Controls& controls, double hz)
{
    return toneAt(analogueSections(controls), controls[Control::tilt], hz);
}

bool changesTone(const Controls& controls)
{
    return controls.isOn(Control::tilt) || toneRingSeconds(controls) > 0;
}

double toneRingSeconds(const Controls& controls)
{
    // A steep cut is given 90 dB, since ending sooner would fill its stop band.
    const auto sections = analogueSections(controls);
    double longest = 0;
    for (size_t place = 0; place < sections.size(); ++place)
        if (const auto& section = sections[place])
        {
            const auto isSteep = place > numEqBands && (place - numEqBands) % mostCutSections > 0;
            longest = std::max(longest, (isSteep ? 1.5 : 1) * section->ringSeconds());
        }
    return longest;
}

void applyTone(Signal& response, const Controls& controls, ToneStage stage)
{
    if (!changesTone(controls))
        return;

    const auto rate = response.sampleRate;
    const auto length = std::max(response.numSamples(), toSamples(toneRingSeconds(controls), rate));
    for (auto& channel : response.channels)
        channel.resize(length);

    if (stage == ToneStage::remainder)
        applyTransfer(response, remainderOf(controls, rate));
    else
        applyTransfer(response, [&, analogue = analogueSections(controls)](double hz)
                      { return toneAt(analogue, controls[Control::tilt], hz); });
}

double remainderChangeDb(const Controls& from, const Controls& to, double sampleRate)
{
    // The remainder is smooth, and leaves 1 only in the treble.
    constexpr int stepHz = 2000;
    constexpr double inaudibleDb = -40;
    const auto highestHz = std::min(18000.0, 0.45 * sampleRate);
    const auto before = remainderOf(from, sampleRate), after = remainderOf(to, sampleRate);

    double most = 0;
    for (auto hz = stepHz; hz <= highestHz; hz += stepHz)
        if (gainToDb(std::abs(toneAt(to, hz))) > inaudibleDb)
            most = std::max(most, std::abs(gainToDb(std::abs(after(hz) / before(hz)))));
    return most;
}

Response withLiveTone(Response response, const Controls& controls)
{
    const auto rate = response.signal.sampleRate;
    if (changesTone(controls))
        applyTransfer(response.signal, [rate, sections = digitalSections(controls, rate)](double hz)
                      { return responseAt(sections, hz, rate); });
    return response;
}

void applyWidth(Response& response, const Controls& controls)
{
    const double width = controls[Control::width], bassHz = controls[Control::monoBass];
    if (width == 1 && !controls.isOn(Control::monoBass))
        return;

    // Mono bass is a fourth-order Butterworth high-pass on the side signal.
    std::optional<ResponseFilter> highPass;
    if (controls.isOn(Control::monoBass))
        highPass.emplace(response.signal,
                         [&](double hz) {
                             return highPassAt(hz, bassHz, 0.5412) * highPassAt(hz, bassHz, 1.3066);
                         });

    auto& channels = response.signal.channels;
    const auto scale = [&](size_t channel, double gain)
    {
        for (auto& sample : channels[channel])
            sample *= static_cast<float>(gain);
    };
    const auto shapeSide = [&](size_t channel, double gain)
    {
        scale(channel, gain);
        if (highPass)
            highPass->apply(channels[channel]);
    };

    if (isAmbisonic(response.layout))
        for (const auto side : lateralHarmonics(response.layout))
            shapeSide(side, width);

    for (const auto [mid, side] : mirroredPairsOf(response.layout))
    {
        convertMidSide(channels[mid], channels[side]);
        const auto midEnergy = sumOfSquares(channels[mid]) + 1e-300;
        const auto sideEnergy = sumOfSquares(channels[side]);

        // The make-up gain is limited, because channels in opposite phase have almost no mid
        // signal.
        const auto makeUp =
            std::min(std::sqrt((midEnergy + sideEnergy) / (midEnergy + square(width) * sideEnergy)),
                     maxWidthMakeUpGain);
        scale(mid, makeUp);
        shapeSide(side, makeUp * width);
        convertMidSide(channels[mid], channels[side]);
    }
}
} // namespace tailfit
