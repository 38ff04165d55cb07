#include "Files/Preset/StoredDesign.h"

#include "Dsp/Maths.h"
#include "Files/Preset/PresetFields.h"

namespace tailfit
{
namespace
{
/** Both operands of the last step are exact, so the result is the double that the text parses to.
 */
double roundedToDecimals(double value, int numDecimals)
{
    double scale = 1;
    for (int i = 0; i < std::abs(numDecimals); ++i)
        scale *= 10;
    return numDecimals < 0 ? std::round(value / scale) * scale : std::round(value * scale) / scale;
}

double roundedToDigits(double value)
{
    constexpr int numDigits = 6;
    if (value == 0)
        return 0;
    const auto exponent = static_cast<int>(std::floor(std::log10(std::abs(value))));
    return roundedToDecimals(value, numDigits - 1 - exponent);
}

template <typename Number>
void roundAs(const NumberField& field, Number& value)
{
    const auto isPower = field.form == NumberField::Form::powerDb;
    const auto held =
        std::clamp<double>(isPower ? powerToDb(value) : value, field.lowest, field.highest);
    const auto stored = field.form == NumberField::Form::digits
                            ? roundedToDigits(held)
                            : roundedToDecimals(held, field.numDecimals);
    value = static_cast<Number>(isPower ? dbToPower(stored) : stored);
}

void roundField(SoundField& field)
{
    for (auto& arrival : field.arrivals)
        for (auto* part : {&arrival.x, &arrival.y, &arrival.z})
            *part = roundedToDecimals(*part, fields::arrivalDecimals);
    for (auto& octave : field.octaves)
    {
        octave.spanSeconds = roundedToDigits(octave.spanSeconds);
        for (auto* function : {&octave.levelDb, &octave.decayDbPerSecond})
            for (auto& weight : *function)
                weight = roundedToDecimals(weight, fields::directionWeightDecimals);
    }
}
} // namespace

Room roundedAsStored(Room designed)
{
    auto& model = std::get<Modelled>(designed.sound).model;
    auto& channel = model.channels.front();
    for (auto& band : channel.bands)
        for (auto& slope : band.slopes)
        {
            roundAs(fields::slopeLevel, slope.power);
            roundAs(fields::t60, slope.t60Seconds);
        }
    for (auto& reflection : channel.reflections)
    {
        roundAs(fields::arrival, reflection.seconds);
        for (auto& gain : reflection.gainsDb)
            roundAs(fields::reflectionGains, gain);
    }

    auto& early = model.early;
    roundAs(fields::imageRate, early.imageRate);
    roundAs(fields::flight, early.flightSeconds);
    roundAs(fields::mixing, early.mixingSeconds);
    roundAs(fields::riseStart, early.riseStartSeconds);
    roundAs(fields::riseEnd, early.riseEndSeconds);
    roundField(model.field);
    return designed;
}
} // namespace tailfit
