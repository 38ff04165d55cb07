#pragma once

#include "Files/Audio/PartnerFiles.h"
#include "Model/Response.h"

#include <filesystem>
#include <optional>

namespace tailfit
{
struct ReadOptions
{
    /** Overrides the detected layout. It must match the number of channels. */
    std::optional<Layout> layout = {};

    /** The right-hand file of a pair: two mono files make stereo, two stereo files true stereo. */
    std::filesystem::path secondFile = {};

    /** If there is no second file, search the folder for files whose names differ only by a
        channel label such as L and R. */
    bool findPartner = true;

    /** Which measurement of a SOFA file is read, counted from 1. With 0, it is the one whose source
        is nearest to the azimuth, which is positive to the left, or else to straight ahead. */
    size_t measurement = 0;
    std::optional<double> azimuthDegrees = {};
};

/** Reads an impulse response and detects its layout. The findings in the result say what was
    assumed, and an ambiguous layout is discrete, with FindingCode::layoutAmbiguous. Throws Error if
   the file is missing, empty, silent, not audio, not finite or beyond the limits.

        const auto measurement = readMeasurement("Hall L.wav"); // Also reads "Hall R.wav".
        writeAudio("Hall.wav", measurement.response);           // See AudioWriter.h.
*/
Measurement readMeasurement(const std::filesystem::path& path, const ReadOptions& options = {});

/** The name of a room that was made from samples. */
inline constexpr std::string_view unnamedRoom = "Untitled";

/** Does the same for finite samples that are in no file. An Error calls them by the subject. */
Measurement measurementOf(Signal signal, const std::string& subject,
                          const std::optional<Layout>& layout = {});

/** Returns the files that readMeasurement() reads, and adds a finding if some that look like
    partners are left out. */
FileGroup chooseFiles(const std::filesystem::path& path, const ReadOptions& options,
                      Findings& findings);

/** Gives a measurement the layout that its channels are in. Mid-side and binaural become
    stereo, N3D and A-format become AmbiX, and speakers in an order that has no name get that of
   WAV. */
Measurement withLayout(Measurement measurement, const Layout& layout);

/** Shows whether a file's samples have changed. It is the 64-bit FNV-1a hash, taking one sample at
    a time in place of one byte. Projects and presets store it. */
uint64_t fingerprintOf(const Signal& signal);
} // namespace tailfit
