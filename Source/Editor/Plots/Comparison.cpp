#include "Editor/Plots/Comparison.h"

#include "Analysis/Onset.h"
#include "Analysis/Spectrogram.h"
#include "Dsp/Maths.h"
#include "Editor/Plots/DecayContours.h"
#include "Model/DecayCurve.h"

#include <numeric>

namespace tailfit::ui
{
namespace
{
/** The time axis has a minimum length, and otherwise spans these multiples of the decay time and of
    the drawn response's audible length. */
constexpr double minPlotSeconds = 0.02, plotLengthPerDecayTime = 1.7,
                 plotLengthPerAudibleLength = 1.2;

/** The resolution of the spectrograms, which is about one column for each canvas unit. */
constexpr size_t numSpectrogramColumns = 320, numSpectrogramRows = 108;

/** The position of 0 dB in the colour map, which leaves 5 dB of headroom. */
constexpr double referenceColourPosition = 0.95;

/** The first columns hold the direct sound. The plugin does not play it, so they are excluded when
    levels are normalised. */
constexpr ptrdiff_t numDirectColumns = 3;

size_t nearestBand(const ChannelModel& channel, double hz)
{
    size_t band = 0;
    while (band + 1 < channel.bands.size() && bandCentreHz(band) + bandCentreHz(band + 1) < 2 * hz)
        ++band;
    return band;
}

/** Returns the expected power of a model, including the fitted noise floor. With onlyNoise, it
    returns the noise floor alone. */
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

/** Returns the mean power of each column. The rows are equally wide in octaves, so the mean has a
    pink weighting. */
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

ResponsePlots makeResponsePlots(const Spectrogram& spectrogram, double referenceDb,
                                const juce::ColourGradient& gradient)
{
    const auto width = static_cast<int>(spectrogram.grid.numColumns);
    const auto height = static_cast<int>(spectrogram.grid.numRows);
    ResponsePlots plots{{juce::Image::RGB, width, height, false, juce::SoftwareImageType()}};
    for (const auto power : columnPowers(spectrogram))
        plots.levelsDb.push_back(static_cast<float>(powerToDb(power) - referenceDb));

    const juce::Image::BitmapData pixels(plots.spectrogram, juce::Image::BitmapData::writeOnly);
    for (int y = 0; y < height; ++y)
        for (int x = 0; x < width; ++x)
        {
            const auto db =
                spectrogram.at(static_cast<size_t>(height - 1 - y), static_cast<size_t>(x));
            const auto shade = std::clamp(
                referenceColourPosition + (db - referenceDb) / spectrogramRangeDb, 0.0, 1.0);
            pixels.setPixelColour(x, y, gradient.getColourAtPosition(shade));
        }
    return plots;
}

/** Builds a spectrogram's colour map. The stops are fixed, so that equal levels look about equally
    bright in both spectrograms. */
juce::ColourGradient makeColourMap(juce::Colour low, juce::Colour high)
{
    juce::ColourGradient gradient(colours::display, {}, colours::text, {1, 0}, false);
    gradient.addColour(0.25, colours::display.interpolatedWith(low, 0.28f));
    gradient.addColour(0.55, colours::display.interpolatedWith(low, 0.78f));
    gradient.addColour(0.82, high);
    return gradient;
}
} // namespace

Comparison compare(const LoadedRoom& loaded, const Response& drawn, const Progress& progress)
{
    const auto* measured = loaded.take ? &loaded.take->measurement.response.signal : nullptr;
    const auto onset = measured ? findOnset(*measured) : 0;
    const auto channel = measured ? firstActiveChannel(*measured) : 0;
    const auto samples =
        measured ? std::span(measured->channels[channel]).subspan(onset) : std::span<const float>();

    const auto& played = drawn.signal.channels[firstActiveChannel(drawn.signal)];

    // The time axis covers the decay, some of the noise floor after it, and the audible part of the
    // drawn response.
    auto seconds = minPlotSeconds;
    for (const auto hz : {125, 500, 2000})
        seconds =
            std::max(seconds, plotLengthPerDecayTime * decaySecondsAt(loaded.room->model(), hz));
    if (measured != nullptr)
        seconds = std::min(seconds, static_cast<double>(samples.size()) / measured->sampleRate);
    seconds = std::max(seconds, plotLengthPerAudibleLength *
                                    audibleSeconds(played, drawn.signal.sampleRate));
    const SpectrogramGrid grid{numSpectrogramColumns, seconds, numSpectrogramRows, spectrogramLowHz,
                               spectrogramHighHz};

    progress.report(0, {});
    const auto before = measured ? computeSpectrogram(samples, measured->sampleRate, grid)
                                 : modelSpectrogram(loaded.room->model(), channel, grid, false);
    progress.report(0.5, {});
    const auto after = computeSpectrogram(played, drawn.signal.sampleRate, grid);

    const auto powers = columnPowers(before);
    const auto topDb =
        powerToDb(*std::max_element(powers.begin() + numDirectColumns, powers.end()));
    const auto drawnEnergy = std::max(reverberantEnergy(columnPowers(after)), 1e-6);
    const auto drawnTopDb = topDb + powerToDb(drawnEnergy / reverberantEnergy(powers));

    Comparison result{
        seconds,
        makeResponsePlots(before, topDb, makeColourMap(colours::measuredLow, colours::measured)),
        makeResponsePlots(after, drawnTopDb, makeColourMap(colours::modelDeep, colours::model)),
        measured != nullptr};
    const auto noise =
        columnPowers(modelSpectrogram(loaded.room->model(), channel, grid, true)).front();
    if (const auto noiseDb = powerToDb(noise) - topDb; noiseDb > -spectrogramRangeDb)
        result.noiseDb = static_cast<float>(noiseDb);
    return result;
}
} // namespace tailfit::ui
