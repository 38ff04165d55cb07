#include "Files/Audio/ChannelLabels.h"

#include "Files/Audio/LayoutMarks.h"
#include "Files/Bytes.h"
#include "Model/ChannelNames.h"

#include <algorithm>
#include <map>
#include <numeric>

namespace tailfit
{
namespace
{
namespace wav
{
/** The bits of a channel mask: front, back, front of centre, side, top front and top back. */
enum Speaker : unsigned
{
    fl,
    fr,
    fc,
    lfe,
    bl,
    br,
    flc,
    frc,
    bc,
    sl,
    sr,
    tfl = 12,
    tfr = 14,
    tbl = 15,
    tbr = 17,
    numSpeakers,

    // FFmpeg's numbers for the wide and the top side speakers, which WAV lacks.
    wl = 31,
    wr,
    tsl = 36,
    tsr
};
} // namespace wav

using WavSpeakers = std::vector<unsigned>;

/** Four channels are already in WAV order, and are seldom quad, so they get no labels. */
WavSpeakers vorbisSpeakers(uint64_t numChannels)
{
    using namespace wav;
    static const std::map<uint64_t, WavSpeakers> orders{{3, {fl, fc, fr}},
                                                        {5, {fl, fc, fr, bl, br}},
                                                        {6, {fl, fc, fr, bl, br, lfe}},
                                                        {7, {fl, fc, fr, sl, sr, bc, lfe}},
                                                        {8, {fl, fc, fr, sl, sr, bl, br, lfe}}};
    const auto found = orders.find(numChannels);
    return found != orders.end() ? found->second : WavSpeakers();
}

/** The orders of Apple's AudioChannelLayoutTag, by its upper half. Apple's surround pair is WAV's
    back pair, unless there is a rear pair as well. */
WavSpeakers speakersOfLayoutTag(uint64_t tag)
{
    using namespace wav;
    static const std::map<uint64_t, WavSpeakers> orders{
        {108, {fl, fr, bl, br}},                                      // Quadraphonic
        {109, {fl, fr, bl, br, fc}},                                  // Pentagonal
        {110, {fl, fr, bl, br, fc, bc}},                              // Hexagonal
        {113, {fl, fr, fc}},                                          // MPEG 3.0 A
        {114, {fc, fl, fr}},                                          // MPEG 3.0 B
        {115, {fl, fr, fc, bc}},                                      // MPEG 4.0 A
        {116, {fc, fl, fr, bc}},                                      // MPEG 4.0 B
        {117, {fl, fr, fc, bl, br}},                                  // MPEG 5.0 A
        {118, {fl, fr, bl, br, fc}},                                  // MPEG 5.0 B
        {119, {fl, fc, fr, bl, br}},                                  // MPEG 5.0 C
        {120, {fc, fl, fr, bl, br}},                                  // MPEG 5.0 D
        {121, {fl, fr, fc, lfe, bl, br}},                             // MPEG 5.1 A
        {122, {fl, fr, bl, br, fc, lfe}},                             // MPEG 5.1 B
        {123, {fl, fc, fr, bl, br, lfe}},                             // MPEG 5.1 C
        {124, {fc, fl, fr, bl, br, lfe}},                             // MPEG 5.1 D
        {125, {fl, fr, fc, lfe, bl, br, bc}},                         // MPEG 6.1 A
        {126, {fl, fr, fc, lfe, bl, br, flc, frc}},                   // MPEG 7.1 A
        {127, {fc, flc, frc, fl, fr, bl, br, lfe}},                   // MPEG 7.1 B
        {128, {fl, fr, fc, lfe, sl, sr, bl, br}},                     // MPEG 7.1 C
        {129, {fl, fr, bl, br, fc, lfe, flc, frc}},                   // Emagic 7.1
        {131, {fl, fr, bc}},                                          // ITU 2/1
        {132, {fl, fr, bl, br}},                                      // ITU 2/2
        {133, {fl, fr, lfe}},                                         // DVD 4
        {134, {fl, fr, lfe, bc}},                                     // DVD 5
        {135, {fl, fr, lfe, bl, br}},                                 // DVD 6
        {136, {fl, fr, fc, lfe}},                                     // DVD 10
        {137, {fl, fr, fc, lfe, bc}},                                 // DVD 11
        {138, {fl, fr, bl, br, lfe}},                                 // DVD 18
        {139, {fl, fr, bl, br, fc, bc}},                              // Audio Unit 6.0
        {140, {fl, fr, sl, sr, fc, bl, br}},                          // Audio Unit 7.0
        {141, {fc, fl, fr, bl, br, bc}},                              // AAC 6.0
        {142, {fc, fl, fr, bl, br, bc, lfe}},                         // AAC 6.1
        {143, {fc, fl, fr, sl, sr, bl, br}},                          // AAC 7.0
        {150, {fl, fc, fr}},                                          // AC-3 3.0
        {151, {fl, fc, fr, bc}},                                      // AC-3 3.1
        {160, {fl, fc, fr, sl, sr, lfe, bl, br}},                     // E-AC-3 7.1 A
        {183, {fc, fl, fr, sl, sr, bl, br, lfe}},                     // AAC 7.1 B
        {187, {fl, fr, fc, lfe, bl, br}},                             // WAVE 5.1 B
        {189, {fl, fr, fc, lfe, bl, br, sl, sr}},                     // WAVE 7.1
        {192, {fl, fr, fc, lfe, sl, sr, bl, br, tfl, tfr, tbl, tbr}}, // Atmos 7.1.4
        {193,
         {fl, fr, fc, lfe, sl, sr, bl, br, wl, wr, tfl, tfr, tsl, tsr, tbl, tbr}}, // Atmos 9.1.6
        {194, {fl, fr, fc, lfe, bl, br, tsl, tsr}},                                // Atmos 5.1.2
        {195, {fl, fr, fc, lfe, bl, br, tfl, tfr, tbl, tbr}},                      // Atmos 5.1.4
        {196, {fl, fr, fc, lfe, sl, sr, bl, br, tsl, tsr}},                        // Atmos 7.1.2
        {201, {fl, fr, sl, sr, bl, br, fc, lfe}},                                  // Logic 7.1 B
        {202, {fl, fr, bl, br, sl, sr, fc, lfe, tfl, tfr, tbl, tbr}}, // Logic Atmos 7.1.4 B
        {210, {fl, fr, fc, lfe, bl, br, sl, sr, tfl, tfr, tbl, tbr}}, // CICP 19
        {213, {fl, fc, fr, bl, br, lfe}},                             // Ogg 5.1
        {215, {fl, fc, fr, sl, sr, bl, br, lfe}},                     // Ogg 7.1
        {217, {fl, fr, bl, br, fc, lfe}},                             // MPEG 5.1 E
        {219, {fl, fr, bl, br, sl, sr, fc, lfe}},                     // MPEG 7.1 D
    };
    const auto found = orders.find(tag);
    return found != orders.end() ? found->second : WavSpeakers();
}

/** Apple's AudioChannelLabel counts the speakers of a WAV mask from 1, and then adds its own. */
ChannelLabels labelsOfDescriptions(const std::vector<uint64_t>& labels)
{
    constexpr uint64_t surroundLeft = 5, rearLeft = 33, wideLeft = 35, topSideLeft = 49;
    constexpr uint64_t topRearLeft = 52, ambisonicW = 200, mid = 204;
    if (labels == std::vector{ambisonicW, ambisonicW + 1, ambisonicW + 2, ambisonicW + 3})
        return {{}, AmbisonicNorm::fuma};
    if (labels == std::vector{mid, mid + 1})
        return {{}, {}, true};

    std::map<uint64_t, unsigned> speakerOf{{rearLeft, wav::bl},     {rearLeft + 1, wav::br},
                                           {wideLeft, wav::wl},     {wideLeft + 1, wav::wr},
                                           {topSideLeft, wav::tsl}, {topSideLeft + 2, wav::tsr},
                                           {topRearLeft, wav::tbl}, {topRearLeft + 2, wav::tbr}};
    if (std::count(labels.begin(), labels.end(), rearLeft) > 0)
        speakerOf.insert({{surroundLeft, wav::sl}, {surroundLeft + 1, wav::sr}});
    for (unsigned speaker = 0; speaker < wav::numSpeakers; ++speaker)
        speakerOf.insert({speaker + 1, speaker});

    WavSpeakers speakers;
    for (const auto label : labels)
        speakers.push_back(speakerOf.contains(label) ? speakerOf[label] : wav::numSpeakers);
    return {speakers, {}, false, true};
}

/** Returns the WAV order of a tag that FFmpeg wrote, which never is one of the other orders of 5.0
    and 5.1. With a rear centre, its surround pair is at the sides. */
WavSpeakers speakersOfFfmpegTag(uint64_t tag)
{
    auto speakers = speakersOfLayoutTag(tag);
    if ((tag >= 118 && tag <= 120) || (tag >= 122 && tag <= 124))
        return speakers;
    if (std::ranges::count(speakers, wav::bc) > 0)
        for (auto& speaker : speakers)
            speaker = speaker == wav::bl ? wav::sl : speaker == wav::br ? wav::sr : speaker;
    std::ranges::sort(speakers);
    return speakers;
}

uint64_t numberAt(std::string_view bytes, size_t offset, size_t size)
{
    return unpack(bytes.substr(std::min(offset, bytes.size()), size), ByteOrder::big);
}
} // namespace

ChannelLabels labelsOfOgg(std::string_view firstPage)
{
    constexpr size_t pageHeaderBytes = 27, surroundFamily = 1, ambisonicFamily = 2;
    const auto start = pageHeaderBytes + numberAt(firstPage, pageHeaderBytes - 1, 1);
    const auto packet = firstPage.substr(std::min<size_t>(start, firstPage.size()));

    if (packet.starts_with("\x01vorbis"))
        return {vorbisSpeakers(numberAt(packet, 11, 1))};

    const auto family = packet.starts_with("OpusHead") ? numberAt(packet, 18, 1) : 0;
    if (family == ambisonicFamily)
        return {{}, AmbisonicNorm::sn3d};
    return {family == surroundFamily ? vorbisSpeakers(numberAt(packet, 9, 1)) : WavSpeakers()};
}

ChannelLabels labelsOfCoreAudio(std::string_view layout, bool isFromFfmpeg)
{
    constexpr uint64_t useDescriptions = 0, useBitmap = 1, midSide = 104, bFormat = 107;
    constexpr uint64_t acnSn3d = 190, acnN3d = 191;
    constexpr size_t firstDescription = 12, descriptionBytes = 20;

    const auto tag = numberAt(layout, 0, 2);
    if (tag == bFormat)
        return {{}, AmbisonicNorm::fuma};
    if (tag == acnSn3d || tag == acnN3d)
        return {{}, tag == acnN3d ? AmbisonicNorm::n3d : AmbisonicNorm::sn3d};
    if (tag == midSide)
        return {{}, {}, true};

    if (tag == useBitmap)
    {
        WavSpeakers speakers;
        for (unsigned speaker = 0; speaker < wav::numSpeakers; ++speaker)
            if ((numberAt(layout, 4, 4) >> speaker & 1) != 0)
                speakers.push_back(speaker);
        return {speakers};
    }
    if (tag != useDescriptions)
        return {
            isFromFfmpeg ? speakersOfFfmpegTag(tag) : speakersOfLayoutTag(tag), {}, false, true};

    std::vector<uint64_t> labels(std::min<uint64_t>(numberAt(layout, 8, 4), limits::maxChannels));
    for (size_t c = 0; c < labels.size(); ++c)
        labels[c] = numberAt(layout, firstDescription + c * descriptionBytes, 4);
    return labelsOfDescriptions(labels);
}

std::vector<size_t> applyLabels(const ChannelLabels& labels, AudioInfo& info)
{
    std::vector<size_t> order(info.numChannels);
    std::iota(order.begin(), order.end(), size_t{0});

    for (const auto& row : layoutTable())
        if (const auto* field = row.layout.as<Ambisonics>();
            field && field->norm == labels.ambisonics &&
            numChannelsOf(row.layout) == info.numChannels)
            info.description += " " + layoutComment(row.layout);

    if (labels.isMidSide)
        info.description += " " + layoutComment(Layout::midSide);

    // Wide speakers take the bits of those beside the centre, and top side ones follow the mask.
    auto places = labels.speakers;
    uint32_t mask = 0;
    std::vector<SpeakerRole> roles;
    for (auto& place : places)
    {
        place = place == wav::wl ? wav::flc : place == wav::wr ? wav::frc : place;
        mask |= place < wav::numSpeakers ? uint32_t{1} << place : 0;
        roles.push_back(place == wav::tsl   ? SpeakerRole::topSideLeft
                        : place == wav::tsr ? SpeakerRole::topSideRight
                                            : speakerOfMaskBit(place));
    }

    if (info.numChannels == 1 && mask == lfeChannelMask)
        info.channelMask = mask;

    const auto stored = layoutOfSpeakers(roles);
    if (places.size() != order.size() || !stored)
        return order;
    if (labels.isOrderChosen && layoutInComment(info.description) == stored)
        return order;

    info.channelMask = mask;
    if (labels.isOrderChosen && !std::ranges::is_sorted(places))
        info.storedLayout = stored;
    std::ranges::sort(order, {}, [&](size_t channel) { return places[channel]; });
    return order;
}
} // namespace tailfit
