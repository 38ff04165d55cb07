#include "Playback/Tone.h"

#include "Dsp/Maths.h"
#include "Dsp/PaddedFft.h"
#include "Dsp/Statistics.h"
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

std::complex<double> lowPassAt(double hz, double cutoffHz, double q)
{
    const auto ratio = hz / cutoffHz;
    return 1.0 / std::complex(1 - ratio * ratio, ratio / q);
}

std::complex<double> highPassAt(double hz, double cutoffHz, double q)
{
    return -square(hz / cutoffHz) * lowPassAt(hz, cutoffHz, q);
}

/** The Q of one of the second-order sections of a Butterworth filter. The last is the highest. */
double butterworthQ(int section, int numSections)
{
    return 0.5 / std::cos(pi * (2 * section + 1) / (4 * numSections));
}

struct Cut
{
    Control hz, slope;
    std::complex<double> (*sectionAt)(double hz, double cutoffHz, double q);

    int numSections(const Controls& controls) const
    {
        return controls.isOn(hz) ? 1 << static_cast<int>(controls[slope]) : 0;
    }
};

constexpr std::array cuts{Cut{Control::lowCut, Control::lowCutSlope, highPassAt},
                          Cut{Control::highCut, Control::highCutSlope, lowPassAt}};

/** The tilt is a fractional power of a first-order shelf from 20 Hz to 30 kHz, with 0 dB at 1
    kHz. */
std::complex<double> tiltAt(double hz, double dbPerOctave)
{
    const auto shelf = [](double atHz)
    { return std::complex(20.0, atHz) / std::complex(30000.0, atHz); };
    return std::pow(shelf(hz) / std::abs(shelf(1000)), dbPerOctave / gainToDb(2));
}

EqShape shapeOf(const Controls& controls, const EqBand& band)
{
    return static_cast<EqShape>(static_cast<int>(controls[band.shape]));
}

/** A shelf's Q is derived so that the control's default gives the steepest one without a bump. */
double shelfQ(double q)
{
    return std::sqrt(q / 2);
}

/** Returns the time in which the poles of the equaliser's slowest band decay by 60 dB. */
double eqRingSeconds(const Controls& controls)
{
    double longest = 0;
    for (size_t index = 0; index < numEqBands; ++index)
        if (const auto band = eqBand(index); controls.isOn(band.gain))
        {
            const double q = controls[band.q], root = dbToGain(controls[band.gain] / 2);
            const auto poleQ = shapeOf(controls, band) == EqShape::bell
                                   ? q * root
                                   : shelfQ(q) * std::sqrt(std::max(root, 1 / root));
            longest = std::max(longest, sixtyDecibels * poleQ / (twoPi * controls[band.hz]));
        }
    return longest;
}

/** Returns the time in which the cuts decay by 90 dB: ending sooner would fill their stop band. A
    single section rings out within any response. */
double cutRingSeconds(const Controls& controls)
{
    double longest = 0;
    for (const auto& cut : cuts)
        if (const auto count = cut.numSections(controls); count > 1)
            longest = std::max(longest, 1.5 * sixtyDecibels * butterworthQ(count - 1, count) /
                                            (twoPi * controls[cut.hz]));
    return longest;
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
    // These are the usual second-order analogue prototypes, in which a cut undoes the same boost.
    const auto own = eqBand(band);
    if (!controls.isOn(own.gain))
        return 1;

    const double q = controls[own.q], root = dbToGain(controls[own.gain] / 2);
    const std::complex s(0.0, hz / controls[own.hz]);
    if (shapeOf(controls, own) == EqShape::bell)
        return (s * s + s * root / q + 1.0) / (s * s + s / (root * q) + 1.0);

    const auto middle = s * std::sqrt(root) / shelfQ(q);
    const auto lowShelf = (s * s + middle + root) / (root * s * s + middle + 1.0);
    return shapeOf(controls, own) == EqShape::lowShelf ? root * lowShelf : root / lowShelf;
}

std::complex<double> toneAt(const Controls& controls, double hz)
{
    auto gain = tiltAt(hz, controls[Control::tilt]);
    for (const auto& cut : cuts)
        for (int section = 0, count = cut.numSections(controls); section < count; ++section)
            gain *= cut.sectionAt(hz, controls[cut.hz], butterworthQ(section, count));
    for (size_t band = 0; band < numEqBands; ++band)
        gain *= eqBandAt(controls, band, hz);
    return gain;
}

bool changesTone(const Controls& controls)
{
    return controls.isOn(Control::lowCut) || controls.isOn(Control::highCut) ||
           controls.isOn(Control::tilt) || eqRingSeconds(controls) > 0;
}

void applyTone(Signal& response, const Controls& controls)
{
    if (!changesTone(controls))
        return;

    const auto ringSeconds = std::max(eqRingSeconds(controls), cutRingSeconds(controls));
    const auto length =
        std::max(response.numSamples(), toSamples(ringSeconds, response.sampleRate));
    for (auto& channel : response.channels)
        channel.resize(length);
    applyTransfer(response, [&](double hz) { return toneAt(controls, hz); });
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
