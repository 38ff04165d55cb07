#include "Files/Audio/StemLayout.h"

#include "Dsp/Maths.h"
#include "Files/Audio/ChannelLevels.h"
#include "Files/Audio/LayoutWords.h"
#include "Files/Text.h"
#include "Model/LayoutConversion.h"

namespace tailfit
{
namespace
{
/** Silence is not counted. A longer time would keep a long render waiting for its start. */
constexpr double examinedStemSeconds = 120;

/** The pairs of a quad mix are balanced to within this. FuMa's W and X differ by 1.8 dB in a
    diffuse field. */
constexpr double balancedPairDb = 1.5;

/** The power of X, Y and Z over that of W is 1 in AmbiX and 2 in FuMa, for any mix of sources. Four
    equal speakers give 3. */
constexpr double leastFirstOrderRatio = 0.25, mostFirstOrderRatio = 2.6;
constexpr double conventionToleranceDb = 1;

/** One channel stands out from others, or is missing among them, by this factor of energy. */
constexpr double standOutRatio = 10;

/** In mid and side that have not been decoded, the side is at least this much weaker. */
constexpr double stemSideDb = -3;

ChannelLevels levelsOfStem(AudioReader& reader)
{
    constexpr size_t blockSamples = 8192;
    const auto& info = reader.info();
    ChannelLevels levels(Signal::silence(info.sampleRate, info.numChannels, 0));
    auto numLeft = examinedStemSeconds * info.sampleRate;
    for (Signal block; numLeft > 0 && reader.read(block, blockSamples) > 0;)
    {
        const auto before = levels.energyOf(0, info.numChannels);
        levels.add(block);
        numLeft -= levels.energyOf(0, info.numChannels) > before ? double{blockSamples} : 0;
    }
    return levels;
}

bool areEnergiesWithin(double first, double second, double db)
{
    return first <= dbToPower(db) * second && second <= dbToPower(db) * first;
}

/** Returns the power of the harmonics of one degree over that of W. */
double degreeRatio(const ChannelLevels& levels, size_t degree)
{
    return levels.energyOf(square(degree), square(degree + 1)) / (levels.energyOf(0) + 1e-300);
}

bool mayBeFirstOrder(const ChannelLevels& levels)
{
    const auto ratio = degreeRatio(levels, 1);
    return ratio > leastFirstOrderRatio && ratio < mostFirstOrderRatio;
}

/** Returns every layout of so many channels that audio plays in, but for rare conventions. */
DetectedLayout anyWith(size_t numChannels)
{
    std::vector<Layout> candidates;
    for (const auto& row : layoutTable())
        if (const auto* field = row.layout.as<Ambisonics>();
            numChannelsOf(row.layout) == numChannels && isPlayable(row.layout) &&
            (field == nullptr || field->norm != AmbisonicNorm::n3d || numChannels > 16))
            candidates.push_back(row.layout);
    return candidates.empty()
               ? DetectedLayout::assumed(Layout::discrete, FindingCode::layoutUnknown)
               : DetectedLayout::oneOf(candidates);
}

DetectedLayout fourChannelStem(const ChannelLevels& levels, const AudioInfo& info,
                               const std::optional<DetectedLayout>& named, const LayoutWords& words)
{
    using enum FindingCode;
    const auto isCalledAmbisonic = named || words.saysAmbisonic();
    const auto mayBeAmbisonic =
        mayBeFirstOrder(levels) || (named && named->layout != Layout::ambix1 &&
                                    named->layout != Layout::fuma && levels.energyOf(0) > 0);
    if (const auto masked = layoutOfDefaultMask(info);
        masked && !(isCalledAmbisonic && mayBeAmbisonic))
        return DetectedLayout::assumed(*masked, layoutFromMask);
    if (named)
        return *named;

    if (words.saysAmbisonic())
    {
        const auto ratio = degreeRatio(levels, 1);
        if (areEnergiesWithin(ratio, 1, conventionToleranceDb))
            return DetectedLayout::assumed(Layout::ambix1, layoutFromNameAndLevels);
        if (areEnergiesWithin(ratio, 2, conventionToleranceDb) && !words.saysAcn())
            return DetectedLayout::assumed(Layout::fuma, layoutFromNameAndLevels);
        return DetectedLayout::oneOf(
            {Layout::ambix1, Layout::fuma, Layout(Ambisonics(1, AmbisonicNorm::n3d))});
    }
    if (words.saysQuad() || words.saysLcrs())
        return DetectedLayout::assumed(words.saysQuad() ? Layout::quad : Layout::lcrs,
                                       layoutFromName);

    const auto isBalanced =
        areEnergiesWithin(levels.energyOf(0), levels.energyOf(1), balancedPairDb) &&
        (areEnergiesWithin(levels.energyOf(2), levels.energyOf(3), balancedPairDb) ||
         square(standOutRatio) * levels.energyOf(2, 4) < levels.energyOf(0, 2));
    const auto favoursThird = levels.energyOf(2) > standOutRatio * levels.energyOf(3) &&
                              levels.energyOf(2) > levels.energyOf(0, 2);
    return !isBalanced && (mayBeFirstOrder(levels) || favoursThird)
               ? anyWith(4)
               : DetectedLayout::assumed(Layout::quad, layoutFromCount);
}

bool mayBeAmbix(const ChannelLevels& levels, size_t numChannels)
{
    // Microphones lose level in the higher orders, and a mix may have only W.
    auto highest = 0.0;
    for (size_t degree = 1; square(degree + 1) <= numChannels; ++degree)
        highest = std::max(highest, degreeRatio(levels, degree));
    return highest == 0 || (highest < 2 && mayBeFirstOrder(levels) && degreeRatio(levels, 2) > 0);
}

/** In film order the centre is second, and the right third. */
bool suggestsFilmOrder(const ChannelLevels& levels)
{
    const auto second = levels.energyOf(1);
    return second > standOutRatio * (levels.energyOf(0) + levels.energyOf(2)) ||
           std::min(levels.energyOf(0), levels.energyOf(2)) > square(standOutRatio) * second;
}

/** Chooses between the two orders of 5.1 or 7.1, or keeps a layout that has only one. */
DetectedLayout orderedByLfe(const ChannelLevels& levels, const DetectedLayout& usual)
{
    const auto count = numChannelsOf(usual.layout);
    const auto film = filmOrderWith(count);
    if (!film || !areEquivalent(*film, usual.layout))
        return usual;

    const auto standard = standardLayout(*film);
    const auto fourth = *channelWith(SpeakerRole::lfe, standard), last = count - 1;
    if (levels.holdsOnlyBass(fourth) != levels.holdsOnlyBass(last))
        return DetectedLayout::assumed(levels.holdsOnlyBass(last) ? *film : standard,
                                       FindingCode::layoutFromLfe);
    if (levels.hasTreble(last))
        return levels.hasTreble(fourth) || usual.layout == standard ? usual : anyWith(count);
    const auto hasFilmClue = levels.hasTreble(fourth) || suggestsFilmOrder(levels);
    return hasFilmClue && usual.layout == standard ? anyWith(count) : usual;
}

DetectedLayout unmarkedStem(const ChannelLevels& levels, const AudioInfo& info,
                            const LayoutWords& words)
{
    using enum FindingCode;
    const auto count = info.numChannels;
    if (const auto ambix = ambisonicsWith(count))
    {
        if (mayBeAmbix(levels, count))
            return DetectedLayout::assumed(*ambix, layoutFromLevels);
        return words.saysAmbisonic()
                   ? DetectedLayout::oneOf({*ambix, *ambisonicsWith(count, AmbisonicNorm::n3d)})
                   : anyWith(count);
    }

    const auto withLfe = usualLayoutWithLfe(info), without = speakersWith(count, false);
    if (withLfe == Layout::surround51 || withLfe == Layout::surround71 ||
        withLfe == Layout::surround714)
        return orderedByLfe(levels, DetectedLayout::assumed(*withLfe, layoutFromCount));
    if (withLfe && without && levels.holdsOnlyBass(*channelWith(SpeakerRole::lfe, *withLfe)))
        return DetectedLayout::assumed(*withLfe, layoutFromLfe);

    auto mayLackLfe = without && (!withLfe || levels.hasTreble(3)) && !suggestsFilmOrder(levels);
    for (size_t c = 0; c < count; ++c)
        mayLackLfe = mayLackLfe && !levels.holdsOnlyBass(c);
    return mayLackLfe ? DetectedLayout::assumed(*without, layoutFromCount) : anyWith(count);
}
} // namespace

DetectedLayout detectStemLayout(const std::filesystem::path& path)
{
    AudioReader reader(path);
    const auto info = reader.info();
    const auto count = info.numChannels;
    const auto fileName = toUtf8(path.filename());
    const auto words = LayoutWords::ofDescription(fileName + " " + info.description);

    // Programs that convert a file give it the usual mask, whatever order it is in.
    const auto film = filmOrderWith(count);
    if (auto marked = markedLayout(info); marked && marked->layout != Layout::binaural)
        return film && marked->isFrom(FindingCode::layoutFromMask) &&
                       levelsOfStem(reader).contradicts(marked->layout)
                   ? DetectedLayout::oneOf({*film, marked->layout})
                   : std::move(*marked);

    // "MS" is not enough: on a set it is a medium shot, and any pair may be louder on the left.
    if (count == 2 && words.saysMidSide())
        if (const auto pair = levelsOfStem(reader);
            pair.energyOf(1) < dbToPower(stemSideDb) * pair.energyOf(0))
            return DetectedLayout::assumed(Layout::midSide, FindingCode::layoutFromNameAndLevels);
    if (count <= 2)
        return {count == 1 ? Layout::mono : Layout::stereo};

    auto named = namedLayout(info, fileName);
    if (named && named->layout == Layout::trueStereo)
        named.reset();
    const auto levels = levelsOfStem(reader);
    if (count == 4)
        return fourChannelStem(levels, info, named, words);
    return named ? orderedByLfe(levels, *named) : unmarkedStem(levels, info, words);
}
} // namespace tailfit
