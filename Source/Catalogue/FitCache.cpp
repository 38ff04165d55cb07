#include "Catalogue/FitCache.h"

#include "Files/Audio/ReadMeasurement.h"
#include "Files/Preset/Preset.h"
#include "Files/Text.h"

namespace tailfit
{
namespace
{
/** All that importRoom() reads, but for the name. */
std::string fitKey(const Take& take, const ImportOptions& options)
{
    const auto& [response, name, findings, isLayoutGiven, attribution, isBinaural] =
        take.measurement;
    const auto& [keep, method] = options;
    const auto& signal = response.signal;

    std::string key = "fit";
    const auto add = [&](std::string_view part) { key.append("\n").append(part); };
    for (const uint64_t number :
         {fingerprintOf(signal), uint64_t{signal.numChannels()}, uint64_t{signal.numSamples()},
          static_cast<uint64_t>(isLayoutGiven), static_cast<uint64_t>(take.kind),
          static_cast<uint64_t>(keep), static_cast<uint64_t>(method)})
        add(std::to_string(number));
    add(withExactDigits(signal.sampleRate));
    add(layoutName(isBinaural ? Layout::binaural : response.layout));
    add(attribution.credit);
    add(attribution.licence);
    for (const auto& [code, numbers, names] : findings)
    {
        add(std::to_string(static_cast<int>(code)));
        for (const double number : numbers)
            add(std::to_string(number));
        for (const auto& text : names)
            add(text);
    }
    return key;
}
} // namespace

Room importThroughCache(const Take& take, const ImportOptions& options, const Progress& progress,
                        const RoomListener& onModelled, const Cache& cache)
{
    const auto key = fitKey(take, options);
    if (const auto text = cache.read(key))
        if (Room room; ignoringFailure([&] { room = parsePreset(*text).room; }))
        {
            room.info.name = take.measurement.name;
            return room;
        }

    const auto text = presetText(importRoom(take, options, progress, onModelled));
    auto room = parsePreset(text).room;
    cache.write(key, text);
    return room;
}
} // namespace tailfit
