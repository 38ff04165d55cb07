#include "Playback/Auralisation.h"

#include "Design/Designer.h"
#include "Design/RoomLosses.h"
#include "Edit/Edits.h"
#include "Playback/BandGainFilter.h"
#include "Space/Channels.h"

namespace tailfit
{
namespace
{
/** Returns the factor on the reverberant energy for a factor on the decay time. It is Sabine's
    unless the walls are known. Then the energy is that left by each reflection in turn, as in
    designRoom(). */
double absorbedEnergyFactor(const Room& room, double hz, double decayFactor)
{
    const auto* design = room.recipe();
    if (design == nullptr)
        return isSpace(room.sound) ? decayFactor : 1;

    const auto greatestLoss = -std::log1p(-maxAbsorption);
    const auto loss =
        std::min(sixtyDecibels / eyringSecondsAt(*design, hz) / reflectionsPerSecond(design->size),
                 greatestLoss);
    return std::expm1(loss) / std::expm1(std::min(loss / decayFactor, greatestLoss));
}

void scaleChannels(Signal& signal, double gain)
{
    for (auto& channel : signal.channels)
        scaleGain(channel, gain);
}
} // namespace

Controls auralisedControls(Controls controls)
{
    using enum Control;
    controls.resetIf(
        [](const ControlInfo& info) {
            return info.stage != ControlStage::draw && info.control != distance &&
                   info.control != pan;
        });
    if (controls[trueStereo] != trueStereoPaths)
        controls.set(trueStereo, 0);
    return controls.set(mix, 1).set(direct, 0);
}

void setPhysicalLevel(ResponseParts& parts, const ResponseRequest& request)
{
    auto& reverberant = parts.reverberant.signal;
    std::vector<double> gainsDb(numBandsAt(reverberant.sampleRate));
    for (const auto& [room, share] : heardRooms(request))
        for (size_t b = 0; b < gainsDb.size(); ++b)
        {
            const auto hz = bandCentreHz(b);
            gainsDb[b] +=
                share *
                powerToDb(absorbedEnergyFactor(*room, hz, decayFactorAt(request.controls, hz)));
        }
    if (std::ranges::min(gainsDb) == std::ranges::max(gainsDb))
        scaleChannels(reverberant, dbToGain(gainsDb.front()));
    else
        BandGainFilter(gainsDb, 1, reverberant.sampleRate).apply(reverberant);

    // At one decay time, the reverberant energy falls with the volume. The source recedes too.
    const double size = request.controls[Control::size];
    scaleChannels(reverberant, std::pow(size, -1.5));
    scaleChannels(parts.direct, 1 / size);
}
} // namespace tailfit
