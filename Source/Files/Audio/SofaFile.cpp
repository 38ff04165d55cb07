#include "Files/Audio/SofaFile.h"

#include "Dsp/Error.h"
#include "Dsp/Maths.h"
#include "Files/Limits.h"
#include "Files/Text.h"
#include "Files/WholeFile.h"
#include "Head/Sofa.h"
#include "Space/Directions.h"

namespace tailfit
{
namespace
{
/** Two receivers this far apart are taken for ears. Files of heads mostly state 18 cm. */
constexpr double narrowestHeadMetres = 0.12, widestHeadMetres = 0.22;

/** Reads the file, and names it in whatever goes wrong with its contents. */
template <typename Use>
auto withSofa(const std::filesystem::path& path, std::string_view role, const Use& use)
{
    const auto bytes = readFile(path, limits::largestSofaBytes);
    try
    {
        return use(parseSofa(bytes));
    }
    catch (const Error& error)
    {
        throw Error("cannot read " + inQuotes(path) + " as " + std::string(role) + ": " +
                    error.what());
    }
}

std::string lineOfSofaText(const std::string& text)
{
    return oneLine(validUtf8(text, limits::longestTextBytes));
}

std::shared_ptr<const Head> headNamedAfter(const std::filesystem::path& path, const Sofa& sofa)
{
    return std::make_shared<const Head>(makeHead(sofa, lineOfSofaText(toUtf8(path.stem()))));
}

Measurement roomMeasurementOf(const Sofa& sofa, const ReadOptions& options)
{
    const auto count = sofa.sources.size();
    if (!holdsRoom(sofa))
        throw Error("it holds a head's responses, with no reverberation, and is for binaural "
                    "playback (--head)");
    if (sofa.receivers.size() > limits::maxChannels)
        throw Error("it has more than " + counted(limits::maxChannels, "receiver"));
    if (static_cast<double>(sofa.numSamples) > limits::longestSeconds * sofa.sampleRate)
        throw Error("its responses last longer than " + withDigits(limits::longestSeconds) + " s");
    if (options.measurement > count)
        throw Error("it has " + counted(count, "measurement") + ", so there is no number " +
                    std::to_string(options.measurement));

    const auto chosen =
        options.measurement > 0
            ? options.measurement - 1
            : measurementTowards(sofa, directionAt(options.azimuthDegrees.value_or(0)));
    const auto spacing = lengthOf(sofa.receivers.front() - sofa.receivers.back());
    const auto isHead =
        sofa.receivers.size() == 2 && spacing >= narrowestHeadMetres && spacing <= widestHeadMetres;

    Measurement measurement;
    measurement.response = {signalOf(sofa, chosen), isHead ? Layout::binaural : Layout::discrete};
    measurement.attribution = {lineOfSofaText(sofa.credit), lineOfSofaText(sofa.licence)};
    if (const auto& source = sofa.sources[chosen]; count > 1)
        measurement.findings.push_back(
            {FindingCode::measurementChosen,
             {static_cast<double>(chosen + 1), static_cast<double>(count),
              std::round(std::atan2(source.y, source.x) * 180 / pi) + 0.0}});
    return measurement;
}
} // namespace

bool isSofaFile(const std::filesystem::path& path)
{
    return lowerCaseExtension(path) == ".sofa" || hasSofaSignature(peekFile(path, 8));
}

std::shared_ptr<const Head> readHead(const std::filesystem::path& path)
{
    return withSofa(path, "a head", [&](const Sofa& sofa) { return headNamedAfter(path, sofa); });
}

std::shared_ptr<const Head> readHeadUnlessRoom(const std::filesystem::path& path)
{
    return withSofa(path, "a head or a room",
                    [&](const Sofa& sofa)
                    { return holdsRoom(sofa) ? nullptr : headNamedAfter(path, sofa); });
}

Measurement readSofaRoom(const std::filesystem::path& path, const ReadOptions& options)
{
    if (options.measurement > 0 && options.azimuthDegrees)
        throw Error("choose a measurement by its number or by its azimuth, not both");
    return withSofa(path, "a room",
                    [&](const Sofa& sofa) { return roomMeasurementOf(sofa, options); });
}
} // namespace tailfit
