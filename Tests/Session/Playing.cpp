#include "Session/Playing.h"

#include "Design/Designer.h"
#include "Dsp/Fft.h"
#include "Files/Preset/Preset.h"
#include "Player/Renderer.h"

namespace tailfit::test
{
LoadedRoom fixtureRoom(const std::string& name)
{
    return asLoaded(loadPreset("Tests/Files/Fixtures/" + name + "-version-2.tailfit").room);
}

LoadedRoom roomWithDecay(double t60Seconds)
{
    RoomDesign design;
    design.t60Seconds = t60Seconds;
    design.airAbsorbs = false;
    auto room = designRoom(design);

    // Nothing plays the upper bands at the tests' rate, and they take most of a draw's time.
    auto& model = std::get<Modelled>(room.sound).model;
    model.sampleRate = playingRate;
    for (auto& channel : model.channels)
        channel.bands.resize(numBandsAt(playingRate));
    room.info.name = "Test room";
    return asLoaded(std::move(room));
}

Measurement madeMeasurement(double t60Seconds, double sampleRate, uint64_t seed)
{
    auto signal = decayingNoise(sampleRate, 2, 1.5 * t60Seconds, t60Seconds, seed);
    for (auto& channel : signal.channels)
    {
        for (auto& sample : channel)
            sample *= 0.05f;
        channel.front() = 0.9f;
        channel.insert(channel.begin(), toSamples(0.005, sampleRate), 0.0f);
    }
    return {{std::move(signal), Layout::stereo}, "Made room"};
}

Scene wetScene(LoadedRoom room, std::initializer_list<std::string_view> settings)
{
    Scene scene{std::move(room)};
    scene.controls.set(Control::mix, 1);
    for (const auto setting : settings)
        scene.controls.assign(setting);
    return scene;
}

std::unique_ptr<Session> sessionFor(Scene scene, const Setup& setup)
{
    auto session = std::make_unique<Session>();
    session->setScene(std::move(scene));
    session->player().prepare(setup);
    return session;
}

Signal chord(std::span<const double> notesHz, double seconds, double sampleRate)
{
    auto sum = silenceFor(seconds, 2, sampleRate);
    for (auto& channel : sum.channels)
        for (size_t n = 0; n < channel.size(); ++n)
            for (const auto hz : notesHz)
                channel[n] += static_cast<float>(
                    0.1 * std::sin(twoPi * hz * static_cast<double>(n) / sampleRate));
    return sum;
}

Signal silenceFor(double seconds, size_t numChannels, double sampleRate)
{
    return Signal::silence(sampleRate, numChannels, toSamples(seconds, sampleRate));
}

Signal impulses(double seconds, size_t numChannels, double sampleRate)
{
    auto signal = silenceFor(seconds, numChannels, sampleRate);
    for (auto& channel : signal.channels)
        channel.front() = 1;
    return signal;
}

Signal tone(double hz, double seconds, size_t numChannels, double sampleRate)
{
    auto signal = silenceFor(seconds, numChannels, sampleRate);
    for (auto& channel : signal.channels)
        for (size_t n = 0; n < channel.size(); ++n)
            channel[n] = static_cast<float>(
                0.5 * std::sin(twoPi * hz * static_cast<double>(n) / sampleRate));
    return signal;
}

Signal joined(Signal first, const Signal& second)
{
    for (size_t c = 0; c < first.numChannels(); ++c)
        first.channels[c].insert(first.channels[c].end(), second.channels[c].begin(),
                                 second.channels[c].end());
    return first;
}

void forEachBlock(Signal& signal, size_t blockSize,
                  const std::function<void(float* const*, size_t, size_t)>& process)
{
    std::vector<float*> channels(signal.numChannels());
    for (size_t start = 0; start < signal.numSamples(); start += blockSize)
    {
        for (size_t c = 0; c < channels.size(); ++c)
            channels[c] = &signal.channels[c][start];
        process(channels.data(), start, std::min(blockSize, signal.numSamples() - start));
    }
}

Signal play(Session& session, Signal input, const Transport& transport, size_t blockSize)
{
    forEachBlock(input, blockSize,
                 [&](float* const* channels, size_t, size_t count)
                 { session.player().process(channels, channels, count, transport); });
    return input;
}

Signal render(const Scene& scene, const Signal& dry, Layout output)
{
    const auto input = dry.numChannels() == numChannelsOf(output) ? output
                       : dry.numChannels() == 1                   ? Layout::mono
                                                                  : Layout::stereo;
    Renderer renderer(requestFor(scene), {dry.sampleRate, input, output});
    auto wet = renderer.process(dry);
    for (auto tail = renderer.nextTail(5000); tail.numSamples() > 0; tail = renderer.nextTail(5000))
        wet = joined(std::move(wet), tail);
    return wet;
}

double levelDb(const Signal& signal, double fromSeconds, double toSeconds)
{
    const auto start = toSamples(fromSeconds, signal.sampleRate);
    const auto end = std::min(toSamples(toSeconds, signal.sampleRate), signal.numSamples());
    if (start >= end)
        throw Error("there are no samples to measure");

    double energy = 0;
    for (const auto& channel : signal.channels)
        for (auto n = start; n < end; ++n)
            energy += square<double>(channel[n]);
    return powerToDb(energy / static_cast<double>((end - start) * signal.numChannels()));
}

Signal channelOf(const Signal& signal, size_t channel)
{
    return {signal.sampleRate, {signal.channels.at(channel)}};
}

double differenceDb(const Signal& a, const Signal& b)
{
    double energy = 0, error = 0;
    for (size_t c = 0; c < a.numChannels(); ++c)
        for (size_t n = 0; n < std::max(a.numSamples(), b.numSamples()); ++n)
        {
            const double first = n < a.numSamples() ? a.channels[c][n] : 0;
            const double second = n < b.numSamples() ? b.channels.at(c)[n] : 0;
            energy += square(first);
            error += square(first - second);
        }
    return powerToDb(error / energy);
}

std::vector<double> octaveLevelsDb(const Signal& signal, double fromSeconds, double toSeconds)
{
    const auto start = toSamples(fromSeconds, signal.sampleRate);
    const auto count = toSamples(toSeconds, signal.sampleRate) - start;
    const RealFft fft(fastFftSize(count));
    const auto size = static_cast<double>(fft.size());
    AlignedVector<float> samples(fft.size());
    AlignedVector<Complex> bins(fft.numBins());

    std::vector<double> levels(6);
    for (const auto& channel : signal.channels)
    {
        std::copy_n(&channel.at(start + count - 1) + 1 - count, count, samples.begin());
        fft.forward(samples.data(), bins.data());
        for (size_t k = 1; k < bins.size(); ++k)
        {
            const auto hz = static_cast<double>(k) * signal.sampleRate / size;
            if (const auto octave = std::lround(std::log2(hz / 125)); octave >= 0 && octave < 6)
                levels[static_cast<size_t>(octave)] += 2.0 * squaredMagnitude(bins[k]);
        }
    }

    for (auto& level : levels)
        level = powerToDb(level / (size * static_cast<double>(count * signal.numChannels())));
    return levels;
}

double clickDb(const Signal& signal, double hz, double fromSeconds)
{
    // Two samples of a steady tone predict the third exactly.
    const auto twiceCosine = 2 * std::cos(twoPi * hz / signal.sampleRate);
    double peak = 0, step = 0;
    for (const auto& x : signal.channels)
        for (auto n = toSamples(fromSeconds, signal.sampleRate); n < x.size(); ++n)
        {
            peak = std::max<double>(peak, std::abs(x[n]));
            step = std::max(step, std::abs(x[n] - twiceCosine * x[n - 1] + x[n - 2]));
        }
    return gainToDb(step / peak);
}

Steadiness steadinessOf(const Signal& signal, std::span<const double> notesHz, double fromSeconds)
{
    constexpr double hopSeconds = 0.03;
    const auto rate = signal.sampleRate;
    const auto hop = toSamples(hopSeconds, rate);
    Steadiness worst;
    for (const auto hz : notesHz)
    {
        auto seconds = 0.25;
        for (const auto otherHz : notesHz)
            seconds = otherHz == hz ? seconds : std::max(seconds, 4 / std::abs(otherHz - hz));

        std::vector<std::complex<double>> filter(toSamples(seconds, rate));
        for (size_t n = 0; n < filter.size(); ++n)
        {
            const auto time = static_cast<double>(n) / rate;
            filter[n] = std::polar(square(std::sin(pi * time / seconds)), -twoPi * hz * time);
        }

        std::vector<double> levels;
        std::vector<std::complex<double>> earlier(signal.numChannels());
        std::complex<double> turn;
        for (auto start = toSamples(fromSeconds, rate);
             start + filter.size() <= signal.numSamples(); start += hop)
        {
            double power = 0;
            for (size_t c = 0; c < signal.numChannels(); ++c)
            {
                std::complex<double> amplitude;
                for (size_t n = 0; n < filter.size(); ++n)
                    amplitude += filter[n] * static_cast<double>(signal.channels[c][start + n]);
                power += std::norm(amplitude);
                turn += amplitude * std::conj(earlier[c]);
                earlier[c] = amplitude;
            }
            levels.push_back(powerToDb(power));
        }

        const auto radiansPerHz = twoPi * static_cast<double>(hop) / rate;
        const auto offsetHz = std::arg(turn * std::polar(1.0, -radiansPerHz * hz)) / radiansPerHz;
        worst.flutterDb =
            std::max(worst.flutterDb, std::ranges::max(levels) - std::ranges::min(levels));
        worst.cents = std::max(worst.cents, std::abs(1200 * std::log2(1 + offsetHz / hz)));
    }
    return worst;
}

double decaySecondsOf(const Signal& signal, double fromSeconds)
{
    const auto start = toSamples(fromSeconds, signal.sampleRate);
    std::vector<double> remaining(signal.numSamples() - start + 1);
    for (auto n = remaining.size() - 1; n-- > 0;)
    {
        remaining[n] = remaining[n + 1];
        for (const auto& channel : signal.channels)
            remaining[n] += square<double>(channel[start + n]);
    }

    const auto samplesUntil = [&](double db)
    {
        const auto limit = remaining.front() * dbToPower(db);
        return std::ranges::count_if(remaining, [&](double energy) { return energy > limit; });
    };
    return 2 * static_cast<double>(samplesUntil(-35) - samplesUntil(-5)) / signal.sampleRate;
}
} // namespace tailfit::test
