#include "Editor/Plots/Comparison.h"

#include "Analysis/Onset.h"
#include "Analysis/Spectrogram.h"
#include "Dsp/Maths.h"
#include "Editor/Plots/TailContours.h"
#include "Model/DecayCurve.h"

#include <numeric>

namespace tailfit::ui
{
namespace
{
/** These hold the direct sound, which the plugin leaves out, so they set no scale. */
constexpr ptrdiff_t numDirectColumns = 3;

size_t nearestBand(const ChannelModel& channel, double hz)
{
    size_t band = 0;
    while (band + 1 < channel.bands.size() && bandCentreHz(band) + bandCentreHz(band + 1) < 2 * hz)
        ++band;
    return band;
}

/** The power that a model expects, or with onlyNoise what its measurement had under that. */
Spectrogram modelSpectrogram(const RoomModel& room, size_t channelIndex,
                             const SpectrogramGrid& grid, bool onlyNoise)
{
    const auto& channel = room.channels[std::min(channelIndex, room.channels.size() - 1)];
    const auto step = grid.seconds / static_cast<double>(grid.numColumns);
    Spectrogram result{grid, std::vector(grid.numRows * grid.numColumns, Spectrogram::silenceDb)};
    for (size_t row = 0; row < grid.numRows && result.rowHz(row) < room.sampleRate / 2; ++row)
    {
        const auto& band = channel.bands.at(nearestBand(channel, result.rowHz(row)));
        const DecayCurve curve(onlyNoise ? BandDecay() : band);
        for (size_t column = 0; column < grid.numColumns; ++column)
        {
            const auto from = step * static_cast<double>(column);
            const auto power = curve.energy(from, from + step) / step + band.noisePower;
            result.levelsDb[row * grid.numColumns + column] =
                std::max(Spectrogram::silenceDb, static_cast<float>(powerToDb(power)));
        }
    }
    return result;
}

/** Rows are equally wide in octaves, so this is the response to pink noise. */
std::vector<double> columnPowers(const Spectrogram& spectrogram)
{
    std::vector<double> powers(spectrogram.grid.numColumns);
    for (size_t row = 0; row < spectrogram.grid.numRows; ++row)
        for (size_t column = 0; column < powers.size(); ++column)
            powers[column] += dbToPower(spectrogram.at(row, column));
    for (auto& power : powers)
        power /= static_cast<double>(spectrogram.grid.numRows);
    return powers;
}

double reverberantEnergy(const std::vector<double>& powers)
{
    return std::accumulate(powers.begin() + numDirectColumns, powers.end(), 0.0);
}

ResponsePicture pictureOf(const Spectrogram& spectrogram, double referenceDb,
                          const juce::ColourGradient& shades)
{
    const auto width = static_cast<int>(spectrogram.grid.numColumns);
    const auto height = static_cast<int>(spectrogram.grid.numRows);
    ResponsePicture picture{{juce::Image::RGB, width, height, false, juce::SoftwareImageType()}};
    for (const auto power : columnPowers(spectrogram))
        picture.levelsDb.push_back(static_cast<float>(powerToDb(power) - referenceDb));

    const juce::Image::BitmapData pixels(picture.spectrogram, juce::Image::BitmapData::writeOnly);
    for (int y = 0; y < height; ++y)
        for (int x = 0; x < width; ++x)
        {
            const auto db =
                spectrogram.at(static_cast<size_t>(height - 1 - y), static_cast<size_t>(x));
            const auto shade = std::clamp(0.95 + (db - referenceDb) / picturedRangeDb, 0.0, 1.0);
            pixels.setPixelColour(x, y, shades.getColourAtPosition(shade));
        }
    return picture;
}

/** Both pictures grow lighter at about the same rate, each towards its own role's colour. */
juce::ColourGradient shadesTowards(juce::Colour low, juce::Colour high)
{
    juce::ColourGradient shades(colours::display, {}, colours::text, {1, 0}, false);
    shades.addColour(0.25, colours::display.interpolatedWith(low, 0.28f));
    shades.addColour(0.55, colours::display.interpolatedWith(low, 0.78f));
    shades.addColour(0.82, high);
    return shades;
}
} // namespace

Comparison compare(const LoadedRoom& room, const Response& drawn, const Progress& progress)
{
    const auto* measured = room.measurement ? &room.measurement->response.signal : nullptr;
    const auto onset = measured ? findOnset(*measured) : 0;
    const auto channel = measured ? firstLiveChannel(*measured) : 0;
    const auto samples =
        measured ? std::span(measured->channels[channel]).subspan(onset) : std::span<const float>();

    const auto& played = drawn.signal.channels[firstLiveChannel(drawn.signal)];

    // Long enough to show some of the noise after the decay, and all that can be heard of the draw.
    auto seconds = 0.02;
    for (const auto hz : {125, 500, 2000})
        seconds = std::max(seconds, 1.7 * decaySecondsAt(*room.model, hz));
    if (measured != nullptr)
        seconds = std::min(seconds, static_cast<double>(samples.size()) / measured->sampleRate);
    seconds = std::max(seconds, 1.2 * audibleSeconds(played, drawn.signal.sampleRate));
    const SpectrogramGrid grid{320, seconds, 108, lowestPicturedHz, highestPicturedHz};

    progress.report(0, {});
    const auto before = measured ? computeSpectrogram(samples, measured->sampleRate, grid)
                                 : modelSpectrogram(*room.model, channel, grid, false);
    progress.report(0.5, {});
    const auto after = computeSpectrogram(played, drawn.signal.sampleRate, grid);

    const auto powers = columnPowers(before);
    const auto topDb =
        powerToDb(*std::max_element(powers.begin() + numDirectColumns, powers.end()));
    const auto drawnEnergy = std::max(reverberantEnergy(columnPowers(after)), 1e-6);
    const auto drawnTopDb = topDb + powerToDb(drawnEnergy / reverberantEnergy(powers));

    Comparison result{
        seconds, pictureOf(before, topDb, shadesTowards(colours::measuredLow, colours::measured)),
        pictureOf(after, drawnTopDb, shadesTowards(colours::modelDeep, colours::model)),
        measured != nullptr};
    const auto noise = columnPowers(modelSpectrogram(*room.model, channel, grid, true)).front();
    if (const auto noiseDb = powerToDb(noise) - topDb; noiseDb > -picturedRangeDb)
        result.noiseDb = static_cast<float>(noiseDb);
    return result;
}
} // namespace tailfit::ui
