// Holds the factory presets, as they play, clear of the flaws that a mixer would reject.

#include "Dsp/Fft.h"
#include "Files/Preset/FactoryRooms.h"
#include "Playback/Levelling.h"
#include "Space/SpaceFixtures.h"
#include "Support/Catch.h"

namespace tailfit::test
{
namespace
{
/** This is the lowest usual rate that holds the third-octave band at 8 kHz. */
constexpr double soundRate = 24000;

struct PlayedPreset
{
    std::string_view name;
    bool isRoom;
    Signal stereo;
};

const std::vector<PlayedPreset>& playedPresets()
{
    static const auto presets = []
    {
        std::vector<PlayedPreset> all;
        for (const auto& entry : factoryRooms())
        {
            const auto& controls = factoryControls(entry);
            all.push_back({entry.name, !controls,
                           makeResponse(loadFactoryRoom(entry), controls.value_or(Controls()),
                                        {Layout::stereo, soundRate, true})
                               .signal});
        }
        return all;
    }();
    return presets;
}

template <typename Check>
void forEachPlayedRoom(Check check)
{
    for (const auto& preset : playedPresets())
        if (preset.isRoom)
        {
            CAPTURE(preset.name);
            check(preset.stereo);
        }
}

Signal excerptOf(const Signal& response, double fromSeconds, double toSeconds = 1e3)
{
    Signal excerpt{response.sampleRate, {}};
    for (size_t c = 0; c < response.numChannels(); ++c)
    {
        const auto part = partOf(response, c, fromSeconds, toSeconds);
        excerpt.channels.emplace_back(part.begin(), part.end());
    }
    return excerpt;
}

/** Returns the power gain in a band, summed over the channels, per hertz. */
double densityDbOf(std::span<const std::vector<float>> channels, FilterBand band, double rate)
{
    double energy = 0;
    for (auto channel : channels)
    {
        channel.resize(channel.size() + toSamples(band.ringingT60Seconds(), rate));
        energy += dbToPower(bandEnergyDbOf(channel, band, rate));
    }
    return powerToDb(energy / band.widthHz());
}

/** Returns the decay time between -5 and -25 dB, read after any burst at the start. */
double bandDecaySecondsOf(const Signal& response, FilterBand band)
{
    std::vector<double> remaining(response.numSamples() + 1);
    for (const auto& channel : response.channels)
    {
        const auto filtered = filterBand(channel, soundRate, band);
        double sum = 0;
        for (auto n = filtered.size(); n-- > 0;)
            remaining[n] += sum += square<double>(filtered[n]);
    }

    const auto start = remaining.at(toSamples(0.02, soundRate));
    const auto timeOf = [&](double db)
    { return std::ranges::lower_bound(remaining, start * dbToPower(db), std::greater()); };
    return 3 * static_cast<double>(timeOf(-25) - timeOf(-5)) / soundRate;
}

constexpr FilterBand middleBand{350, 1400};

/** Returns the phases of the left tail from 1 to 4 kHz, which hold neither colour nor decay. */
AlignedVector<Complex> tailPhasesOf(const Signal& response)
{
    const RealFft fft(8192);
    const auto tail = partOf(response, 0, 0.03, 0.33);
    AlignedVector<float> levelled(fft.size());
    const auto blockSize = toSamples(0.01, soundRate);
    for (size_t start = 0; start + blockSize <= tail.size(); start += blockSize)
    {
        const auto gain = static_cast<float>(dbToGain(-energyDbOf(tail.subspan(start, blockSize))));
        for (auto n = start; n < start + blockSize; ++n)
            levelled[n] = gain * tail[n];
    }

    AlignedVector<Complex> bins(fft.numBins());
    fft.forward(levelled.data(), bins.data());
    AlignedVector<Complex> phases(1024);
    const auto first = toSamples(1000, static_cast<double>(fft.size()) / soundRate);
    for (size_t k = 0; k < phases.size(); ++k)
        phases[k] = std::polar(1.0f, std::arg(bins[first + k]));
    return phases;
}

/** Returns the highest correlation at any delay. Two unrelated noises reach about 0.15. */
double likenessOf(std::span<const Complex> first, std::span<const Complex> second)
{
    static const ComplexFft fft(2048);
    AlignedVector<Complex> turns(fft.size()), delays(fft.size());
    for (size_t k = 0; k < first.size(); ++k)
        turns[k] = multiply(first[k], std::conj(second[k]));
    fft.inverse(turns.data(), delays.data());
    return std::abs(std::ranges::max(delays, {}, squaredMagnitude)) /
           static_cast<double>(first.size());
}
} // namespace

TEST_CASE("Every factory preset is centred, and survives a fold to mono", "[slow]")
{
    for (const auto& [name, isRoom, stereo] : playedPresets())
    {
        INFO(name);
        const Signal left{soundRate, {stereo.channels[0]}}, right{soundRate, {stereo.channels[1]}};
        auto mid = left;
        for (size_t n = 0; n < mid.numSamples(); ++n)
            mid.channels[0][n] = (stereo.channels[0][n] + stereo.channels[1][n]) / 2;

        const auto loudnessDb = [](const Signal& mono)
        { return powerToDb(pinkLoudness(mono, Layout::mono)); };
        CHECK(std::abs(loudnessDb(left) - loudnessDb(right)) < 2);

        // Unrelated sides lose 3 dB.
        CHECK(powerToDb(pinkLoudness(stereo, Layout::stereo)) - loudnessDb(mid) < 5);
    }
}

TEST_CASE("Every factory room has a wide tail", "[slow]")
{
    forEachPlayedRoom(
        [](const Signal& stereo)
        {
            CHECK(std::abs(bandCorrelationOf(partOf(stereo, 0, 0.08), partOf(stereo, 1, 0.08),
                                             {350, 2800}, soundRate)) < 0.45);
        });
}

TEST_CASE("No factory room starts with a burst", "[slow]")
{
    forEachPlayedRoom(
        [](const Signal& stereo)
        {
            // The start may hold 40% of the loudness, or 6 dB more than the decay explains.
            constexpr double seconds = 0.013;
            const auto ofDecay =
                std::expm1(sixtyDecibels * seconds / bandDecaySecondsOf(stereo, middleBand));
            CHECK(pinkLoudness(excerptOf(stereo, 0, seconds), Layout::stereo) /
                      pinkLoudness(excerptOf(stereo, seconds), Layout::stereo) <
                  std::max(0.4 / 0.6, 4 * ofDecay));
        });
}

TEST_CASE("No factory room rumbles, is dull, or has a cliff in its treble", "[slow]")
{
    forEachPlayedRoom(
        [](const Signal& stereo)
        {
            const auto levelDb = [&](FilterBand band)
            { return densityDbOf(stereo.channels, band, soundRate); };
            const auto middleDb = levelDb(middleBand);
            CHECK(levelDb({10, 25}) < middleDb - 3);
            CHECK(levelDb({5600, 11000}) > middleDb - 18);
            for (const auto hz : {3150.0, 4000.0, 5000.0, 6300.0})
                CHECK(levelDb(FilterBand::third(hz)) - levelDb(FilterBand::third(1.26 * hz)) < 8);
        });
}

TEST_CASE("Neither the bass nor the treble of a factory room rings on", "[slow]")
{
    forEachPlayedRoom(
        [](const Signal& stereo)
        {
            const auto middleSeconds = bandDecaySecondsOf(stereo, middleBand);
            CHECK(bandDecaySecondsOf(stereo, {2800, 11000}) < 1.7 * middleSeconds);
            CHECK(bandDecaySecondsOf(stereo, {45, 180}) < std::max(2.5 * middleSeconds, 0.5));
        });
}

TEST_CASE("No two factory presets are one noise", "[slow]")
{
    std::vector<std::pair<std::string_view, AlignedVector<Complex>>> tails;
    for (const auto& preset : playedPresets())
        tails.emplace_back(preset.name, tailPhasesOf(preset.stereo));

    CHECK(likenessOf(tails[0].second, tails[0].second) == Approx(1).margin(0.01));
    for (size_t i = 0; i < tails.size(); ++i)
        for (size_t j = 0; j < i; ++j)
        {
            INFO(tails[i].first << " and " << tails[j].first);
            CHECK(likenessOf(tails[i].second, tails[j].second) < 0.35);
        }
}

TEST_CASE("No factory room booms in Ambisonics or in surround", "[slow]")
{
    constexpr double bassRate = 8000;
    constexpr FilterBand bass{40, 110};
    for (const auto& entry : factoryRooms())
    {
        if (factoryControls(entry))
            continue;

        CAPTURE(entry.name);
        const auto played = [&](const Layout& layout) {
            return makeResponse(loadFactoryRoom(entry), {}, {layout, bassRate, true})
                .signal.channels;
        };

        // In SN3D, X, Y and Z together have the power of W, for one wave or for a diffuse field.
        const auto harmonics = played(Layout::ambix1);
        CHECK(densityDbOf(std::span(harmonics).subspan(1), bass, bassRate) -
                  densityDbOf(std::span(harmonics).first(1), bass, bassRate) <
              6);

        const auto speakers = played(Layout::surround51);
        CHECK(densityDbOf(speakers, bass, bassRate) - densityDbOf(speakers, middleBand, bassRate) <
              6);
    }
}
} // namespace tailfit::test
