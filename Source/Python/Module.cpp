// tailfit._core is tailfit.h with positional arguments. The package's Python files give it its
// keywords, checks and documentation, and _core.pyi its types.

#include "Python/ReleasedCall.h"

#include <pybind11/numpy.h>
#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>

namespace tailfit::python
{
namespace py = pybind11;

namespace
{
using Samples = py::array_t<float, py::array::c_style>;
using Text = const std::string&;
using Path = const std::filesystem::path&;
using Number = std::optional<double>;
using Range = api::TrainingOptions::Range;

PyObject* errorType = nullptr;

void translateError(std::exception_ptr failure) // NOLINT(performance-unnecessary-value-param)
{
    try
    {
        std::rethrow_exception(std::move(failure));
    }
    catch (const py::builtin_exception&)
    {
        throw;
    }
    catch (const std::runtime_error& error)
    {
        PyErr_SetObject(errorType, textOf(error.what()).ptr());
    }
}

template <typename Work>
auto released(py::list& messages, const Work& work)
{
    std::optional<std::invoke_result_t<Work, api::Observer>> result;
    callReleased(messages, [&](const api::Observer& observer) { result.emplace(work(observer)); });
    return std::move(*result);
}

template <typename Work>
auto released(const Work& work)
{
    py::list unused;
    return released(unused, [&](const api::Observer&) { return work(); });
}

api::Audio audioOf(const Samples& samples, double rate, Text layout)
{
    api::Audio audio{rate, {}, layout};
    const auto length = samples.shape(1);
    for (py::ssize_t c = 0; c < samples.shape(0); ++c)
        audio.channels.emplace_back(samples.data() + c * length, samples.data() + (c + 1) * length);
    return audio;
}

Samples samplesOf(const api::Audio& audio)
{
    Samples samples({audio.channels.size(), audio.channels.front().size()});
    auto* next = samples.mutable_data();
    for (const auto& channel : audio.channels)
        next = std::copy(channel.begin(), channel.end(), next);
    return samples;
}

/** A player's thread is not in the child of a fork, so the child must not wait for it to end. */
struct PlayerDeleter
{
    void operator()(api::Player* player) const
    {
        if (numForks() == forksAtBirth)
            delete player;
    }

    unsigned forksAtBirth = numForks();
};

void bindRooms(py::module_& module)
{
    py::class_<api::Sound>(module, "Sound")
        .def(py::init<Path>())
        .def(py::init([](const Samples& samples, double rate)
                      { return api::Sound(audioOf(samples, rate, "")); }));

    py::class_<api::Room>(module, "Room")
        .def(
            py::init([](Text text) { return released([&] { return api::Room::fromText(text); }); }))
        .def("text", [](const api::Room& room) { return released([&] { return room.text(); }); })
        .def("summary",
             [](const api::Room& room) { return released([&] { return room.summary(); }); })
        .def("name", [](const api::Room& room) { return textOf(room.name()); })
        .def("named", &api::Room::named)
        .def("save",
             [](const api::Room& room, Path file)
             {
                 py::list unused;
                 callReleased(unused, [&](const api::Observer&) { room.save(file); });
             });

    module.def("presets", &api::presets);
    module.def("load",
               [](Text name, py::list& messages) {
                   return released(messages,
                                   [&](const auto& observer) { return api::load(name, observer); });
               });
    module.def("fit",
               [](const api::Sound& sound, Text keep, Text method, Text layout, bool raw,
                  Path second, bool joinsPartners, size_t measurement, Number azimuth,
                  py::list& messages)
               {
                   const api::FitOptions options{keep,   method,        layout,      raw,
                                                 second, joinsPartners, measurement, azimuth};
                   return released(messages, [&](const auto& observer)
                                   { return api::fit(sound, options, observer); });
               });
    module.def("match",
               [](const api::Sound& sound, const std::optional<api::Sound>& dry,
                  const std::optional<api::Sound>& tone, Text channel, Text dryChannel,
                  Text toneChannel, Text start, Text end, py::list& messages)
               {
                   const api::MatchOptions options{dry,         tone,  channel, dryChannel,
                                                   toneChannel, start, end};
                   return released(messages, [&](const auto& observer)
                                   { return api::match(sound, options, observer); });
               });
    module.def(
        "design",
        [](const api::Position& size, Number t60, Text materials,
           const std::optional<api::Position>& source, const std::optional<api::Position>& listener,
           Number temperature, Number humidity, Number pattern, Number turn, Number diffusion,
           Number obstruction, bool air, bool chamber, Text plate)
        {
            const api::DesignOptions options{size,        t60,      materials, source, listener,
                                             temperature, humidity, pattern,   turn,   diffusion,
                                             obstruction, air,      chamber,   plate};
            return released([&] { return api::design(options); });
        });
    module.def("analyse",
               [](const api::Sound& sound, Text layout, Path second, bool thirds, bool roots,
                  bool findsTake, size_t measurement, Number azimuth, py::list& messages)
               {
                   const api::AnalyseOptions options{layout,    second,      thirds, roots,
                                                     findsTake, measurement, azimuth};
                   return released(messages, [&](const auto& observer)
                                   { return api::analyse(sound, options, observer).json(); });
               });
}

void bindPlaying(py::module_& module)
{
    py::class_<api::Head>(module, "Head")
        .def(py::init([](Path file) { return released([&] { return api::Head(file); }); }));

    py::class_<api::Settings>(module, "Settings")
        .def(py::init(
            [](const std::vector<std::array<std::string, 2>>& controls, Text layout,
               const std::vector<api::Position>& mics, const std::optional<api::Room>& morph,
               bool auralises, bool ignoresControls, const std::optional<api::Head>& head)
            {
                api::Settings settings{{}, layout, mics, morph, auralises, ignoresControls, head};
                for (const auto& [id, value] : controls)
                    settings.controls.emplace_back(id, value);
                return settings;
            }));

    module.def("draw",
               [](const api::Room& room, const api::Settings& settings, double rate, bool levelled,
                  bool conditioned, py::list& messages)
               {
                   const api::DrawOptions options{rate, levelled, conditioned};
                   return samplesOf(
                       released(messages, [&](const auto& observer)
                                { return api::draw(room, settings, options, observer); }));
               });
    module.def("render",
               [](const api::Room& room, const Samples& samples, double rate, Text layout,
                  const api::Settings& settings, double tempo, Text name, py::list& messages)
               {
                   const auto dry = audioOf(samples, rate, layout);
                   const api::PlayOptions options{.beatsPerMinute = tempo, .name = name};
                   return samplesOf(
                       released(messages, [&](const auto& observer)
                                { return api::render(room, dry, settings, options, observer); }));
               });

    py::class_<api::Player, std::unique_ptr<api::Player, PlayerDeleter>>(module, "Player")
        .def(py::init(
            [](const api::Room& room, const api::Settings& settings, double rate, Text layout,
               double tempo, Text name, py::list& messages)
            {
                const api::PlayOptions options{rate, layout, tempo, name};
                return released(messages, [&](const auto& observer)
                                { return api::Player(room, settings, options, observer); });
            }))
        .def("num_inputs", &api::Player::numInputs)
        .def("reset", &api::Player::reset)
        .def("set",
             [](api::Player& player, Text id, Text value) {
                 player.set({id, value});
             })
        .def("render",
             [](api::Player& player, const Samples& samples, double rate)
             {
                 const auto dry = audioOf(samples, rate, "");
                 py::list unused;
                 return samplesOf(released(unused, [&](const auto& observer)
                                           { return player.render(dry, observer); }));
             })
        .def("next_tail", [](api::Player& player, size_t count)
             { return samplesOf(released([&] { return player.nextTail(count); })); });
}

void bindTraining(py::module_& module)
{
    py::class_<api::TrainingRooms>(module, "TrainingRooms")
        .def(py::init(
            [](const std::vector<api::Room>& rooms, double rate, const std::optional<Range>& t60,
               const std::optional<Range>& ratio, const Range& azimuth, const Range& elevation,
               const std::vector<api::Position>& mics, Text array, double early)
            {
                const api::TrainingOptions options{rate,      t60,  ratio, azimuth,
                                                   elevation, mics, array, early};
                py::list unused;
                return released(unused, [&](const auto& observer)
                                { return api::TrainingRooms(rooms, options, observer); });
            }))
        .def("example",
             [](const api::TrainingRooms& rooms, uint64_t seed, const Samples& samples)
             {
                 const std::vector dry(samples.data(), samples.data() + samples.size());
                 py::list unused;
                 const auto made = released(unused, [&](const auto& observer)
                                            { return rooms(seed, dry, observer); });
                 return py::make_tuple(samplesOf(made.response), samplesOf(made.targetResponse),
                                       samplesOf(made.audio), samplesOf(made.target), made.room,
                                       made.azimuthDegrees, made.elevationDegrees);
             });
}

void bindModule(py::module_& module)
{
    errorType = PyErr_NewExceptionWithDoc(
        "tailfit.Error", "A failure that you can act on. Its message is the command's.",
        PyExc_ValueError, nullptr);
    module.add_object("Error", errorType);
    py::register_local_exception_translator(translateError);
    guardForksAndExit();

    module.def("version", &api::version);
    bindRooms(module);
    bindPlaying(module);
    bindTraining(module);
}
} // namespace
} // namespace tailfit::python

PYBIND11_MODULE(_core, module)
{
    tailfit::python::bindModule(module);
}
