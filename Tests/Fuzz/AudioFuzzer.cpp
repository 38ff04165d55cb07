#include "Dsp/Error.h"
#include "Files/Audio/BroadcastUpdate.h"
#include "Files/Audio/ReadMeasurement.h"
#include "Files/Audio/StemLayout.h"
#include "Files/Audio/TakeFile.h"
#include "Fuzz/Fuzzer.h"
#include "Support/Fixtures.h"

#include <fstream>

namespace tailfit
{
namespace
{
void readAsMeasurement(const std::filesystem::path& path)
{
    const auto [signal, layout] = readMeasurement(path).response;
    test::require(layout == Layout::discrete || numChannelsOf(layout) == signal.numChannels(),
                  "the layout suits the channels");
}

void readAsStem(const std::filesystem::path& path)
{
    const auto layout = detectStemLayout(path).layout;
    test::require(layout == Layout::discrete ||
                      numChannelsOf(layout) == AudioReader(path).info().numChannels,
                  "the stem's layout suits the channels");
}

/** Seeks far enough ahead for the decoder to be asked, and then back. */
void readAsTake(const std::filesystem::path& path)
{
    const TakeFile take(path);
    timecodeInFile(take.stamp, 0);
    TakeReader reader(take, take.findChannels("1"));
    for (const auto seconds : {5.0, 0.001})
    {
        while (!reader.approach(seconds))
            continue;
        reader.readUntil(seconds + 0.01);
    }
}

void updateMetadata(const std::filesystem::path& path)
{
    auto file = OpenFile::forReading(path);
    const auto source = readBroadcastChunks(file);
    const auto updated = updateBroadcastChunks(source, {});
    test::require(source.bext.empty() || timeStampOf(updated, 48000).secondsSinceMidnight ==
                                             timeStampOf(source, 48000).secondsSinceMidnight,
                  "the time reference is kept");
}
} // namespace
} // namespace tailfit

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    using namespace tailfit;
    static const test::TemporaryFolder folder;
    std::ofstream(folder / "input", std::ios::binary) << test::fuzzedBytes(data, size);
    for (const auto read : {readAsMeasurement, readAsStem, readAsTake, updateMetadata})
        try
        {
            read(folder / "input");
        }
        catch (const Error&)
        {
            continue;
        }
    return 0;
}
