#include "Import/GainControl.h"

#include "Dsp/Maths.h"

namespace tailfit
{
namespace
{
/** Levels are averaged over this time. */
constexpr double gainWindowSeconds = 0.1;

/** The noise dips at least this far below its level before the clap, and climbs by this much.
    Smaller values find gentler gain control, but take a varying background for it. */
constexpr double minNoiseDipDb = 4, minNoiseClimbDb = 3;

/** The climb lasts this long, and strays from the fitted course by no more than this, as an RMS. A
    looser fit accepts more recorders, with a less certain gain. */
constexpr double minNoiseClimbSeconds = 0.3, maxNoiseClimbErrorDb = 1.2;

/** A compressed decay takes this many times as long over its first 15 dB as over the next. A lower
    ratio also flags rooms whose decay starts with a plateau. */
constexpr double minCompressedRatio = 1.8;

/** A dip too slight to measure the gain by is still a sign of it, if it lasts this long. */
constexpr double minSlightDipDb = 2, slightDipSeconds = 0.5;

/** No recorder turns its gain down further. */
constexpr double maxGainReductionDb = 40;

struct NoiseDeficit
{
    double seconds, db;
};

/** Tries both courses with releases from 0.3 to 30 s, and takes the depth by least squares. */
std::optional<GainRecovery> fitGainRecovery(const std::vector<NoiseDeficit>& deficits,
                                            double startSeconds)
{
    std::optional<GainRecovery> best;
    auto leastError = square(maxNoiseClimbErrorDb) * static_cast<double>(deficits.size());
    for (const auto isExponential : {false, true})
        for (int step = 0; step <= 200; ++step)
        {
            GainRecovery tried{startSeconds, 1, 0.3 * std::pow(100, step / 200.0), isExponential};
            double shapes = 1e-100, products = 0, squares = 0;
            for (const auto& [seconds, db] : deficits)
            {
                const auto shape = tried.reductionDb(seconds);
                shapes += square(shape);
                products += shape * db;
                squares += square(db);
            }
            tried.depthDb = products / shapes;
            if (const auto error = squares - products * tried.depthDb;
                error < leastError && tried.depthDb < maxGainReductionDb)
            {
                leastError = error;
                best = tried;
            }
        }
    return best;
}

/** The block from which the mean level over a window is lowest, between a clap and the next sound.
 */
size_t quietestAfter(const EventEnvelope& envelope, const SoundEvent& clap, size_t window)
{
    auto dip = clap.peak;
    for (auto block = clap.peak; block + window <= clap.end; ++block)
        if (envelope.meanDb(block, block + window) < envelope.meanDb(dip, dip + window))
            dip = block;
    return dip;
}
} // namespace

double GainRecovery::reductionDb(double seconds) const
{
    const auto elapsed = (seconds - startSeconds) / releaseSeconds;
    return depthDb * (isExponential ? std::exp(-elapsed) : std::max(0.0, 1 - elapsed));
}

std::optional<GainRecovery> findGainRecovery(const EventEnvelope& envelope, const SoundEvent& clap,
                                             double noiseBeforeDb)
{
    const auto window = envelope.blocks(gainWindowSeconds);
    const auto levelDb = [&](size_t block) { return envelope.meanDb(block, block + window); };

    const auto dip = quietestAfter(envelope, clap, window);
    if (levelDb(dip) > noiseBeforeDb - minNoiseDipDb)
        return {};

    // The climb is read from where the decay has fallen another 8 dB, for up to 5 s.
    const auto from = dip + toSamples(8 / std::max(8.0, clap.peakDb - levelDb(dip)),
                                      static_cast<double>(dip - clap.peak));
    std::vector<NoiseDeficit> deficits;
    for (auto block = from; block + window <= std::min(clap.end, from + envelope.blocks(5));
         ++block)
        deficits.push_back({envelope.seconds(block + window / 2), noiseBeforeDb - levelDb(block)});
    if (envelope.seconds(deficits.size()) < minNoiseClimbSeconds ||
        deficits.front().db - deficits.back().db < minNoiseClimbDb)
        return {};
    return fitGainRecovery(deficits, envelope.seconds(clap.peak));
}

void undoGainRecovery(Signal& recording, const GainRecovery& recovery)
{
    for (auto n = toSamples(recovery.startSeconds, recording.sampleRate);
         n < recording.numSamples(); ++n)
    {
        const auto seconds = static_cast<double>(n) / recording.sampleRate;
        const auto gain = dbToGain(recovery.reductionDb(seconds) - recovery.depthDb);
        for (auto& channel : recording.channels)
            channel[n] *= static_cast<float>(gain);
    }
}

bool looksCompressed(const EventEnvelope& envelope, const SoundEvent& clap, double noiseBeforeDb)
{
    const auto window = envelope.blocks(slightDipSeconds),
               dip = quietestAfter(envelope, clap, window);
    const auto endDb = envelope.meanDb(clap.end - std::min(clap.end, window), clap.end);
    if (envelope.meanDb(dip, dip + window) <
        std::min(noiseBeforeDb - minSlightDipDb, endDb - minSlightDipDb / 2))
        return true;

    const auto early = secondsToFall(envelope, clap, 15),
               late = secondsToFall(envelope, clap, 30) - early;
    return early > 2 * gainWindowSeconds && early > minCompressedRatio * late;
}
} // namespace tailfit
