#include "Files/Audio/Decoder.h"
#include "Files/Bytes.h"

#include <algorithm>

namespace tailfit
{
namespace
{
constexpr std::string_view oggCapturePattern = "OggS";

/** RFC 3533, section 6. */
struct OggPage
{
    uint64_t bodyStart = 0, end = 0, serialNumber = 0, sequenceNumber = 0;
    bool beginsStream = false, endsStream = false;
};

/** Returns nothing unless a whole page lies there. */
std::optional<OggPage> oggPageAt(OpenFile& file, uint64_t position)
{
    constexpr size_t fixedBytes = 27, maxSegments = 255;
    const auto header = file.read(position, fixedBytes + maxSegments);
    if (header.size() < fixedBytes || !header.starts_with(oggCapturePattern))
        return std::nullopt;

    const auto numSegments = static_cast<uint8_t>(header[fixedBytes - 1]);
    OggPage page{.bodyStart = position + fixedBytes + numSegments,
                 .serialNumber = unpack(header.substr(14, 4)),
                 .sequenceNumber = unpack(header.substr(18, 4)),
                 .beginsStream = (header[5] & 2) != 0,
                 .endsStream = (header[5] & 4) != 0};
    page.end = page.bodyStart;
    for (const auto size : header.substr(fixedBytes, numSegments))
        page.end += static_cast<uint8_t>(size);
    return page.end <= file.size() ? std::optional(page) : std::nullopt;
}

/** Returns the size of the file if there is no further page. */
uint64_t findOggPage(OpenFile& file, uint64_t from)
{
    constexpr size_t stride = 1 << 12;
    for (; from < file.size(); from += stride)
        if (const auto at =
                file.read(from, stride + oggCapturePattern.size()).find(oggCapturePattern);
            at != std::string::npos)
            return from + at;
    return file.size();
}

/** One of the files that were joined into a chain. Its first stream is the one that is read. */
struct OggLink
{
    uint64_t start = 0;
    OggPage first, last;
    bool isFlac = false, hasGap = false;
    uint64_t firstSample = 0;
};

/** Lists the links from their pages' headers, which libsndfile does not look at beyond the first
    link. A page that was cut is left out. */
std::vector<OggLink> listOggLinks(OpenFile& file, uint64_t position)
{
    std::vector<OggLink> links;
    auto isAmongFirstPages = false;
    while (position < file.size())
    {
        const auto page = oggPageAt(file, position);
        const auto next = page && file.read(page->end, 4) == oggCapturePattern
                              ? page->end
                              : findOggPage(file, position + 1);
        if (page && page->end <= next)
        {
            if (page->beginsStream && !isAmongFirstPages)
                links.push_back(
                    {position, *page, *page, file.read(page->bodyStart, 5) == "\177FLAC"});
            else if (!links.empty() && page->serialNumber == links.back().first.serialNumber)
            {
                links.back().hasGap |= page->sequenceNumber > links.back().last.sequenceNumber + 1;
                links.back().last = *page;
            }
            isAmongFirstPages = page->beginsStream;
        }
        position = next;
    }
    return links;
}

class OggDecoder : public Decoder
{
public:
    OggDecoder(OpenFile& fileToRead, uint64_t start)
        : file(fileToRead), links(listOggLinks(file, start))
    {
        if (links.empty())
            throw DamagedAudio("it has no whole first page");
        current = open(links.front());
        info = current->info;
        labels = current->labels;
        checkAudioFormat(info);
        surveyLinks();
    }

    size_t read(float* interleaved, size_t mostSamples) override
    {
        auto count = current->read(interleaved, mostSamples);
        while (count == 0 && index + 1 < links.size())
        {
            current = open(links[++index]);
            count = current->read(interleaved, mostSamples);
        }
        return count;
    }

    std::optional<uint64_t> seekBefore(uint64_t sample) override
    {
        // Pages are stamped with their times, which count the samples of a lost page too.
        if ((!info.numSamples && links.size() > 1) || std::ranges::any_of(links, &OggLink::hasGap))
            return std::nullopt;

        index = 0;
        while (index + 1 < links.size() && links[index + 1].firstSample <= sample)
            ++index;
        const auto& link = links[index];
        current = open(link);
        const auto reached = current->seekBefore(sample - link.firstSample);
        return reached ? std::optional(link.firstSample + *reached) : std::nullopt;
    }

private:
    std::unique_ptr<Decoder> open(const OggLink& link)
    {
        const auto length = link.last.end - link.start;
        return link.isFlac ? openFlacDecoder(file, AudioKind::ogg, link.start, length)
                           : openOggLinkDecoder(file, link.start, length);
    }

    /** Adds up the lengths, and keeps the links up to the first that cannot follow on. */
    void surveyLinks()
    {
        auto numReadable = links.size();
        info.wholeSeconds = 0;
        for (size_t i = 0; i < links.size(); ++i)
        {
            const auto link = i == 0 ? info : headerOf(links[i]);
            const auto followsOn =
                link.sampleRate == info.sampleRate && link.numChannels == info.numChannels;
            if (!followsOn && i < numReadable)
            {
                numReadable = i;
                info.extent =
                    link.sampleRate > 0 ? AudioExtent::linksLeftOut : AudioExtent::cutShort;
            }
            if (i < numReadable && (links[i].hasGap || !links[i].last.endsStream))
                info.extent = AudioExtent::cutShort;

            const auto numSamples = link.numSamples.value_or(0);
            info.wholeSeconds += static_cast<double>(numSamples) / std::max(link.sampleRate, 1.0);
            if (i > 0 && i < numReadable && info.numSamples)
            {
                links[i].firstSample = *info.numSamples;
                *info.numSamples += numSamples;
            }
        }
        links.resize(numReadable);

        // The length comes from the last page that is there, so it says nothing of a lost end.
        if (info.extent == AudioExtent::cutShort && !links.back().last.endsStream)
            info.wholeSeconds = 0;
    }

    /** The rate is 0 for a link that cannot be opened. */
    AudioInfo headerOf(const OggLink& link)
    {
        try
        {
            return open(link)->info;
        }
        catch (const DamagedAudio&)
        {
            return {};
        }
    }

    OpenFile& file;
    std::vector<OggLink> links;
    size_t index = 0;
    std::unique_ptr<Decoder> current;
};
} // namespace

std::unique_ptr<Decoder> openOggDecoder(OpenFile& file, uint64_t start)
{
    return std::make_unique<OggDecoder>(file, start);
}
} // namespace tailfit
