#include "Match/Channels/SurveyTake.h"

#include <algorithm>
#include <cmath>

namespace tailfit
{
namespace
{
/** More excerpts, or longer ones, hear more of a scene's talkers, and take longer. */
constexpr double excerptSeconds = 7, maxExcerpts = 4;

/** An excerpt is worth a survey if it sounds for this long. Each section is tried in this many
    places before it is given up. */
constexpr double enoughSoundSeconds = 1.5, triesInSection = 6;

/** A span of unknown length is surveyed in sections of this length from its start. */
constexpr double openSectionSeconds = 60;

class ExcerptSearch
{
public:
    ExcerptSearch(size_t numChannels, const PartReader& reader) : survey(numChannels), read(reader)
    {
    }

    /** Surveys the first excerpt with enough sound. Returns false if there is none. */
    bool search(const TimeSpan& section, double stepSeconds, const Progress& progress)
    {
        for (auto start = section.startSeconds; start < section.endSeconds; start += stepSeconds)
        {
            // A remainder that is too short for an excerpt joins the one before.
            const auto isLast = section.endSeconds - start < 1.5 * excerptSeconds;
            progress.report(0, "Choosing a channel");
            Excerpt excerpt(read({start, isLast ? section.endSeconds : start + excerptSeconds},
                                 progress.part(0, 0)));
            if (excerpt.soundingSeconds() >= enoughSoundSeconds)
            {
                survey.add(excerpt, progress);
                return true;
            }

            const auto hasEnded = isLast || excerpt.levels.front().levelsDb.empty();
            if (!fallback || meritOf(excerpt) > meritOf(*fallback))
                fallback = std::move(excerpt);
            if (hasEnded)
                break;
        }
        return false;
    }

    ChannelSurvey survey;

    /** The best of the excerpts that had too little sound. */
    std::optional<Excerpt> fallback;

private:
    static std::pair<double, double> meritOf(const Excerpt& excerpt)
    {
        double power = 0;
        for (const auto& levels : excerpt.levels)
            power += levels.meanPower();
        return {excerpt.soundingSeconds(), power};
    }

    const PartReader& read;
};
} // namespace

ChannelSurvey surveyTake(size_t numChannels, const TimeSpan& span, const PartReader& read,
                         const Progress& progress)
{
    const auto seconds = span.endSeconds < noEnd ? span.endSeconds - span.startSeconds
                                                 : maxExcerpts * openSectionSeconds;
    const auto numSections = std::clamp(std::round(seconds / excerptSeconds), 1.0, maxExcerpts);
    const auto length = seconds / numSections;
    const auto step = std::max(length / triesInSection, excerptSeconds);

    ExcerptSearch excerpts(numChannels, read);
    auto isFound = false;
    for (auto section = 0; section < static_cast<int>(numSections); ++section)
    {
        const auto start = span.startSeconds + section * length;
        isFound |=
            excerpts.search({start, start + length}, step,
                            progress.part(section / numSections, (section + 1) / numSections));
    }
    if (!isFound && step > excerptSeconds)
        isFound = excerpts.search(span, excerptSeconds, progress.part(1, 1));
    if (!isFound && excerpts.fallback)
        excerpts.survey.add(*excerpts.fallback, progress.part(1, 1));
    return std::move(excerpts.survey);
}
} // namespace tailfit
