#include "Design/Materials.h"

#include "Dsp/Error.h"
#include "Dsp/Interpolation.h"
#include "Dsp/Maths.h"

#include <cctype>
#include <string>

namespace tailfit
{
namespace
{
// The coefficients are from the pyroomacoustics materials database, and docs/reference/materials.md
// names each entry. Where an entry ends at 4 kHz, that value is used for 8 kHz too.
constexpr std::array<Material, 22> knownMaterials{{
    {"concrete", "Smooth concrete", {0.01, 0.01, 0.02, 0.02, 0.02, 0.05, 0.05}},
    {"rough-concrete", "Rough concrete", {0.02, 0.03, 0.03, 0.03, 0.04, 0.07, 0.07}},
    {"brick", "Rough brick", {0.03, 0.03, 0.03, 0.04, 0.05, 0.07, 0.07}},
    {"pointed-brick", "Brick, deep joints", {0.08, 0.09, 0.12, 0.16, 0.22, 0.24, 0.24}},
    {"stone", "Limestone", {0.02, 0.02, 0.03, 0.04, 0.05, 0.05, 0.05}},
    {"marble", "Marble", {0.01, 0.01, 0.01, 0.02, 0.02, 0.02, 0.02}},
    {"tile", "Ceramic tiles", {0.01, 0.01, 0.01, 0.02, 0.02, 0.02, 0.02}},
    {"plaster", "Plaster on brick", {0.01, 0.02, 0.02, 0.03, 0.03, 0.04, 0.04}},
    {"plasterboard", "Plasterboard", {0.15, 0.10, 0.06, 0.04, 0.04, 0.05, 0.05}},
    {"glass", "Window glass", {0.10, 0.05, 0.04, 0.03, 0.03, 0.03, 0.03}},
    {"wood", "Wooden boards", {0.18, 0.12, 0.10, 0.09, 0.08, 0.07, 0.07}},
    {"wood-panel", "Wood panelling", {0.27, 0.23, 0.22, 0.15, 0.10, 0.07, 0.06}},
    {"plywood", "Thin plywood", {0.42, 0.21, 0.10, 0.08, 0.06, 0.06, 0.06}},
    {"linoleum", "Linoleum", {0.02, 0.03, 0.03, 0.03, 0.03, 0.02, 0.02}},
    {"thin-carpet", "Thin carpet", {0.02, 0.04, 0.08, 0.20, 0.35, 0.40, 0.40}},
    {"carpet", "Carpet on felt", {0.08, 0.08, 0.30, 0.60, 0.75, 0.80, 0.80}},
    {"curtains", "Draped curtains", {0.30, 0.45, 0.65, 0.56, 0.59, 0.71, 0.71}},
    {"seats", "Upholstered seats", {0.44, 0.60, 0.77, 0.89, 0.82, 0.70, 0.70}},
    {"audience", "Audience", {0.60, 0.74, 0.88, 0.96, 0.93, 0.85, 0.85}},
    {"acoustic-tile", "Acoustic ceiling tiles", {0.49, 0.53, 0.53, 0.75, 0.92, 0.99, 0.99}},
    {"foam", "Foam wedges", {0.12, 0.33, 0.83, 0.97, 0.98, 0.95, 0.95}},
    {"mineral-wool", "Mineral wool, 50 mm", {0.22, 0.60, 0.92, 0.90, 0.88, 0.88, 0.88}},
}};
} // namespace

double Material::absorptionAt(double hz) const
{
    return interpolateTable(absorption, std::log2(std::clamp(hz, 125.0, 8000.0) / 125));
}

std::span<const Material> materialTable()
{
    return knownMaterials;
}

const Material& findMaterial(std::string_view id)
{
    const auto sameLetter = [](char given, char known)
    { return std::tolower(static_cast<unsigned char>(given)) == known; };

    for (const auto& material : knownMaterials)
        if (std::equal(id.begin(), id.end(), material.id.begin(), material.id.end(), sameLetter))
            return material;

    std::string ids;
    for (const auto& material : knownMaterials)
        ids.append(ids.empty() ? "" : ", ").append(material.id);
    throw Error("unknown material \"" + std::string(id) + "\"; choose from " + ids);
}

double airDbPerMetre(double hz, double temperatureCelsius, double humidityPercent)
{
    const auto kelvin = temperatureCelsius + 273.15, relative = kelvin / 293.15;
    const auto vapourPercent =
        humidityPercent * std::pow(10.0, 4.6151 - 6.8346 * std::pow(273.16 / kelvin, 1.261));

    const auto oxygenHz =
        24 + 4.04e4 * vapourPercent * (0.02 + vapourPercent) / (0.391 + vapourPercent);
    const auto nitrogenHz =
        (9 + 280 * vapourPercent * std::exp(-4.17 * (1 / std::cbrt(relative) - 1))) /
        std::sqrt(relative);

    const auto relaxation = [&](double strength, double activationKelvin, double relaxationHz)
    {
        return strength * std::exp(-activationKelvin / kelvin) /
               (relaxationHz + hz * hz / relaxationHz);
    };
    return 8.686 * hz * hz *
           (1.84e-11 * std::sqrt(relative) +
            std::pow(relative, -2.5) *
                (relaxation(0.01275, 2239.1, oxygenHz) + relaxation(0.1068, 3352, nitrogenHz)));
}
} // namespace tailfit
