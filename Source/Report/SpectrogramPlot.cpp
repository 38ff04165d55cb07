#include "Analysis/Spectrogram.h"
#include "Dsp/Error.h"
#include "Dsp/Interpolation.h"
#include "Report/Palette.h"
#include "Report/Plot.h"

#include <png.h>

#include <algorithm>
#include <cmath>

namespace tailfit
{
namespace
{
constexpr size_t spectrogramColumns = 440, spectrogramRows = 160, spectrogramShades = 96;

Spectrogram spectrogramToPlot(const Signal& signal, const SpectrogramOptions& options)
{
    if (options.channel >= signal.numChannels() || signal.numSamples() == 0)
        throw Error("there is no such channel to draw a spectrogram of");
    const auto highestHz =
        options.highestHz > 0 ? options.highestHz : std::min(20000.0, signal.sampleRate / 2);
    return computeSpectrogram(
        signal.channels[options.channel], signal.sampleRate,
        {spectrogramColumns, options.seconds, spectrogramRows, 40, highestHz});
}

std::string spectrogramPng(const std::vector<uint8_t>& shades)
{
    std::vector<uint8_t> palette;
    for (size_t shade = 0; shade < spectrogramShades; ++shade)
    {
        const auto position = double(shade * (levelColours.size() - 1)) / (spectrogramShades - 1);
        const auto [below, fraction] = locateInTable(levelColours.size(), position);
        for (size_t part = 0; part < 3; ++part)
            palette.push_back(
                static_cast<uint8_t>(std::lerp(double(levelColours[below][part]),
                                               double(levelColours[below + 1][part]), fraction)));
    }

    png_image image{};
    image.version = PNG_IMAGE_VERSION;
    image.width = spectrogramColumns;
    image.height = spectrogramRows;
    image.format = PNG_FORMAT_RGB_COLORMAP;
    image.colormap_entries = spectrogramShades;

    std::string bytes(2 * shades.size(), '\0');
    png_alloc_size_t size = bytes.size();
    if (png_image_write_to_memory(&image, bytes.data(), &size, 0, shades.data(), 0,
                                  palette.data()) == 0)
        throw Error(std::string("cannot draw the spectrogram: ") + image.message);
    bytes.resize(size);
    return bytes;
}
} // namespace

double spectrogramPeakDb(const Signal& signal, const SpectrogramOptions& options)
{
    return spectrogramToPlot(signal, options).peakDb;
}

Plot spectrogramPlot(const Signal& signal, std::string title, const SpectrogramOptions& options)
{
    const auto levels = spectrogramToPlot(signal, options);
    const auto floorDb = std::max<double>(options.peakDb.value_or(levels.peakDb) - options.rangeDb,
                                          Spectrogram::silenceDb);

    std::vector<uint8_t> shades;
    for (auto row = spectrogramRows; row-- > 0;)
        for (size_t column = 0; column < spectrogramColumns; ++column)
        {
            const auto share = (levels.at(row, column) - floorDb) / options.rangeDb;
            const auto brightness = std::min(1.0, std::max(0.0, share));
            shades.push_back(static_cast<uint8_t>(brightness * (spectrogramShades - 1)));
        }

    return {.title = std::move(title),
            .x = {"Time (s)", 0, levels.grid.seconds},
            .y = {"Frequency (Hz)", levels.grid.lowestHz, levels.grid.highestHz, true},
            .backgroundPng = spectrogramPng(shades),
            .backgroundRangeDb = options.rangeDb};
}
} // namespace tailfit
