#include "Files/Audio/ReadMeasurement.h"

#include "Dsp/Error.h"
#include "Dsp/Maths.h"
#include "Dsp/VectorLoops.h"
#include "Files/Audio/DetectLayout.h"
#include "Files/Audio/LayoutWords.h"
#include "Files/Audio/SeparatePositions.h"
#include "Files/Audio/SofaFile.h"
#include "Files/FileSystem.h"
#include "Files/Fnv1aHash.h"
#include "Files/Text.h"
#include "Model/LayoutConversion.h"

#include <algorithm>
#include <bit>
#include <functional>

namespace tailfit
{
namespace
{
std::string listOfNames(const std::vector<std::filesystem::path>& files)
{
    std::string text;
    for (const auto& file : files)
        text.append(&file == &files.front()  ? ""
                    : &file == &files.back() ? " and "
                                             : ", ")
            .append(inQuotes(file.filename()));
    return text;
}

Finding findingOnFiles(FindingCode code, std::string firstName,
                       const std::vector<std::filesystem::path>& files)
{
    Finding finding{code, {}, {std::move(firstName)}};
    for (const auto& file : files)
        finding.names.push_back(toUtf8(file.filename()));
    return finding;
}

/** Groups the two files that the user named. If their names say which is left, that one comes
    first. */
FileGroup givenPair(const std::filesystem::path& first, const std::filesystem::path& second)
{
    FileGroup pair{{first, second}, toUtf8(first.stem())};
    if (const auto named = findPartnerFiles(first, 2))
        for (const auto& file : named->files)
            if (file.filename() != first.filename() && isSameFile(file, second))
                pair = *named;

    if (const auto why = whyNotPartners(pair.files); !why.empty())
        throw Error("cannot join " + listOfNames(pair.files) + ": " + why);
    return pair;
}

void checkMeasuredLevel(const Signal& signal, const std::string& subject)
{
    if (signal.numSamples() == 0)
        throw Error(subject + " is empty: it holds no samples");

    double peak = 0;
    auto isConstant = signal.numSamples() > 1;
    for (const auto& channel : signal.channels)
    {
        peak = std::max<double>(peak, vectorLoops().peakMagnitude(channel));
        isConstant =
            isConstant && std::ranges::adjacent_find(channel, std::not_equal_to()) == channel.end();
    }

    if (isConstant || gainToDb(peak) < limits::lowestPeakDb)
        throw Error(subject + " is silent");
    if (gainToDb(peak) > limits::highestPeakDb)
        throw Error(subject + " peaks at +" + withDecimals(gainToDb(peak), 0) +
                    " dBFS, and the limit is +" + withDigits(limits::highestPeakDb) +
                    ": it may be damaged");
}

void checkChannelCount(const std::optional<Layout>& layout, size_t count,
                       const std::string& subject)
{
    if (layout && *layout != Layout::discrete && numChannelsOf(*layout) != count)
        throw Error("the layout " + layoutName(*layout) + " has " +
                    counted(numChannelsOf(*layout), "channel") + ", but there " +
                    (count == 1 ? "is " : "are ") + std::to_string(count) + " in " + subject);
}

Layout chooseLayout(const FileGroup& group, const AudioInfo& info, const ReadOptions& options,
                    Measurement& measurement)
{
    const auto& signal = measurement.response.signal;
    const auto count = signal.numChannels();
    checkChannelCount(options.layout, count, listOfNames(group.files));

    if (group.files.size() > 1)
    {
        // Files that are named by speaker have no order that the user could state.
        auto layout = group.layout.value_or(count == 2 ? Layout::stereo : Layout::trueStereo);
        if (options.layout &&
            !(options.layout->as<Speakers>() && areEquivalent(*options.layout, layout)))
            layout = *options.layout;
        measurement.findings.push_back(findingOnFiles(
            group.lacksLfe ? FindingCode::partnersJoinedWithoutLfe : FindingCode::partnersJoined,
            layoutName(layout), group.files));
        return layout;
    }
    if (options.layout)
        return *options.layout;

    auto detected = detectLayout(signal, info, toUtf8(group.files.front().filename()));
    if (detected.finding)
        measurement.findings.push_back(std::move(*detected.finding));
    return detected.layout;
}

Measurement readSofaMeasurement(const std::filesystem::path& path, const ReadOptions& options)
{
    if (!options.secondFile.empty())
        throw Error(inQuotes(path) + " holds all its channels, and takes no second file");

    auto measurement = readSofaRoom(path, options);
    measurement.isLayoutGiven = true;
    measurement.name = validUtf8(toUtf8(path.stem()));
    checkMeasuredLevel(measurement.response.signal, inQuotes(path));

    AudioInfo info;
    info.numChannels = measurement.response.signal.numChannels();
    const auto layout = measurement.response.layout == Layout::binaural && !options.layout
                            ? Layout::binaural
                            : chooseLayout({{path}, measurement.name}, info, options, measurement);
    return withLayout(std::move(measurement), layout);
}
} // namespace

FileGroup chooseFiles(const std::filesystem::path& path, const ReadOptions& options,
                      Findings& findings)
{
    if (!options.secondFile.empty())
        return givenPair(path, options.secondFile);
    if (isSofaFile(path))
        return {{path}, toUtf8(path.stem())};

    const auto numChannels = AudioReader(path).info().numChannels;
    const auto isComplete =
        numChannels > 2 || (options.layout && numChannelsOf(*options.layout) == numChannels);
    const auto maxFiles = options.layout && options.layout != Layout::discrete
                              ? numChannelsOf(*options.layout)
                              : SIZE_MAX;
    if (auto group =
            options.findPartner && !isComplete ? findPartnerFiles(path, maxFiles) : std::nullopt)
    {
        auto why = whyNotPartners(group->files);
        if (why.empty() && !options.layout)
            why = whySeparatePositions(*group);
        if (why.empty())
            return std::move(*group);
        findings.push_back(findingOnFiles(FindingCode::partnersNotJoined, why, group->files));
    }
    return {{path}, toUtf8(path.stem())};
}

Measurement readMeasurement(const std::filesystem::path& path, const ReadOptions& options)
{
    if (isSofaFile(path))
        return readSofaMeasurement(path, options);
    if (options.measurement > 1 || options.azimuthDegrees)
        throw Error(inQuotes(path) + " holds one measurement: only a SOFA file has a choice");

    Measurement measurement;
    auto group = chooseFiles(path, options, measurement.findings);
    if (options.layout && numChannelsOf(*options.layout) == group.files.size())
        group.lacksLfe = false;
    measurement.isLayoutGiven = options.layout.has_value();
    measurement.name = validUtf8(group.name);

    auto& signal = measurement.response.signal;
    AudioInfo info;
    size_t longest = 0;
    for (const auto& file : group.files)
    {
        AudioReader reader(file);
        auto part = reader.readAll();
        info = reader.info();
        append(measurement.findings, reader.findings());
        if (&file == &group.files.front())
            measurement.attribution = info.attribution;

        longest = std::max(longest, part.numSamples());
        signal.sampleRate = part.sampleRate;
        for (auto& channel : part.channels)
            signal.channels.push_back(std::move(channel));
    }
    if (group.lacksLfe)
        signal.channels.emplace(signal.channels.begin() + static_cast<ptrdiff_t>(*channelWith(
                                                              SpeakerRole::lfe, *group.layout)));
    for (auto& channel : signal.channels)
        channel.resize(longest);

    checkMeasuredLevel(signal, inQuotes(path));
    const auto layout = chooseLayout(group, info, options, measurement);
    const auto isCalledBinaural = !options.layout && layout == Layout::stereo &&
                                  LayoutWords::ofName(group.name).saysBinaural();
    return withLayout(std::move(measurement), isCalledBinaural ? Layout::binaural : layout);
}

Measurement measurementOf(Signal signal, const std::string& subject,
                          const std::optional<Layout>& layout)
{
    if (signal.seconds() > limits::longestSeconds ||
        signal.numChannels() * signal.numSamples() > limits::mostSamples)
        throw Error(subject + " is too long for a response: the limits are " +
                    withDigits(limits::longestSeconds) + " s, and " +
                    std::to_string(limits::mostSamples) + " samples in all");
    checkMeasuredLevel(signal, subject);
    checkChannelCount(layout, signal.numChannels(), subject);

    const auto detected = layout
                              ? DetectedLayout{*layout}
                              : detectLayout(signal, {signal.sampleRate, signal.numChannels()}, "");
    Measurement measurement{{std::move(signal)}, std::string(unnamedRoom), {}, layout.has_value()};
    if (detected.finding)
        measurement.findings.push_back(*detected.finding);
    return withLayout(std::move(measurement), detected.layout);
}

Measurement withLayout(Measurement measurement, const Layout& layout)
{
    measurement.isBinaural = layout == Layout::binaural;
    if (measurement.isBinaural)
    {
        measurement.response.layout = Layout::stereo;
        return measurement;
    }

    // Speakers in an order with a name stay so, and FuMa does, so that a draw is like its file.
    const auto isNamed = std::ranges::count(layoutTable(), layout, &NamedLayout::layout) > 0;
    const auto stays = layout == Layout::fuma || (layout.as<Speakers>() && isNamed);
    auto& response = measurement.response;
    response.layout = stays ? layout : standardLayout(layout);
    response.signal = convertChannels(std::move(response.signal), layout, response.layout);

    if (response.layout != layout)
        measurement.findings.push_back(
            {FindingCode::layoutConverted, {}, {layoutName(response.layout)}});
    if (layout == Layout::aFormat)
        measurement.findings.push_back({FindingCode::capsulesNotCorrected});
    return measurement;
}

uint64_t fingerprintOf(const Signal& signal)
{
    Fnv1aHash hash;
    for (const auto& channel : signal.channels)
        for (const auto sample : channel)
            hash.add(std::bit_cast<uint32_t>(sample));
    return hash.value;
}
} // namespace tailfit
