#include "Dsp/Fft.h"
#include "Dsp/Resample.h"
#include "Files/Audio/AudioReader.h"
#include "Files/Preset/FactoryRooms.h"
#include "Files/Text.h"
#include "Model/PlainRoom.h"
#include "Playback/Levelling.h"
#include "Space/SpaceFixtures.h"
#include "Support/Catch.h"
#include "Support/Fixtures.h"

#include <numeric>

namespace tailfit::test
{
namespace
{
constexpr double spectrumRate = 48000;

/** This resolves the pitch of a kick drum to under 1 Hz. */
constexpr size_t spectrumSize = 1 << 16;

std::vector<double> powerSpectrumOf(const Signal& signal)
{
    const RealFft fft(spectrumSize);
    std::vector<double> powers(fft.numBins());
    AlignedVector<Complex> bins(fft.numBins());
    for (const auto& channel : signal.channels)
        for (size_t start = 0; start < channel.size(); start += fft.size())
        {
            AlignedVector<float> block(fft.size());
            std::copy_n(&channel[start], std::min(fft.size(), channel.size() - start),
                        block.begin());
            fft.forward(block.data(), bins.data());
            for (size_t k = 0; k < powers.size(); ++k)
                powers[k] += squaredMagnitude(bins[k]);
        }
    return powers;
}

Signal playedResponse(const Room& room, const Controls& controls = {})
{
    return makeResponse(room, controls, {Layout::stereo, spectrumRate, true}).signal;
}

/** A room whose bass is 10 dB weak. */
Room thinRoom(bool isBalanced)
{
    auto model = plainRoom(0.6, spectrumRate, 2);
    for (auto& channel : model.channels)
        for (size_t b = 0; bandCentreHz(b) < 200; ++b)
            channel.bands[b].slopes[0].power /= 10;
    return {.sound = Modelled{model},
            .levelling = isBalanced ? Levelling::balanced : Levelling::gain};
}

/** Returns the highest gain over the lowest for steady notes from 45 to 85 Hz. */
double bassRippleDbOf(const Signal& response)
{
    const auto powers = powerSpectrumOf(response);
    const auto binOf = [](double hz) { return toSamples(hz, spectrumSize / spectrumRate); };
    const auto [low, high] =
        std::ranges::minmax(std::span(powers).first(binOf(85)).subspan(binOf(45)));
    return powerToDb(high / low);
}
} // namespace

TEST_CASE("Every factory room is balanced, by 12 dB at most")
{
    for (const auto& entry : factoryRooms())
    {
        CAPTURE(entry.name);
        const auto room = loadFactoryRoom(entry);
        CHECK((room.levelling == Levelling::balanced && room.balanceLimitDb == 12));
    }
}

TEST_CASE("Balancing lifts a weak bass and evens its notes, and keeps the decay")
{
    const auto plain = playedResponse(thinRoom(false)), balanced = playedResponse(thinRoom(true));
    const auto bassDb = [](const Signal& response)
    { return bandEnergyDbOf(response.channels[0], FilterBand::octave(62.5)); };
    CHECK(bassDb(balanced) - bassDb(plain) > 6);
    CHECK(bassRippleDbOf(plain) > 10);
    CHECK(bassRippleDbOf(balanced) < 6);
    CHECK(worstError(octaveT30s(balanced), 0.6) < 0.05);

    const auto bassFallDb = [](const Signal& response)
    {
        const Signal bass{
            spectrumRate,
            {filterBand(response.channels[0], spectrumRate, FilterBand::octave(62.5))}};
        return energyDbOf(partOf(bass, 0, 0)) - energyDbOf(partOf(bass, 0, 0.35));
    };
    CHECK(bassFallDb(balanced) == Approx(bassFallDb(plain)).margin(3));
}

TEST_CASE("Balancing keeps the bass of Ambisonic directions as loud as that of W")
{
    auto room = roomWithT60(2);
    room.levelling = Levelling::balanced;
    for (const auto seed : {1.0f, 2.0f, 3.0f})
    {
        const auto played =
            makeResponse(room, Controls().set(Control::seed, seed), {Layout::ambix1, 8000, true});
        std::array<double, 4> energies{};
        for (size_t c = 0; c < energies.size(); ++c)
            energies[c] = dbToPower(
                bandEnergyDbOf(played.signal.channels[c], FilterBand::octave(62.5), 8000));
        CHECK(powerToDb((energies[1] + energies[2] + energies[3]) / energies[0]) ==
              Approx(0).margin(2));
    }
}

TEST_CASE("A draw that is not levelled is not balanced")
{
    CHECK((makeResponse(thinRoom(true), {}).signal.channels ==
           makeResponse(thinRoom(false), {}).signal.channels));
}

TEST_CASE("A factory setting leaves pink noise about as loud as it was", "[slow]")
{
    for (const auto& entry : factoryRooms())
        if (const auto& controls = factoryControls(entry))
        {
            CAPTURE(entry.name);
            const auto played = playedResponse(loadFactoryRoom(entry), *controls);
            CHECK(powerToDb(pinkLoudness(played, Layout::stereo)) == Approx(0).margin(3));
        }
}

TEST_CASE("The factory presets are within 10 LU of each other on speech and drums", "[rooms]")
{
    std::vector<std::vector<double>> rooms;
    for (const auto& entry : factoryRooms())
        rooms.push_back(powerSpectrumOf(
            playedResponse(loadFactoryRoom(entry), factoryControls(entry).value_or(Controls()))));

    int numClips = 0;
    for (const auto& file : std::filesystem::directory_iterator(sharedFile("rooms/dry")))
    {
        const auto name = toUtf8(file.path().filename());
        const auto has = [&](const char* word) { return name.find(word) != std::string::npos; };
        if (!has("speech") && !has("drums") && !has("castanets"))
            continue;

        // Pink noise falls as 1 / f, so this leaves the K-weighting.
        auto clip = powerSpectrumOf(resample(readAudio(file.path()), spectrumRate));
        for (size_t k = 0; k < clip.size(); ++k)
        {
            const auto hz = spectrumRate * static_cast<double>(k) / spectrumSize;
            clip[k] *= hz * pinkWeight(hz);
        }

        std::vector<double> loudness(rooms.size());
        for (size_t r = 0; r < rooms.size(); ++r)
            loudness[r] = std::inner_product(clip.begin(), clip.end(), rooms[r].begin(), 0.0);
        CAPTURE(name);
        CHECK(powerToDb(std::ranges::max(loudness) / std::ranges::min(loudness)) < 10);
        ++numClips;
    }
    CHECK(numClips >= 10);
}
} // namespace tailfit::test
