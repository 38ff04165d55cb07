#include "Design/Plate.h"

#include "Design/Chamber.h"
#include "Design/DesignCheck.h"
#include "Design/Designer.h"
#include "Dsp/Error.h"

namespace tailfit
{
namespace
{
constexpr std::array<Metal, 4> knownMetals{{
    {"steel", 200e9, 0.30, 7850, 12e-6, 470, 48},
    {"aluminium", 69e9, 0.33, 2700, 23e-6, 900, 230},
    {"brass", 100e9, 0.34, 8500, 19e-6, 380, 110},
    {"gold", 79e9, 0.42, 19300, 14e-6, 129, 315},
}};

constexpr double plateKelvin = 293, airKilogramsPerCubicMetre = 1.2;

/** Friction within the metal, and the loss of energy into the springs. They are set so that the
    usual steel plate rings for about 5 s at 500 Hz and 1 s at 10 kHz. */
constexpr double internalLossFactor = 1.3e-4, mountingLossPerSecond = 0.7;

/** A plate's decay time is given at this frequency. */
constexpr double plateReferenceHz = 500;

/** Both pickups are this share of the diagonal from the driver, so that the image is centred. */
constexpr double pickupShareOfDiagonal = 0.4;

/** The driver has a second-order high-pass here, and lower bands decay as this frequency does. */
constexpr double driverCornerHz = 60;

const Metal& findMetal(const std::string& id)
{
    std::string ids;
    for (const auto& metal : knownMetals)
    {
        if (metal.id == id)
            return metal;
        ids.append(ids.empty() ? "" : ", ").append(metal.id);
    }
    throw Error("unknown metal \"" + id + "\"; choose from " + ids);
}

/** Bending waves in a thin plate. Losses are rates of decay of energy, per second. */
class ThinPlate
{
public:
    ThinPlate(const Metal& madeOf, const Vector3& metres)
        : metal(madeOf), size(metres), massPerArea(metal.kilogramsPerCubicMetre * size.z),
          stiffness(size.z * std::sqrt(metal.youngsModulusPascals / metal.kilogramsPerCubicMetre /
                                       (12 * (1 - square(metal.poissonRatio)))))
    {
    }

    double wavenumber(double hz) const { return std::sqrt(twoPi * hz / stiffness); }

    /** Energy travels at the group velocity, which is twice the phase velocity. */
    double flightSeconds(double hz) const
    {
        return pickupShareOfDiagonal * std::hypot(size.x, size.y) /
               (2 * stiffness * wavenumber(hz));
    }

    double freeLoss(double hz) const
    {
        return thermoelasticLoss(hz) + radiationLoss(hz) + internalLossFactor * twoPi * hz +
               mountingLossPerSecond;
    }

    /** A porous pad absorbs from the air that moves with the plate. That near field dies away
        within a wavelength of the bending wave, so the pad reaches the lows from further off. */
    double padLoss(double hz, double gapMetres) const
    {
        const auto k = wavenumber(hz);
        return twoPi * hz * airKilogramsPerCubicMetre / (k * massPerArea) *
               std::exp(-2 * k * gapMetres);
    }

private:
    /** Bending warms one face and cools the other, and the heat that crosses is lost. */
    double thermoelasticLoss(double hz) const
    {
        const auto heatCapacity = metal.kilogramsPerCubicMetre * metal.joulesPerKilogramKelvin;
        const auto strength = metal.youngsModulusPascals * square(metal.expansionPerKelvin) *
                              plateKelvin / heatCapacity * (1 + metal.poissonRatio) /
                              (1 - metal.poissonRatio);
        const auto relaxationSeconds =
            square(size.z / pi) * heatCapacity / metal.wattsPerMetreKelvin;
        const auto x = square(twoPi * hz * relaxationSeconds);
        return strength / relaxationSeconds * x / (1 + x);
    }

    /** Below the critical frequency, where bending waves overtake sound, only the edges radiate. */
    double radiationLoss(double hz) const
    {
        const auto criticalHz = square(speedOfSound) / (twoPi * stiffness);
        const auto a = std::sqrt(hz / criticalHz), rest = 1 - a * a;
        auto efficiency = 1.0;
        if (a < 1)
        {
            const auto edges = 2 * (size.x + size.y) * speedOfSound / criticalHz /
                               (square(twoPi) * size.x * size.y);
            efficiency = std::min(
                edges * (rest * std::log((1 + a) / (1 - a)) + 2 * a) / std::pow(rest, 1.5), 1.0);
        }
        return 2 * airKilogramsPerCubicMetre * speedOfSound * efficiency / massPerArea;
    }

    Metal metal;
    Vector3 size;
    double massPerArea;

    /** The root of the bending stiffness over the mass per area, in square metres per second. */
    double stiffness;
};

/** Returns the gap between pad and plate that gives the decay time. */
double padGapMetres(const ThinPlate& plate, double t60Seconds)
{
    const auto free = plate.freeLoss(plateReferenceHz), most = plate.padLoss(plateReferenceHz, 0);
    checkDesignRange("the T60 of this plate", t60Seconds, sixtyDecibels / (free + most),
                     sixtyDecibels / free, " s");
    const auto wanted = std::max(sixtyDecibels / t60Seconds - free, 1e-9);
    return std::log(most / wanted) / (2 * plate.wavenumber(plateReferenceHz));
}
} // namespace

std::span<const Metal> metalTable()
{
    return knownMetals;
}

Room designPlate(const PlateDesign& design)
{
    checkDesignRange("the plate's length", design.size.x, 0.1, 10, " m");
    checkDesignRange("the plate's width", design.size.y, 0.1, 10, " m");
    checkDesignRange("the plate's thickness", design.size.z, 1e-5, 0.003, " m");
    const ThinPlate plate(findMetal(design.metal), design.size);
    const auto gapMetres = design.t60Seconds ? padGapMetres(plate, *design.t60Seconds) : HUGE_VAL;

    RoomModel room;
    room.layout = Layout::stereo;

    // In two dimensions, image sources grow in number as fast as each one weakens. The power is
    // therefore steady from the first arrival, but for the losses.
    const auto numBands = numBandsAt(room.sampleRate);
    const auto firstArrivalSeconds = plate.flightSeconds(bandCentreHz(numBands - 1));
    const auto lossAt = [&](double hz)
    { return plate.freeLoss(hz) + plate.padLoss(hz, gapMetres); };

    ChannelModel pickup;
    for (size_t band = 0; band < numBands; ++band)
    {
        const auto hz = std::max(bandCentreHz(band), driverCornerHz);
        const auto drive = square(square(std::max(bandCentreHz(band), 1.0) / driverCornerHz));
        const auto power = lossAt(plateReferenceHz) * drive / (1 + drive);
        pickup.bands.push_back({.slopes = {{power, sixtyDecibels / lossAt(hz)}},
                                .startSeconds = plate.flightSeconds(hz) - firstArrivalSeconds});
    }
    room.channels.assign(2, pickup);
    makeDenseFromOnset(room);
    return modelledRoom("Plate " + describeSize(design.size), {std::move(room)}, Designed{});
}
} // namespace tailfit
