#include "Api/Handles.h"

#include "Files/Limits.h"
#include "Files/Text.h"
#include "Wording/FindingText.h"

#include <algorithm>
#include <cmath>

namespace tailfit::api
{
std::string version()
{
    return TAILFIT_VERSION;
}

Sound::Sound(Audio samples) : impl(std::make_shared<Impl>(Impl{.samples = std::move(samples)}))
{
    checkAudio(impl->samples, "the audio");
}

Sound::Sound(const std::filesystem::path& file) : impl(std::make_shared<Impl>(Impl{file}))
{
    if (file.empty())
        throw Error("the file's name is empty");
}

Sound soundOf(Measurement contents, const std::filesystem::path& file)
{
    return Sound(std::make_shared<Sound::Impl>(Sound::Impl{file, {}, std::move(contents)}));
}

Measurement Sound::Impl::read(const ReadOptions& options) const
{
    if (contents)
        return *contents;
    if (!file.empty())
        return readMeasurement(file, options);
    if (!options.secondFile.empty())
        throw UsageError("a second file goes with a first, and not with samples");
    return measurementOf({samples.sampleRate, samples.channels}, subject(),
                         options.layout ? options.layout : layoutCalled(samples.layout));
}

std::string Sound::Impl::subject() const
{
    return file.empty() ? "the audio" : inQuotes(file);
}

std::optional<Layout> layoutCalled(const std::string& name)
{
    const auto layout = name.empty() ? std::nullopt : parseLayout(name);
    if (!layout && !name.empty())
        throw Error("'" + name + "' is not one of " + layoutNames());
    return layout;
}

void checkAudio(const Audio& audio, const std::string& subject)
{
    if (!(audio.sampleRate >= limits::lowestSampleRate &&
          audio.sampleRate <= limits::highestSampleRate))
        throw Error(subject + " has a sample rate of " + withDigits(audio.sampleRate) +
                    " Hz, and the limits are " + withDigits(limits::lowestSampleRate) + " to " +
                    withDigits(limits::highestSampleRate) + " Hz");
    checkSamples(audio, subject);
}

void checkSamples(const Audio& audio, const std::string& subject)
{
    if (audio.channels.empty() || audio.channels.size() > limits::maxChannels)
        throw Error(subject + " has " + counted(audio.channels.size(), "channel") +
                    ", and the limits are 1 to " + std::to_string(limits::maxChannels));

    for (size_t c = 0; c < audio.channels.size(); ++c)
    {
        if (audio.channels[c].size() != audio.channels.front().size())
            throw Error(subject + " has channels of different lengths");
        checkFinite(audio.channels[c], c, subject);
    }
}

void checkFinite(std::span<const float> samples, size_t channel, const std::string& subject)
{
    const auto found = std::ranges::find_if(samples, [](float x) { return !std::isfinite(x); });
    if (found != samples.end())
        throw Error(subject + " holds " + (std::isnan(*found) ? "a NaN" : "an infinity") + " at [" +
                    std::to_string(channel) + ", " + std::to_string(found - samples.begin()) +
                    "], counting channels and samples from 0");
}

void checkDrawRate(double sampleRate)
{
    if (!(sampleRate >= lowestDrawRate && sampleRate <= limits::highestSampleRate) ||
        sampleRate != std::floor(sampleRate))
        throw Error("the rate must be a whole number from " + withDigits(lowestDrawRate) + " to " +
                    withDigits(limits::highestSampleRate) + ", not " + withDigits(sampleRate));
}

Audio audioOf(Signal signal, const Layout& layout)
{
    return {signal.sampleRate, std::move(signal.channels), layoutName(layout)};
}

Progress progressOf(const Observer& observer)
{
    return Progress(observer.onProgress);
}

void report(const Findings& findings, const Observer& observer)
{
    for (const auto& [severity, listener] : {std::pair(Severity::note, &observer.onNote),
                                             std::pair(Severity::warning, &observer.onWarning)})
        if (*listener)
            for (const auto& sentence : describe(findings, severity, Audience::command))
                (*listener)(sentence);
}

std::string withFileWarnings(std::string error, const Findings& ofFile)
{
    for (const auto& sentence : describe(ofFile, Severity::warning, Audience::command))
        error.append(error.ends_with('.') ? " " : ". ").append(sentence);
    return error;
}
} // namespace tailfit::api
