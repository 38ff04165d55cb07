#include "Match/Recognise.h"

#include "Analysis/ResponseCheck.h"
#include "Analysis/SpeechOrMusic.h"
#include "Dsp/Maths.h"
#include "Dsp/Statistics.h"
#include "Files/Audio/AudioReader.h"

#include <span>

namespace tailfit
{
namespace
{
/** A sound that is in doubt is a recording if it is this long, and its last third is no further
    below its first. Rhythmic effects are shorter, or die away. Looser limits would match such
    effects instead of fitting them. */
constexpr double shortestDoubtfulSeconds = 5, maxRecordingFallDb = 12;

double energyInThird(const Signal& signal, size_t third)
{
    const auto length = signal.numSamples() / 3;
    double energy = 0;
    for (const auto& channel : signal.channels)
        energy += sumOfSquares(std::span(channel).subspan(third * length, length));
    return energy;
}
} // namespace

bool isTooLongForResponse(const std::filesystem::path& file)
{
    const AudioReader reader(file);
    const auto& info = reader.info();
    return static_cast<double>(info.numSamples.value_or(0)) >
           limits::longestSeconds * info.sampleRate;
}

bool soundsLikeRecording(const Signal& signal)
{
    try
    {
        return !checkIsResponse(signal).empty() && signal.seconds() >= shortestDoubtfulSeconds &&
               energyInThird(signal, 2) > dbToPower(-maxRecordingFallDb) * energyInThird(signal, 0);
    }
    catch (const SpeechOrMusic&)
    {
        return true;
    }
    catch (const Error&)
    {
        return false;
    }
}
} // namespace tailfit
