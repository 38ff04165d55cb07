#pragma once

#include "Files/Preset/JsonReader.h"
#include "Files/Preset/JsonWriter.h"

#include <span>

namespace tailfit
{
/** Describes a numeric member of a preset. The writer and the reader use the same description,
    so anything written can be read back. docs/reference/preset-format.md lists the members. */
struct NumberField
{
    enum class Form
    {
        digits,   // Rounded to six significant digits.
        decimals, // Rounded to numDecimals.
        powerDb   // A power in the model, and decibels in the file. 0 is left out.
    };

    std::string_view key;

    /** The valid range, in the unit used in the file. */
    double lowest, highest;
    Form form = Form::digits;
    int numDecimals = 3;

    /** Clamps the value to the range. */
    Json toJson(double value) const;
    void write(Json& object, std::optional<double> value) const;
    void writeList(Json& object, std::span<const double> values, size_t most) const;

    double read(const JsonField& object) const;
    std::optional<double> find(const JsonField& object) const;

    /** Returns an empty list if the member is optional and missing. */
    std::vector<double> readList(const JsonField& object, size_t fewest, size_t most) const;
};

/** Describes a list member, which is omitted from the file when it is empty. */
struct ListField
{
    std::string_view key;
    size_t most;

    template <typename Item, typename ToJson>
    void write(Json& object, const std::vector<Item>& items, ToJson toJson,
               Json list = Json::tallList()) const
    {
        object.addUnlessEmpty(key, Json::listOf(std::span(items).first(fitting(items.size())),
                                                toJson, std::move(list)));
    }

    template <typename FromJson>
    auto read(const JsonField& object, FromJson fromJson) const
    {
        std::vector<decltype(fromJson(object))> items;
        for (const auto& item : object.itemsOf(key, most))
            items.push_back(fromJson(item));
        return items;
    }

    size_t fitting(size_t count) const { return count < most ? count : most; }
};

namespace fields
{
using enum NumberField::Form;

inline constexpr double quietestDb = -500, loudestDb = 220;

// A band.
inline constexpr ListField slopes{"slopes", 8};
inline constexpr NumberField slopeLevel{"db", quietestDb, loudestDb, powerDb};
inline constexpr NumberField t60{"t60", 0.001, 1000};
inline constexpr NumberField start{"start", 0, 10};
inline constexpr NumberField onsetLevel{"onset_db", quietestDb, loudestDb, powerDb};
inline constexpr NumberField noiseLevel{"noise_db", quietestDb, loudestDb, powerDb, 1};

// An envelope.
inline constexpr ListField envelopes{"envelopes", 8};
inline constexpr NumberField knee{"knee", 1e-5, 100};
inline constexpr NumberField span{"span", 1e-5, 1000};
inline constexpr NumberField envelopeGain{"db", -200, 200, powerDb};
inline constexpr NumberField exponent{"exponent", 0, 4};
inline constexpr NumberField lattice{"lattice", -0.9999, 0.9999, decimals, 4};
inline constexpr NumberField movingAverage{"ma", -1000, 1000, decimals, 4};
inline constexpr size_t highestEnvelopeOrder = 96;

// A channel.
inline constexpr ListField reflections{"reflections", 1024};
inline constexpr NumberField arrival{"time", 0, 10, decimals, 8};
inline constexpr NumberField reflectionGains{"db", quietestDb, 140, decimals, 2};
inline constexpr ListField pulses{"pulses", 64};
inline constexpr NumberField pulseDelay{"delay", -0.002, 0.008, decimals, 6};
inline constexpr NumberField pulseGain{"gain", -16, 16, decimals, 3};
inline constexpr NumberField directEnd{"direct_end", 0, 1, decimals, 5};
inline constexpr ListField echoes{"echoes", 1024};
inline constexpr NumberField echoTime{"time", 0, 100, decimals, 4};
inline constexpr NumberField echoWidth{"width", 0.001, 1, decimals, 4};
inline constexpr NumberField echoHeights{"db", 0, 60, decimals, 1};
inline constexpr ListField modes{"modes", 256};
inline constexpr NumberField frequency{"hz", 0, 192000, decimals, 4};
inline constexpr NumberField modeLevel{"db", quietestDb, loudestDb, powerDb};
inline constexpr NumberField phase{"phase", -7, 7, decimals, 4};
inline constexpr NumberField earlyColour{"early_db", -60, 20, decimals, 1};
inline constexpr NumberField lateColour{"late_db", -60, 20, decimals, 1};
inline constexpr NumberField samplePeak{"peak", 0, 1e6};
inline constexpr double longestMeasuredSeconds = 1;

// The early part.
inline constexpr NumberField imageRate{"image_rate", 1e-3, 1e12};
inline constexpr NumberField flight{"flight", 0, 10};
inline constexpr NumberField mixing{"mixing", 1e-4, 10};
inline constexpr NumberField riseStart{"rise_start", 0, 10};
inline constexpr NumberField riseEnd{"rise_end", 0, 10};

// The sound field.
inline constexpr int arrivalDecimals = 4, directionWeightDecimals = 3;

// Coherence.
inline constexpr size_t maxCoherenceSpans = 16;
inline constexpr NumberField spanStart{"start", 0, 1000};
inline constexpr NumberField realParts{"re", -1, 1, decimals, 4};
inline constexpr NumberField imaginaryParts{"im", -1, 1, decimals, 4};

/** A room's highest level must lie between these limits. */
inline constexpr double quietestRoomDb = -260, loudestRoomDb = 160;
} // namespace fields
} // namespace tailfit
