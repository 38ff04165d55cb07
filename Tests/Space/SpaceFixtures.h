#pragma once

#include "Analysis/BandFilters.h"
#include "Design/Designer.h"
#include "Import/ImportedModel.h"
#include "Playback/ResponseMaker.h"

#include <initializer_list>

namespace tailfit::test
{
/** The 10 x 6.6 x 3 m room with equal walls. */
Room roomWithT60(double t60Seconds);

/** A made-up measurement at 48 kHz: a direct sound, two echoes and a tail. Each channel's tail has
    the given coherence with every other's. */
Measurement madeUpMeasurement(Layout layout, double t60Seconds, double coherence = 0);

/** Controls::asMeasured() with each "id=value". */
Controls controlsWith(std::initializer_list<std::string_view> assignments);

/** Returns the samples between two times after the onset. */
std::span<const float> partOf(const Signal& response, size_t channel, double fromSeconds,
                              double toSeconds = 1e3);

double energyDbOf(std::span<const float> samples);
double bandEnergyDbOf(std::span<const float> samples, FilterBand band, double sampleRate = 48000);
double correlationOf(std::span<const float> first, std::span<const float> second);
double bandCorrelationOf(std::span<const float> first, std::span<const float> second,
                         FilterBand band, double sampleRate = 48000);

/** This covers 100 Hz to 8 kHz. */
std::vector<FilterBand> middleThirds();

/** This covers the octaves from 250 Hz to 4 kHz. */
std::array<double, 5> octaveT30s(const Signal& response, size_t channel = 0);

/** Returns the largest |measured / wanted - 1|. */
double worstError(std::span<const double> measured, double wanted);
} // namespace tailfit::test
