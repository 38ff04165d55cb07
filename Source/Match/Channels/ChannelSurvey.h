#pragma once

#include "Dsp/Progress.h"
#include "Match/Channels/LevelTrack.h"

#include <string>

namespace tailfit
{
/** Which of a take's microphones is wanted. */
enum class Microphone
{
    room,   // The one that hears the most of the room, such as a boom.
    closest // The one that hears the least, such as a lavalier.
};

/** The same stretch of time in each of a take's channels. */
struct Excerpt
{
    /** Takes a mono signal for each channel, at any rates. Short ones are padded with silence. */
    explicit Excerpt(std::vector<Signal> sounds);

    /** Returns the most that any channel has. */
    double soundingSeconds() const;

    std::vector<Signal> channels;
    std::vector<LevelTrack> levels;
};

/** Finds from excerpts of a take what its channels hear. */
class ChannelSurvey
{
public:
    explicit ChannelSurvey(size_t numChannels) : channels(numChannels) {}

    void add(const Excerpt& excerpt, const Progress& progress = {});

    /** Without the tracks' names, the choice goes by sound alone. */
    void setName(size_t channel, std::string name) { channels[channel].name = std::move(name); }

    /** Returns one channel, or the two of a stereo pair. It passes over the channels that are
        taken, and returns none if no other holds a sound that starts and stops. */
    std::vector<size_t> choose(Microphone wanted, const std::vector<size_t>& taken = {}) const;

    /** Returns the channels that are not far quieter than the loudest. */
    std::vector<size_t> audibleChannels() const;

private:
    struct Channel
    {
        /** The mean of the estimated clarity and direct ratio, for the talkers whom it favours.
            Loud excerpts count for most, so a lavalier is judged by where its wearer speaks. */
        double closenessDb() const { return weightedCloseness / weights; }

        std::string name;
        LevelTrack levels;
        double sampleRate = 0, weightedCloseness = 0, weights = 0;
        int numAsMicrophone = 0, numAsMix = 0;
    };

    std::vector<size_t> microphones() const;
    double closeFromDb(const std::vector<size_t>& all) const;
    bool isIdleLavalier(size_t channel, const std::vector<size_t>& all) const;
    size_t roomMicrophone(std::vector<size_t> candidates, const std::vector<size_t>& all) const;
    size_t closestMicrophone(std::vector<size_t> candidates,
                             const std::vector<size_t>& taken) const;
    bool isStereoPair(size_t left, size_t right, size_t numMicrophones) const;

    std::vector<Channel> channels;
};
} // namespace tailfit
