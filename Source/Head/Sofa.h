#pragma once

#include "Dsp/Signal.h"
#include "Model/Vector3.h"

#include <span>
#include <string>
#include <string_view>

namespace tailfit
{
/** The impulse responses of a SOFA file (AES69), in any of its conventions. */
struct Sofa
{
    double sampleRate = 0;
    size_t numSamples = 0;

    /** In metres from the listener. */
    std::vector<Vector3> receivers;

    /** For each measurement, in metres from the listener, who looks along x. A file with several
        emitters has a measurement for each of them. */
    std::vector<Vector3> sources;

    /** By measurement, then by receiver, then by time. */
    std::vector<float> samples;

    /** By measurement, then by receiver: the samples of silence that each response lacks. */
    std::vector<double> delays;

    std::string credit = {}, licence = {};

    std::span<const float> responseAt(size_t measurement, size_t receiver) const
    {
        return std::span(samples).subspan((measurement * receivers.size() + receiver) * numSamples,
                                          numSamples);
    }

    double delayAt(size_t measurement, size_t receiver) const
    {
        return delays[measurement * receivers.size() + receiver];
    }
};

/** Whether a file that starts so is HDF5, as every SOFA file is. */
bool hasSofaSignature(std::string_view start);

/** Reads a whole file's bytes. Throws Error with a cause that names no file. */
Sofa parseSofa(std::string_view bytes);

/** Tells a room from a head by its reverberation, since sets of either call themselves HRIRs. */
bool holdsRoom(const Sofa& sofa);

/** Returns the measurement whose source is nearest to a direction, and the first of equals. */
size_t measurementTowards(const Sofa& sofa, const Vector3& direction);

/** Returns every receiver's response, each after its delay. */
Signal signalOf(const Sofa& sofa, size_t measurement);
} // namespace tailfit
