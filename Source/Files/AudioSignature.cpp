#include "Files/AudioSignature.h"

#include "Files/Bytes.h"

#include <algorithm>
#include <array>

namespace tailfit
{
namespace
{
template <typename Meaning>
struct FileSignature
{
    size_t offset;
    std::string_view bytes;
    Meaning meaning;

    bool matches(std::string_view head) const
    {
        return head.substr(std::min(offset, head.size())).starts_with(bytes);
    }
};

constexpr auto audioSignatures = std::to_array<FileSignature<AudioKind>>({
    {8, "WAVE", AudioKind::waveOrAiff},
    {8, "AIFF", AudioKind::waveOrAiff},
    {8, "AIFC", AudioKind::waveOrAiff},
    {0, "caff", AudioKind::caf},
    {0, "fLaC", AudioKind::flac},
    {0, "OggS", AudioKind::ogg},
    {0, "ID3", AudioKind::id3Tag},
    {0, ".snd", AudioKind::au},
    {4, "ftyp", AudioKind::mp4},
    {4, "mdat", AudioKind::mp4},
    {0, "\x1a\x45\xdf\xa3", AudioKind::matroska},
    {0, "\x06\x0e\x2b\x34\x02\x05\x01\x01\x0d\x01\x02", AudioKind::mxf},
    {0, "wvpk", AudioKind::wavPack},
    {24, "wave", AudioKind::waveOrAiff},
});

constexpr std::string_view photograph = "a photograph, not audio";

constexpr auto otherSignatures = std::to_array<FileSignature<std::string_view>>({
    {4, "ftyphei", photograph},
    {4, "ftypmif1", photograph},
    {4, "ftypavi", photograph},
    {4, "ftypcrx", photograph},
    {0, "wvIR", "a Waves .wir file: convert it to WAV"},
    {1, "HDF", "a SOFA or HDF5 file, which holds responses and no recording"},
    {0, "* Measurement data", "a frequency response: export the impulse response from REW instead"},
    {0, "PK\x03\x04", "a zip archive: unpack it first"},
    {0, "version https://git-lfs", "a Git LFS pointer, not audio: run 'git lfs pull'"},
    {0, "<", "a web page or XML, not audio: its download may have failed"},
    {0, "{", "a preset or other JSON, not audio"},
    {0, "\xff\xfe", "text, not audio"}, // This UTF-16 mark is also a valid start of an MPEG frame.
});

/** MPEG audio and AAC in ADTS frames have no signature but the header of their first frame. */
AudioKind kindOfFrame(std::string_view head)
{
    const auto bits = unpack(head.substr(0, 4), ByteOrder::big);
    const auto version = bits >> 19 & 3, layer = bits >> 17 & 3;
    const auto bitRate = bits >> 12 & 15, sampleRate = bits >> 10 & 3;
    if (bits >> 20 == 0xfff && layer == 0)
        return AudioKind::adts;
    if (bits >> 21 != 0x7ff || version == 1 || layer == 0 || bitRate == 15 || sampleRate == 3)
        return AudioKind::unknown;
    return layer == 1 ? AudioKind::mp3 : AudioKind::mp1Or2;
}

/** Older QuickTime files have no ftyp box. The zero, from the box's size, rules out text. */
bool startsWithQuickTimeBox(std::string_view head)
{
    const auto type = head.substr(std::min<size_t>(4, head.size()), 4);
    return head.starts_with('\0') &&
           (type == "moov" || type == "wide" || type == "free" || type == "skip");
}

/** Each packet of 188 bytes starts with a G. AVCHD puts four bytes of any value before it. The zero
    rules out text. */
bool isTransportStream(std::string_view head)
{
    const auto hasPackets = [&](size_t prefixBytes)
    {
        for (auto at = prefixBytes; at < signatureBytes; at += prefixBytes + 188)
            if (at >= head.size() || head[at] != 'G')
                return false;
        return true;
    };
    return (hasPackets(0) || hasPackets(4)) && head.find('\0') != std::string_view::npos;
}

bool isListOfNumbers(std::string_view head)
{
    constexpr size_t testedBytes = 64;
    head = head.substr(0, testedBytes);
    return head.size() == testedBytes && head.find('\n') != std::string_view::npos &&
           head.find_first_of("0123456789") != std::string_view::npos &&
           head.find_first_not_of("0123456789+-.,Ee\r\n") == std::string_view::npos;
}
} // namespace

AudioKind audioKindOf(std::string_view head)
{
    if (!describeOtherFormat(head).empty())
        return AudioKind::unknown;

    // A byte-order mark and a comment sign may come first.
    if (head.find("Impulse Response data saved by REW") <= 5)
        return AudioKind::rewText;
    for (const auto& signature : audioSignatures)
        if (signature.matches(head))
            return signature.meaning;
    if (isTransportStream(head))
        return AudioKind::transportStream;
    return startsWithQuickTimeBox(head) ? AudioKind::mp4 : kindOfFrame(head);
}

bool hasAudioSignature(std::string_view head)
{
    const auto kind = audioKindOf(head);
    return kind != AudioKind::unknown && kind != AudioKind::mp1Or2;
}

std::string_view describeOtherFormat(std::string_view head)
{
    if (isTransportStream(head))
        return "";
    for (const auto& signature : otherSignatures)
        if (signature.matches(head))
            return signature.meaning;
    return isListOfNumbers(head)
               ? "a list of numbers with no sample rate: export it from REW with its header"
               : "";
}
} // namespace tailfit
