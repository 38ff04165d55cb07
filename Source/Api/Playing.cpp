#include "Api/Handles.h"
#include "Api/Requests.h"
#include "Files/Limits.h"
#include "Files/Text.h"
#include "Model/LayoutConversion.h"
#include "Model/Salt.h"
#include "Playback/PlayedModel.h"
#include "Playback/ResponseMaker.h"
#include "Player/Renderer.h"
#include "Space/MicrophoneArray.h"

namespace tailfit::api
{
namespace
{
/** render() reports its progress after each piece of this length. */
constexpr size_t renderedPieceSamples = 1 << 15;

Setup setupFor(const Settings& settings, const PlayOptions& options)
{
    const auto input = layoutCalled(options.inputLayout).value_or(Layout::stereo);
    return {options.sampleRate, input, outputLayoutFor(input, layoutOf(settings))};
}

/** A preset is within the limit in its own layout, but may not be on 64 microphones. */
void checkDrawSize(ResponseRequest request)
{
    const auto numChannels = numChannelsOf(playedLayout(request));
    const auto rate = request.target.sampleRate > 0 ? request.target.sampleRate
                                                    : request.room->model().sampleRate;
    const auto mostSeconds =
        static_cast<double>(limits::mostSamples) / (rate * static_cast<double>(numChannels));
    request.target.layout = Layout::mono;
    if (mostSeconds < longestResponseSeconds && expectedSeconds(request) > mostSeconds)
        throw Error("the room rings for too long: at this rate, " +
                    counted(numChannels, "channel") + " may last " + withDecimals(mostSeconds, 1) +
                    " s. Choose a lower --rate");
}

void appendAudio(Audio& audio, const Audio& piece)
{
    for (size_t c = 0; c < piece.channels.size(); ++c)
        audio.channels[c].insert(audio.channels[c].end(), piece.channels[c].begin(),
                                 piece.channels[c].end());
}
} // namespace

Audio draw(const Room& room, const Settings& settings, const DrawOptions& options,
           const Observer& observer)
{
    if (options.sampleRate != 0)
        checkDrawRate(options.sampleRate);
    if (settings.auralises && options.levelled)
        throw UsageError("--auralise keeps the room's own level: leave out --levelled");

    const auto wanted = layoutOf(settings);
    auto request = requestFor(room, settings, Use::drawing);
    request.target = {wanted ? std::optional(withoutMatrix(*wanted)) : std::nullopt,
                      options.sampleRate, options.levelled, options.conditioned};
    checkDrawSize(request);
    noteIneffectiveControls(request, settings, Use::drawing, observer);

    auto [signal, drawn] = ResponseMaker().make(request, progressOf(observer));
    const auto layout = wanted == request.target.layout ? drawn : *wanted;
    return audioOf(convertChannels(std::move(signal), drawn, layout), layout);
}

struct Player::Impl
{
    Impl(const ResponseRequest& request, const Setup& setupToPlay, const PlayOptions& options,
         const Progress& progress)
        : setup(setupToPlay), transport{options.beatsPerMinute, false, false, saltOf(options.name)},
          renderer(request, setup, transport.beatsPerMinute, transport.place, progress)
    {
    }

    Setup setup;
    Transport transport;
    Renderer renderer;
};

Player::Player(const Room& room, const Settings& settings, const PlayOptions& options,
               const Observer& observer)
{
    if (!(options.beatsPerMinute >= lowestTempo && options.beatsPerMinute <= highestTempo))
        throw Error("the tempo must be from " + withDigits(lowestTempo) + " to " +
                    withDigits(highestTempo) + ", not " + withDigits(options.beatsPerMinute));

    const auto setup = setupFor(settings, options);
    auto request = requestFor(room, settings, Use::playing);
    request.target.layout = withoutMatrix(setup.output);
    impl = std::make_unique<Impl>(request, setup, options, progressOf(observer));

    noteIneffectiveControls(request, settings, Use::playing, observer);
    if (const auto seconds = impl->renderer.shortenedSeconds(); seconds > 0)
        report({{FindingCode::tailShortened, {seconds}}}, observer);
}

Player::Player(Player&& other) noexcept = default;
Player& Player::operator=(Player&& other) noexcept = default;
Player::~Player() = default;

size_t Player::numInputs() const noexcept
{
    return numChannelsOf(impl->setup.input);
}

size_t Player::numOutputs() const noexcept
{
    return numChannelsOf(impl->setup.output);
}

void Player::process(const float* const* inputs, float* const* outputs, size_t numSamples) noexcept
{
    if (!impl->renderer.convertsChannels())
        return impl->renderer.livePlayer().process(inputs, outputs, numSamples, impl->transport);
    for (size_t c = 0; c < numOutputs(); ++c)
        std::fill_n(outputs[c], numSamples, 0.0f);
}

bool Player::set(std::string_view id, float value) noexcept
{
    const auto control = findControl(id);
    if (control)
        impl->renderer.liveControls().set(*control, value);
    return control.has_value();
}

void Player::set(const Setting& setting)
{
    if (namesArray(setting.value))
        throw UsageError("an array sets the number of outputs, so it needs a new player");
    const auto before = impl->renderer.liveControls().all();
    auto after = before;
    applySetting(setting, after);
    impl->renderer.liveControls().change(before, after);
}

void Player::reset() noexcept
{
    impl->renderer.livePlayer().reset();
}

double Player::tailSeconds() const noexcept
{
    return impl->renderer.livePlayer().tailSeconds();
}

Audio Player::render(const Audio& dry, const Observer& observer)
{
    if (dry.sampleRate != impl->setup.sampleRate)
        throw Error("the audio is at " + withDigits(dry.sampleRate) + " Hz, and the player at " +
                    withDigits(impl->setup.sampleRate) + " Hz");
    checkSamples(dry, "the audio");

    const auto progress = progressOf(observer);
    const Signal whole{dry.sampleRate, dry.channels};
    const auto length = whole.numSamples();
    const auto pieceFrom = [&](size_t start)
    {
        const auto end = std::min(start + renderedPieceSamples, length);
        return audioOf(impl->renderer.process(excerptOf(whole, start, end)), impl->setup.output);
    };
    auto wet = pieceFrom(0);
    for (auto start = renderedPieceSamples; start < length; start += renderedPieceSamples)
    {
        progress.report(static_cast<double>(start) / static_cast<double>(length), "Rendering");
        appendAudio(wet, pieceFrom(start));
    }
    return wet;
}

Audio Player::nextTail(size_t maxSamples)
{
    return audioOf(impl->renderer.nextTail(maxSamples), impl->setup.output);
}

Audio render(const Room& room, const Audio& dry, const Settings& settings, PlayOptions options,
             const Observer& observer)
{
    checkAudio(dry, "the audio");
    if (dry.channels.front().empty())
        throw Error("the audio is empty: it holds no samples");
    if (dry.layout.empty() && dry.channels.size() > 2)
        throw Error("the audio has " + counted(dry.channels.size(), "channel") +
                    ": say what they mean with --input-layout");

    options.sampleRate = dry.sampleRate;
    options.inputLayout = !dry.layout.empty()        ? dry.layout
                          : dry.channels.size() == 1 ? "mono"
                                                     : "stereo";
    Player player(room, settings, options, observer);
    auto wet = player.render(dry, observer);
    const auto progress = progressOf(observer);
    for (Audio tail; !(tail = player.nextTail(renderedPieceSamples)).channels.front().empty();)
    {
        progress.report(1, "Rendering");
        appendAudio(wet, tail);
    }
    return wet;
}
} // namespace tailfit::api
