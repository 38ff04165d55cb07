#pragma once

/* Tailfit as a library. This is its only header, and docs/reference/library.md describes it.

       namespace tf = tailfit::api;
       const tf::Room hall = tf::fit(tf::Sound("hall.wav"));
       const tf::Audio response = tf::draw(hall, {{{"seed", 7}, {"decay", 1.2}}});

   Controls and layouts have the ids that the command takes. Text is UTF-8. A failure throws
   std::runtime_error with one line that names the cause, which is the command's own message.

   Room, Sound, Head, Analysis and TrainingRooms never change. They are cheap to copy, and any
   number of threads may use one at once. Each Impl is Tailfit's own, and is not defined here.
*/

#include <array>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#if !defined(_WIN32)
#define TAILFIT_API __attribute__((visibility("default")))
#elif defined(TAILFIT_EXPORTS)
#define TAILFIT_API __declspec(dllexport)
#else
#define TAILFIT_API
#endif

namespace tailfit::api
{
/** Such as "2.0.0". */
TAILFIT_API std::string version();

/** In metres, with x ahead, y to the left and z up. */
using Position = std::array<double, 3>;

struct Audio
{
    double sampleRate = 0;

    /** They must be equally long. */
    std::vector<std::vector<float>> channels = {};

    /** Such as "stereo" or "5.1". In audio that you give, it may be empty. */
    std::string layout = {};
};

/** Follows a call, on the calling thread. Any member may be empty. */
struct Observer
{
    /** The fraction runs from 0 to 1. Returning false makes the call throw. */
    std::function<bool(double fraction, std::string_view stage)> onProgress = {};
    std::function<void(const std::string& sentence)> onNote = {}, onWarning = {};
};

/** A response or a recording, as samples or in a file. A file is read when it is used. */
class TAILFIT_API Sound
{
public:
    explicit Sound(Audio samples);
    explicit Sound(const std::filesystem::path& file);

    struct Impl;
    explicit Sound(std::shared_ptr<const Impl> state) : impl(std::move(state)) {}
    std::shared_ptr<const Impl> impl;
};

/** A listener's head, for the layout "binaural". */
class TAILFIT_API Head
{
public:
    /** Reads a SOFA file of head-related impulse responses. */
    explicit Head(const std::filesystem::path& file);

    struct Impl;
    std::shared_ptr<const Impl> impl;
};

/** What a preset holds: a room, and perhaps values for the controls and a second room. */
class TAILFIT_API Room
{
public:
    /** Reads the contents of a .tailfit file. */
    static Room fromText(std::string_view text);

    /** Returns those contents. The room that is read from them gives the same draws. */
    std::string text() const;
    void save(const std::filesystem::path& file) const;

    std::string name() const;
    Room named(const std::string& newName) const;

    /** Returns the JSON that `tailfit fit --json` prints. */
    std::string summary() const;

    struct Impl;
    explicit Room(std::shared_ptr<const Impl> state) : impl(std::move(state)) {}
    std::shared_ptr<const Impl> impl;
};

/** Loads a preset's file, or else the factory preset, user preset or response of that name. */
TAILFIT_API Room load(const std::string& pathOrName, const Observer& observer = {});

/** Returns the names of the factory presets. */
TAILFIT_API std::vector<std::string> presets();

// The options below are those of the command of the same name, in docs/reference/commands.md. Text
// that is empty and a number that is absent select the command's default.

struct FitOptions
{
    std::string keep = {}, method = {}, layout = {};
    bool raw = false;

    /** The right-hand file of a pair. Without it, one whose name differs by L and R is joined. */
    std::filesystem::path secondFile = {};
    bool joinsPartners = true;

    /** Which measurement of a SOFA file: by its number from 1, or else by its source's azimuth. */
    size_t measurement = 0;
    std::optional<double> azimuthDegrees = {};
};

/** Imports an impulse response. */
TAILFIT_API Room fit(const Sound& response, const FitOptions& options = {},
                     const Observer& observer = {});

struct MatchOptions
{
    /** The same sound without the room, and a line that is to get the recording's tone. */
    std::optional<Sound> dry = {}, tone = {};

    /** These apply to files. A time is in seconds, or is such as "1:23.5" or a timecode. */
    std::string channel = {}, dryChannel = {}, toneChannel = {}, start = {}, end = {};
};

/** Finds a room from speech, drums or music that was recorded in it. */
TAILFIT_API Room match(const Sound& recording, const MatchOptions& options = {},
                       const Observer& observer = {});

struct DesignOptions
{
    /** Length, width and height. */
    Position size = {};

    /** A room needs one of these two. */
    std::optional<double> t60Seconds = {};
    std::string materials = {};

    /** From the back wall, the right wall and the floor. */
    std::optional<Position> source = {}, listener = {};

    std::optional<double> temperatureCelsius = {}, humidityPercent = {}, sourcePattern = {},
                          sourceTurnDegrees = {}, diffusion = {}, obstruction = {};
    bool airAbsorbs = true, isChamber = false;

    /** The metal of a plate, whose height is its thickness. */
    std::string plate = {};
};

/** Makes a room, a chamber or a plate from its dimensions. */
TAILFIT_API Room design(const DesignOptions& options);

struct AnalyseOptions
{
    std::string layout = {};
    std::filesystem::path secondFile = {};

    /** The third-octaves and the roots' T60 take most of the time. */
    bool thirds = true, roots = true;

    /** If false, all of the sound is measured, and is not checked for being a response. */
    bool findsTake = true;

    /** Which measurement of a SOFA file: by its number from 1, or else by its source's azimuth. */
    size_t measurement = 0;
    std::optional<double> azimuthDegrees = {};
};

/** The ISO 3382 values of a response. */
class TAILFIT_API Analysis
{
public:
    /** Returns "edt", "t20", "t30", "c50", "c80", "d50", "ts", "drr", "level" or "range" for the
        octave with that nominal centre, or at 0 Hz for the whole. It is empty if the response
        cannot support it. Channels count from 0. */
    std::optional<double> value(std::string_view id, double hz = 0, size_t channel = 0) const;

    /** Returns the JSON that `tailfit analyse --json` prints. */
    std::string json() const;

    struct Impl;
    explicit Analysis(std::shared_ptr<const Impl> state) : impl(std::move(state)) {}
    std::shared_ptr<const Impl> impl;
};

TAILFIT_API Analysis analyse(const Sound& response, const AnalyseOptions& options = {},
                             const Observer& observer = {});

/** A control's value, as after --set. The id "mics" takes all that --mics does. */
struct TAILFIT_API Setting
{
    Setting(std::string controlId, double number);
    Setting(std::string controlId, std::string text);

    std::string id, value;
};

/** How a room is heard. */
struct Settings
{
    /** They are applied in order, over those that the preset stores. */
    std::vector<Setting> controls = {};

    /** The channels of the result: a layout, or an array of microphones around the listener. */
    std::string layout = {};
    std::vector<Position> mics = {};

    /** A second room. The morph control starts halfway to it. */
    std::optional<Room> morph = {};
    bool auralises = false, ignoresPresetControls = false;

    /** It takes the place of the built-in head, and makes the layout binaural. */
    std::optional<Head> head = {};
};

struct DrawOptions
{
    /** At 0, it is the room's own. */
    double sampleRate = 0;
    bool levelled = false, conditioned = true;
};

/** Returns an impulse response. The control "seed" chooses which. */
TAILFIT_API Audio draw(const Room& room, const Settings& settings = {},
                       const DrawOptions& options = {}, const Observer& observer = {});

struct PlayOptions
{
    double sampleRate = 48000;
    std::string inputLayout = "stereo";
    double beatsPerMinute = 120;

    /** Room tone takes its noise from this, so give each piece of audio its own. */
    std::string name = {};
};

/** The plugin's reverb, with no latency. It has threads that draw again when a control moves.
    Functions that are marked real-time never allocate, free, lock or wait. */
class TAILFIT_API Player
{
public:
    /** Returns once the room is drawn. The output is stereo for a mono input, and else like the
        input, unless the settings say otherwise. */
    explicit Player(const Room& room, const Settings& settings = {},
                    const PlayOptions& options = {}, const Observer& observer = {});
    Player(Player&& other) noexcept;
    Player& operator=(Player&& other) noexcept;
    ~Player();

    size_t numInputs() const noexcept;
    size_t numOutputs() const noexcept;

    /** Real-time, for one thread. It takes any number of samples, and the outputs may be
        the inputs. It does not play mid-side or A-format, for which it gives silence. */
    void process(const float* const* inputs, float* const* outputs, size_t numSamples) noexcept;

    /** Real-time, from any thread. The value is clamped. Returns false for an unknown id. */
    bool set(std::string_view id, float value) noexcept;

    /** Does the same with the checks and the messages of --set, and is not real-time. */
    void set(const Setting& setting);

    /** Real-time, from any thread. The next block starts from silence. */
    void reset() noexcept;

    /** Real-time. How long the output goes on after the input stops. */
    double tailSeconds() const noexcept;

    /** Plays the next piece offline, in place of process(). It waits for each draw, so the result
        does not depend on timing. If a draw fails it throws, and the earlier response stays. */
    Audio render(const Audio& dry, const Observer& observer = {});

    /** After the last piece, returns more of the tail at each call, until it returns no samples. */
    Audio nextTail(size_t maxSamples);

private:
    struct Impl;
    std::unique_ptr<Impl> impl;
};

/** Plays all of some audio, and its tail. The options' rate and layout are taken from the audio. */
TAILFIT_API Audio render(const Room& room, const Audio& dry, const Settings& settings = {},
                         PlayOptions options = {}, const Observer& observer = {});

struct TrainingOptions
{
    /** The lowest and the highest value, between which one is drawn uniformly. A T60 is uniform in
        its logarithm. */
    using Range = std::array<double, 2>;

    double sampleRate = 16000;

    /** The broadband T30 and direct ratio at the first microphone. If one is absent, it scatters
        about each room's own. */
    std::optional<Range> t60Seconds = {}, directRatioDb = {};

    /** The source's direction, to the left of straight ahead and above the horizon. */
    Range azimuthDegrees = {-180, 180}, elevationDegrees = {0, 0};

    /** Omnidirectional microphones, by position or such as "circle:8,0.1". The default is one. */
    std::vector<Position> mics = {};
    std::string array = {};

    /** How long the target goes on after the direct sound. At 0, it is the direct sound alone. */
    double earlySeconds = 0;
};

/** Makes a new room for each seed, with the character of one of the rooms that it was given. */
class TAILFIT_API TrainingRooms
{
public:
    explicit TrainingRooms(const std::vector<Room>& rooms, const TrainingOptions& options = {},
                           const Observer& observer = {});

    struct Example
    {
        /** The room's response, and its direct or early part. analyse() gives its labels. */
        Audio response, targetResponse;

        /** The dry sound through each of those. They are as long as it. */
        Audio audio, target;

        /** The index of the room that it takes after. */
        size_t room = 0;
        double azimuthDegrees = 0, elevationDegrees = 0;
    };

    /** The dry sound is at the options' rate. */
    Example operator()(uint64_t seed, const std::vector<float>& dry = {},
                       const Observer& observer = {}) const;

private:
    struct Impl;
    std::shared_ptr<const Impl> impl;
};
} // namespace tailfit::api
