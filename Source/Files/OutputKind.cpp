#include "Files/OutputKind.h"

#include "Dsp/Error.h"
#include "Files/AudioSignature.h"
#include "Files/FileSystem.h"
#include "Files/Limits.h"
#include "Files/Text.h"
#include "Files/WholeFile.h"

#include <array>

namespace tailfit
{
namespace
{
struct FormatEndings
{
    FileFormat format;

    /** Each has a space before and after it. */
    std::string_view endings;
};

constexpr auto formatEndings = std::to_array<FormatEndings>({
    {FileFormat::wave, " wav wave bwf rf64 bw64 amb ambix irs "},
    {FileFormat::wave64, " w64 "},
    {FileFormat::aiff, " aif aiff aifc sdir "},
    {FileFormat::caf, " caf "},
    {FileFormat::flac, " flac "},
    {FileFormat::preset, " tailfit json "},
    {FileFormat::report, " html htm "},
    {FileFormat::table, " csv "},
    {FileFormat::plainText, " txt "},

    // Audio, then film and pictures, projects and presets, and documents, code and archives.
    {FileFormat::other, " aac ac3 adts alac amr ape au awb dff dsf dts eac3 ec3 gsm m4a m4b m4p "
                        "m4r mid midi mka mp1 mp2 mp3 mpa mpc oga ogg opus pcm qta ra raw rex rx2 "
                        "sd2 sf2 sfz snd sofa spx tak tta voc weba wir wma wv wvc "},
    {FileFormat::other, " 3g2 3gp ari asf avi braw dv f4v flv m2t m2ts m2v m4v mkv mov mp4 mpeg "
                        "mpg mts mxf ogv ogx qt r3d ts vob webm wmv avif bmp dng dpx exr gif heic "
                        "ico jpeg jpg png psd svg tif tiff webp "},
    {FileFormat::other, " aaf aep als ardour aup aup3 aupreset bwproject cpr cue drp edl fcpxml "
                        "flp fxb fxp logicx m3u m3u8 mdat nki npr omf prproj ptf pts ptx rpp sesx "
                        "song srt ttl vstpreset "},
    {FileFormat::other, " doc docx md odp ods odt pdf ppt pptx rtf tex tsv xls xlsx xhtml xml "
                        "yaml yml toml ini db sqlite h5 hdf5 mat npy npz bat cpp css js py sh dll "
                        "dylib exe so 7z bz2 dmg gz iso rar tar tgz xz zip zst "},
});

FileFormat formatOfEnding(const std::filesystem::path& path)
{
    auto ending = lowerCaseExtension(path);
    if (ending.size() < 2 || ending.find(' ') != std::string::npos)
        return FileFormat::unknown;

    ending.front() = ' ';
    ending += ' ';
    for (const auto& entry : formatEndings)
        if (entry.endings.find(ending) != std::string_view::npos)
            return entry.format;
    return FileFormat::unknown;
}

bool isWrittenAudio(FileFormat format)
{
    return format >= FileFormat::wave && format <= FileFormat::flac;
}

FileFormat formatOfAudio(std::string_view head)
{
    switch (audioKindOf(head))
    {
    case AudioKind::waveOrAiff:
        return head.starts_with("riff")   ? FileFormat::wave64
               : head.starts_with("FORM") ? FileFormat::aiff
                                          : FileFormat::wave;
    case AudioKind::caf:
        return FileFormat::caf;
    case AudioKind::flac:
        return FileFormat::flac;
    default:
        return FileFormat::other;
    }
}

/** Nothing is parsed, so that a preset with a typing error, or the start of one, is recognised. */
bool isPresetText(std::string_view bytes)
{
    constexpr std::string_view start = R"({"format":"tailfit")";
    try
    {
        auto text = decodeText(bytes);
        std::erase_if(text, [](char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; });
        const auto startsAsJson = text.starts_with('{') || text.starts_with('/');
        return startsAsJson &&
               (start.starts_with(text) || text.find(start.substr(1)) != std::string::npos);
    }
    catch (const Error&)
    {
        return false;
    }
}

std::string_view describeContent(const std::filesystem::path& path, FileFormat found,
                                 OutputKind kind)
{
    const auto audio = audioKindOf(peekFile(path, signatureBytes));
    if (audio == AudioKind::mp4 || audio == AudioKind::matroska || audio == AudioKind::mxf ||
        audio == AudioKind::transportStream)
        return "a film or compressed audio";
    if (audio != AudioKind::unknown)
        return kind == OutputKind::audio ? "audio in another format" : "audio";
    if (found == FileFormat::preset || found == FileFormat::report)
        return found == FileFormat::preset ? "a preset" : "a report";
    if (kind == OutputKind::table)
        return "a file that 'tailfit analyse' did not write";
    return kind == OutputKind::audio    ? "a file that is not audio"
           : kind == OutputKind::preset ? "a file that is not a preset"
                                        : "a file that is not one of Tailfit's reports";
}
} // namespace

FileFormat audioFormatFor(const std::filesystem::path& path)
{
    const auto named = formatOfEnding(path);
    return isWrittenAudio(named) ? named : FileFormat::wave;
}

bool hasWrittenAudioEnding(const std::filesystem::path& path)
{
    return isWrittenAudio(formatOfEnding(path));
}

FileFormat formatOfContent(const std::filesystem::path& path)
{
    auto file = OpenFile::forReading(path);
    const auto head = file.read(0, signatureBytes);
    if (audioKindOf(head) != AudioKind::unknown)
        return formatOfAudio(head);

    if (head.starts_with("\xef\xbb\xbf"
                         "file,status,layout,edt_"))
        return FileFormat::table;

    // Every release has ended its reports so.
    constexpr std::string_view footer = "<footer>Made by Tailfit.</footer>";
    constexpr uint64_t footerBytes = 256;
    const auto tail = file.read(file.size() - std::min(footerBytes, file.size()), footerBytes);
    if (head.starts_with("<!DOCTYPE html>") && tail.find(footer) != std::string::npos)
        return FileFormat::report;

    return file.size() <= limits::largestPresetBytes && isPresetText(file.read(0, file.size()))
               ? FileFormat::preset
               : FileFormat::unknown;
}

void checkOutputKind(const std::filesystem::path& path, OutputKind kind)
{
    const auto refuse = [&](const std::string& cause)
    { throw Error("cannot write " + inQuotes(path) + ": " + cause); };

    const auto written = kind == OutputKind::audio    ? audioFormatFor(path)
                         : kind == OutputKind::preset ? FileFormat::preset
                         : kind == OutputKind::table  ? FileFormat::table
                                                      : FileFormat::report;
    if (const auto status = statusOf(path); status.kind == FileKind::regular && status.numBytes > 0)
        if (const auto found = formatOfContent(path); found != written)
            refuse("it would replace " + std::string(describeContent(path, found, kind)));

    const auto named = formatOfEnding(path);
    if (named == written || named == FileFormat::unknown ||
        (named == FileFormat::plainText && kind != OutputKind::audio))
        return;
    refuse("its ending names another format, and " +
           std::string(kind == OutputKind::audio
                           ? "Tailfit writes audio as .wav, .aiff, .caf, .flac or .w64"
                       : kind == OutputKind::preset ? "a preset ends in .tailfit"
                       : kind == OutputKind::table  ? "a table ends in .csv"
                                                    : "a report ends in .html"));
}
} // namespace tailfit
