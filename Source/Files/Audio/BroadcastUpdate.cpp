#include "Files/Audio/BroadcastUpdate.h"

#include "Files/Bytes.h"

#include <fmt/format.h>
#include <pugixml.hpp>

#include <algorithm>
#include <cmath>
#include <sstream>

namespace tailfit
{
namespace
{
/** Recorders list their tracks in the description, in lines such as "sTRK1=Boom". */
std::string withoutTrackLines(std::string_view description)
{
    std::string kept;
    while (!description.empty())
    {
        const auto line =
            description.substr(0, std::min(description.find('\n'), description.size() - 1) + 1);
        if (line.substr(1, 3) != "TRK" || line.find('=') == std::string_view::npos)
            kept += line;
        description.remove_prefix(line.size());
    }
    return kept;
}

/** Adds a line in the form of EBU R 98. */
std::string extendedHistory(std::string history, const ProcessedAudio& audio)
{
    if (!history.empty() && !history.ends_with('\n'))
        history += "\r\n";
    const auto* mode = audio.numChannels == 1   ? "mono"
                       : audio.numChannels == 2 ? "stereo"
                                                : "multitrack";
    return history + fmt::format("A=PCM,F={:.0f},W={},M={},T={}\r\n", audio.sampleRate,
                                 audio.bitsPerSample, mode, audio.program);
}

std::string updatedBext(std::string chunk, const ProcessedAudio& audio)
{
    const auto textAt = [&](size_t offset, size_t size)
    {
        const auto field = chunk.substr(offset, size);
        return field.substr(0, field.find('\0'));
    };

    if (!audio.hasSameTracks)
    {
        auto description = withoutTrackLines(textAt(0, bext::descriptionBytes));
        description.resize(bext::descriptionBytes);
        chunk.replace(0, description.size(), description);
    }

    // A UMID identifies the source's samples, and a DAW may relink by it.
    chunk.replace(bext::umid, bext::umidBytes, bext::umidBytes, '\0');

    constexpr uint64_t firstVersionWithLoudness = 2, notMeasured = 0x7fff;
    if (unpack(chunk.substr(bext::version, 2)) >= firstVersionWithLoudness)
        for (size_t i = 0; i < bext::numLoudnessValues; ++i)
            chunk.replace(bext::loudness + 2 * i, 2, pack(notMeasured, 2));

    return chunk.substr(0, bext::codingHistory) +
           extendedHistory(textAt(bext::codingHistory, std::string::npos), audio);
}

void removeElements(pugi::xml_node parent, std::initializer_list<const char*> names)
{
    for (const auto* name : names)
        while (parent.remove_child(name))
            continue;
}

/** An element that the source lacks is not added. */
void correctElement(pugi::xml_node parent, const char* name, const std::string& text)
{
    parent.child(name).text().set(text.c_str());
}

std::string updatedIxml(const std::string& text, const ProcessedAudio& audio)
{
    pugi::xml_document document;
    if (!document.load_buffer(text.data(), text.size(), pugi::parse_full | pugi::parse_ws_pcdata,
                              pugi::encoding_utf8))
        return {};

    const auto root = document.child("BWFXML"), copyOfBext = root.child("BEXT");
    const auto history = root.child("HISTORY"), soundEffects = root.child("ASWG");
    correctElement(root.child("SPEED"), "AUDIO_BIT_DEPTH", std::to_string(audio.bitsPerSample));
    correctElement(history, "CURRENT_FILENAME", audio.fileName);
    correctElement(history, "PARENT_FILENAME", audio.sourceName);
    correctElement(history, "PARENT_UID", root.child_value("FILE_UID"));
    correctElement(copyOfBext, "BWF_CODING_HISTORY",
                   extendedHistory(copyOfBext.child_value("BWF_CODING_HISTORY"), audio));

    // These identify the source, place it among the files of its take, or measure its level.
    removeElements(root, {"FILE_UID", "FILE_SET", "LOUDNESS"});
    removeElements(copyOfBext, {"BWF_UMID", "BWF_LOUDNESS_VALUE", "BWF_LOUDNESS_RANGE",
                                "BWF_MAX_TRUE_PEAK_LEVEL", "BWF_MAX_MOMENTARY_LOUDNESS",
                                "BWF_MAX_SHORT_TERM_LOUDNESS"});
    removeElements(soundEffects, {"loudness", "loudnessRange", "maxPeak", "rmsPower", "papr",
                                  "specDensity", "zeroCrossRate"});
    if (!audio.hasSameTracks)
    {
        removeElements(root, {"TRACK_LIST"});
        removeElements(soundEffects,
                       {"channelConfig", "ambisonicFormat", "ambisonicChnOrder", "ambisonicNorm"});
        correctElement(copyOfBext, "BWF_DESCRIPTION",
                       withoutTrackLines(copyOfBext.child_value("BWF_DESCRIPTION")));
    }

    std::ostringstream updated;
    document.save(updated, "",
                  pugi::format_raw | pugi::format_no_declaration |
                      pugi::format_no_empty_element_tags,
                  pugi::encoding_utf8);
    return updated.str();
}
} // namespace

BroadcastChunks broadcastChunksOf(const TimeStamp& stamp, double sampleRate)
{
    if (!stamp.secondsSinceMidnight || !stamp.framesPerSecond)
        return {};

    const auto start =
        static_cast<uint64_t>(std::llround(*stamp.secondsSinceMidnight * sampleRate));
    std::string chunk(bext::codingHistory, '\0');
    chunk.replace(bext::timeReference, 8, pack(start, 8)).replace(bext::version, 2, pack(1, 2));

    const auto rate = *stamp.framesPerSecond;
    const auto denominator = rate == std::round(rate) ? 1 : 1001;
    return {chunk,
            fmt::format("<?xml version=\"1.0\" encoding=\"UTF-8\"?><BWFXML>"
                        "<IXML_VERSION>1.61</IXML_VERSION><SPEED>"
                        "<TIMECODE_RATE>{:.0f}/{}</TIMECODE_RATE><TIMECODE_FLAG>{}</TIMECODE_FLAG>"
                        "</SPEED></BWFXML>",
                        rate * denominator, denominator, stamp.isDropFrame ? "DF" : "NDF")};
}

BroadcastChunks updateBroadcastChunks(BroadcastChunks source, const ProcessedAudio& audio)
{
    if (!source.bext.empty())
        source.bext = updatedBext(std::move(source.bext), audio);
    if (!source.ixml.empty())
        source.ixml = updatedIxml(source.ixml, audio);
    return source;
}
} // namespace tailfit
