#include "Training/Rooms.h"

#include "Analysis/BandFilters.h"
#include "Dsp/Fft.h"
#include "Dsp/LineFit.h"
#include "Model/Response.h"

#include <numeric>

namespace tailfit::training
{
namespace
{
constexpr Eigen::Index noiseLength = 1 << 19, envelopeBlock = 32;
constexpr double longestRoomSeconds = 12;

/** The decay that air adds at 20 degrees and half humidity, in decibels a second. */
constexpr std::array airDbPerSecond{0.04, 0.15, 0.45, 0.9, 1.6, 3.4, 10.0, 36.0};

using OctaveValues = Eigen::Array<double, 8, 1>;

/** Returns a random curve over the octaves that is about 0 at 700 Hz. */
OctaveValues randomCurve(double slope, double bend, double roughness, Chance& chance)
{
    const OctaveValues octaves = OctaveValues::LinSpaced(-3.5, 3.5);
    OctaveValues curve = slope * octaves + bend * octaves.square();
    for (auto& value : curve)
        value += chance.normal(0, roughness);
    return curve;
}

/** Adds a reflection that a wall has dulled or thinned. */
void addPulse(Samples& response, size_t position, double energy, Chance& chance)
{
    const auto pole = chance.uniform(-0.3, 0.75);
    auto value = std::sqrt(energy * (1 - pole * pole)) * (chance.happens(0.7) ? 1 : -1);
    for (auto n = position; n < std::min(position + 24, response.size()); ++n, value *= pole)
        response[n] += static_cast<float>(value);
}

/** Adds the direct sound, which a loudspeaker or a head may smear over a few milliseconds. */
void addDirectSound(Samples& response, Chance& chance)
{
    const auto smear = chance.happens(0.3) ? 0.01 : chance.logUniform(0.02, 0.8);
    const auto fall = std::exp(-1 / (matchRate * chance.logUniform(0.0003, 0.003)));
    response[0] += static_cast<float>(std::sqrt(1 - smear));
    auto gain = std::sqrt(smear * (1 - fall * fall));
    for (size_t n = 1; n < 200; ++n, gain *= fall)
        response[n] += static_cast<float>(gain) * chance.noise();
}

/** Gives the response a few broad resonances, and perhaps little else, as a clap or a plate has. */
void colourDeeply(Samples& response, Chance& chance)
{
    for (auto count = chance.between(1, 3); count > 0; --count)
    {
        const auto hz = chance.logUniform(150, 5000);
        Resonator resonator(hz, std::max(hz * chance.logUniform(0.08, 1), 60.0));
        const auto plain =
            static_cast<float>(chance.happens(0.25) ? 0 : chance.logUniform(0.12, 1));
        for (auto& sample : response)
            sample = plain * sample + resonator(sample);
    }
}
} // namespace

struct Rooms::Shape
{
    /** Each slope's energy is relative to the direct sound, and its rate is in nepers of power a
        second. */
    struct Decay
    {
        OctaveValues energy, rate;
    };
    std::vector<Decay> slopes;
    double gapSeconds = 0.002, riseSeconds = 0.0001, mixingSeconds = 0.02;
};

Rooms::Rooms(Chance& chance)
{
    const RealFft fft(noiseLength);
    AlignedVector<float> samples(fft.size());
    std::generate(samples.begin(), samples.end(), [&] { return chance.noise(); });
    AlignedVector<Complex> white(fft.numBins()), part(fft.numBins());
    fft.forward(samples.data(), white.data());
    for (size_t octave = 0; octave < octaveNoise.size(); ++octave)
    {
        for (size_t k = 0; k < white.size(); ++k)
        {
            const auto hz = std::max(static_cast<double>(k) * matchRate / noiseLength, 62.5);
            const auto distance = std::abs(std::log2(hz / 62.5) - static_cast<double>(octave));
            part[k] =
                white[k] * static_cast<float>(square(sineRise(-distance, -1, 0)) / noiseLength);
        }
        fft.inverse(part.data(), samples.data());
        octaveNoise[octave] = Eigen::ArrayXf::Map(samples.data(), noiseLength);
    }
}

Samples Rooms::render(const Shape& shape, Chance& chance) const
{
    // The response lasts until every slope is 55 dB below the whole.
    OctaveValues total = OctaveValues::Ones();
    for (const auto& slope : shape.slopes)
        total += slope.energy;
    auto seconds = 0.35;
    for (const auto& slope : shape.slopes)
        seconds =
            std::max(seconds, (((slope.energy / total).log() + 12.7) / slope.rate).maxCoeff());
    const auto numBlocks = samplesIn(std::min(seconds, longestRoomSeconds)) / envelopeBlock;
    Samples response(numBlocks * envelopeBlock);

    constexpr auto blockSeconds = envelopeBlock / matchRate;
    std::vector<OctaveValues> powers, falls;
    for (const auto& slope : shape.slopes)
    {
        powers.emplace_back(slope.energy * slope.rate / matchRate);
        falls.emplace_back((-slope.rate * blockSeconds).exp());
    }

    const auto offset = static_cast<Eigen::Index>(chance.below(noiseLength - response.size()));
    const auto firstDiffuse = chance.uniform(0.05, 0.7), firstDensity = chance.uniform(0.1, 0.5);
    const auto rippleDb = chance.uniform(0, 3);
    auto ripple = 0.0;
    for (auto block = toSamples(shape.gapSeconds, 1 / blockSeconds); block < numBlocks; ++block)
    {
        const auto time = (static_cast<double>(block) + 0.5) * blockSeconds;
        OctaveValues power = OctaveValues::Constant(1e-24);
        for (size_t s = 0; s < powers.size(); ++s)
            power += powers[s] = (powers[s] * falls[s]).max(1e-30);
        if (time < 0.5)
        {
            ripple = 0.85 * ripple + 0.53 * chance.noise();
            power *= (1 - std::exp(-time / shape.riseSeconds)) *
                     dbToPower(rippleDb * ripple * std::exp(-time / shape.mixingSeconds / 2));
        }

        // Until the mixing time, part of the power arrives as single reflections.
        const auto start = static_cast<Eigen::Index>(block) * envelopeBlock;
        if (const auto mixed = time / shape.mixingSeconds; mixed < 1)
        {
            const auto diffuse = std::lerp(firstDiffuse, 1.0, mixed);
            if (const auto density = std::lerp(firstDensity, 1.0, mixed); chance.happens(density))
                addPulse(response, static_cast<size_t>(start) + chance.below(envelopeBlock),
                         (1 - diffuse) * power.segment<4>(3).mean() * envelopeBlock / density *
                             chance.exponential(),
                         chance);
            power *= diffuse;
        }

        const Eigen::Array<float, 8, 1> gains = power.sqrt().cast<float>();
        auto output = Eigen::Array<float, envelopeBlock, 1>::Map(&response[start]);
        for (Eigen::Index octave = 0; octave < gains.size(); ++octave)
            output += gains[octave] * octaveNoise[octave].segment<envelopeBlock>(offset + start);
    }
    addDirectSound(response, chance);
    return response;
}

Samples Rooms::drawRoom(Chance& chance) const
{
    const auto t60 = chance.happens(0.6) ? chance.logUniform(0.2, 3) : chance.logUniform(0.1, 10);
    const auto air = chance.happens(0.08) ? 0 : chance.logUniform(0.5, 1.8);
    const OctaveValues airRate = air * OctaveValues(airDbPerSecond.data()) / powerToDb(std::exp(1));
    const auto roughness =
        chance.happens(0.2) ? chance.uniform(0.12, 0.35) : chance.uniform(0.02, 0.11);
    const auto colour =
        randomCurve(chance.normal(0.04, 0.09), chance.normal(0.008, 0.022), roughness, chance);
    const OctaveValues wallRate = sixtyDecibels / t60 * colour.exp();

    // A source may be out of sight.
    const auto directDb =
        chance.happens(0.2) ? chance.uniform(-28, -12)
                            : std::clamp(chance.normal(-1.5 - 3 * std::log(t60), 5.5), -22.0, 15.0);
    const auto directivityDb =
        randomCurve(chance.normal(0.6, 1), chance.normal(0, 0.2), chance.uniform(0.3, 2), chance);
    const OctaveValues energy = ((-directDb - directivityDb) * (std::numbers::ln10 / 10)).exp() *
                                (sixtyDecibels / t60 / (wallRate + airRate)).sqrt();

    Shape shape{{{energy, wallRate + airRate}}};
    const auto addSlope = [&](double energyDb, double timeFactor)
    {
        const auto level = randomCurve(chance.normal(0, 0.25), 0, 0.3, chance).exp().eval();
        const auto time = randomCurve(chance.normal(0, 0.05), 0, 0.05, chance).exp().eval();
        shape.slopes.push_back(
            {energy * dbToPower(energyDb) * level, wallRate * time / timeFactor + airRate});
    };
    if (const auto lot = chance.uniform(); lot < 0.52)
    {
        if (lot < 0.22)
            addSlope(chance.uniform(-22, -6), chance.logUniform(1.2, 2.5));
        if (lot > 0.14)
            addSlope(chance.uniform(-8, chance.happens(0.3) ? 13 : 3),
                     chance.logUniform(0.08, 0.7));
    }
    if (chance.happens(0.4))
        shape.riseSeconds = std::min(t60 * chance.uniform(0.003, 0.045), 0.09);
    shape.gapSeconds = std::min(chance.logUniform(0.001, 0.012) * std::sqrt(t60 / 0.5), 0.04);
    shape.mixingSeconds = chance.logUniform(0.02, 0.12) * std::sqrt(t60);
    auto response = render(shape, chance);

    // A floor or a desk nearby, far walls, and flutter between two of them.
    for (auto count = chance.between(0, 2); count > 0; --count)
        addPulse(response, samplesIn(chance.logUniform(0.0005, 0.012)),
                 dbToPower(chance.uniform(-18, -3)), chance);
    const auto addEcho = [&](double time, double share) {
        addPulse(response, samplesIn(time), share * energy[4] * std::exp(-time * wallRate[4]),
                 chance);
    };
    for (auto count = chance.happens(0.2) ? chance.between(1, 4) : 0; count > 0; --count)
        addEcho(chance.uniform(0.03, 0.25) * std::min(t60, 1.5), chance.logUniform(0.02, 0.6));
    if (const auto period = chance.logUniform(0.01, 0.1); chance.happens(0.06))
        for (auto count = 1; count * period < t60; ++count)
            addEcho(count * period, 0.3 * std::min(period * wallRate[4], 1.0));

    for (auto count = chance.happens(0.35) ? chance.between(1, 5) : 0; count > 0; --count)
    {
        const auto hz = chance.logUniform(70, chance.happens(0.2) ? 3000 : 450);
        const auto rate = wallRate[2] / chance.logUniform(1, chance.happens(0.3) ? 3 : 1.7);
        const auto modeEnergy =
            energy[2] * std::min(hz, 600.0) / matchRate * chance.logUniform(0.01, 0.6);
        auto phasor = std::polar(std::sqrt(2 * modeEnergy * rate / matchRate), -pi / 2);
        const auto step = std::exp(std::complex(-rate / 2, twoPi * hz) / matchRate);
        for (size_t n = 0; n < std::min(response.size(), samplesIn(14 / rate)); ++n)
            response[n] += static_cast<float>((phasor *= step).real());
    }
    if (chance.happens(0.3))
        colourDeeply(response, chance);
    return response;
}

Samples Rooms::drawStudio(Chance& chance) const
{
    const auto directDb = chance.happens(0.6) ? 70 : chance.uniform(22, 40);
    const auto rate = sixtyDecibels / chance.logUniform(0.06, 0.3);
    return render({{{OctaveValues::Constant(dbToPower(-directDb)), OctaveValues::Constant(rate)}}},
                  chance);
}

Labels measureLabels(const Samples& response)
{
    std::vector<FilterBand> bands(numMatchBands);
    for (size_t band = 0; band < numMatchBands; ++band)
        bands[band] = {matchEdgesHz[band], matchEdgesHz[band + 1]};
    constexpr double stepSeconds = 0.004;
    const auto measure = [&](const Samples& samples)
    { return bandEnergies(samples, matchRate, 0, bands, stepSeconds); };
    const auto whole = measure(response);

    // A response is split in time before it is filtered. The filters have rung out after this many
    // blocks, so the rest is as in the whole response.
    constexpr size_t numEarlyBlocks = 45;
    Labels labels;
    for (const auto& [row, seconds] : {std::pair{1, claritySeconds}, {2, directSeconds}})
    {
        Samples early(response.begin(), response.begin() + numEarlyBlocks * samplesIn(stepSeconds));
        auto late = early;
        std::fill(early.begin() + static_cast<ptrdiff_t>(samplesIn(seconds)), early.end(), 0.0f);
        std::fill_n(late.begin(), samplesIn(seconds), 0.0f);
        const auto before = measure(early), after = measure(late);
        for (size_t band = 0; band < numMatchBands; ++band)
        {
            const auto sum = [&](const std::vector<BlockEnergies>& part, ptrdiff_t from)
            { return std::reduce(part[band].energies.begin() + from, part[band].energies.end()); };
            const auto db =
                powerToDb(sum(before, 0) / (sum(after, 0) + sum(whole, numEarlyBlocks)));
            labels(row, static_cast<Eigen::Index>(band)) =
                static_cast<float>(std::clamp(db, -18.0, 40.0) / regressorUnitDb);
        }
    }

    for (size_t band = 0; band < numMatchBands; ++band)
    {
        auto curve = whole[band].energies;
        std::partial_sum(curve.rbegin(), curve.rend(), curve.rbegin());
        LineFit line;
        for (size_t block = 0; block < curve.size(); ++block)
            if (const auto db = powerToDb(curve[block] / curve[0]); db <= -5 && db >= -35)
                line.add(static_cast<double>(block) * stepSeconds, db);
        const auto t30 = line.slope() < 0 ? -60 / line.slope() : 0;
        labels(0, static_cast<Eigen::Index>(band)) =
            static_cast<float>(std::log(std::clamp(t30, 0.05, 20.0)));
    }
    return labels;
}
} // namespace tailfit::training
