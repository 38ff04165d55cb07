#include "Head/Sofa.h"

#include "Dsp/Error.h"
#include "Dsp/Maths.h"
#include "Dsp/Statistics.h"
#include "Head/Hdf5Check.h"
#include "Space/Directions.h"

#include <mysofa.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>

namespace tailfit
{
namespace
{
constexpr double lowestSofaRate = 4000, highestSofaRate = 384000;
constexpr double longestSofaDelaySeconds = 1;

/** Responses no longer than this are a head's. Longer ones are a room's if more than this share of
    their energy comes this long after the peak. A booth at 50 cm has -20 dB there. */
constexpr double longestPlainHeadSeconds = 0.05, lateAfterPeakSeconds = 0.015;
constexpr double leastLateShareOfRoomDb = -32;

/** For a file whose structure is sound. libmysofa does not say what it could not read. */
constexpr auto unreadableSofa = "its samples are damaged, or stored in a way that libmysofa cannot "
                                "read: save it again uncompressed, in double precision";

std::string_view attributeOf(const MYSOFA_ATTRIBUTE* list, std::string_view name)
{
    for (; list != nullptr; list = list->next)
        if (list->name != nullptr && list->value != nullptr && list->name == name)
            return list->value;
    return {};
}

/** The indices of a measurement, a receiver, an emitter, a sample and a coordinate. */
struct SofaIndex
{
    size_t m = 0, r = 0, e = 0, n = 0, c = 0;
};

/** A variable, whose dimensions the conventions allow in several orders. */
class SofaVariable
{
public:
    SofaVariable(const MYSOFA_HRTF& file, const MYSOFA_ARRAY& arrayToRead) : array(arrayToRead)
    {
        const auto dimensions = attributeOf(array.attributes, "DIMENSION_LIST");
        size_t stride = 1;
        for (auto letter = dimensions.rbegin(); letter != dimensions.rend(); ++letter)
        {
            const auto take = [&](char name, size_t& own, size_t size)
            {
                if (*letter != name || stride > array.elements)
                    return;
                own = stride;
                stride *= size;
            };
            take('M', strides.m, file.M);
            take('R', strides.r, file.R);
            take('E', strides.e, file.E);
            take('N', strides.n, file.N);
            take('C', strides.c, 3);
        }
        isWhole = array.values != nullptr && stride > 0 && stride == array.elements;
    }

    bool isPresent() const { return isWhole; }
    const SofaIndex& steps() const { return strides; }

    float at(const SofaIndex& i) const
    {
        const auto value = array.values[i.m * strides.m + i.r * strides.r + i.e * strides.e +
                                        i.n * strides.n + i.c * strides.c];
        if (!std::isfinite(value))
            throw Error("it holds a number that is not finite, or was compressed without the "
                        "shuffle filter, which libmysofa needs");
        return value;
    }

    Vector3 positionAt(SofaIndex i, const Vector3& ifAbsent = {}) const
    {
        if (!isWhole || strides.c == 0)
            return ifAbsent;
        std::array<double, 3> v{};
        for (i.c = 0; i.c < 3; ++i.c)
            v[i.c] = at(i);
        return attributeOf(array.attributes, "Type").starts_with("spherical")
                   ? directionAt(v[0], v[1]) * (v[2] > 0 ? v[2] : 1)
                   : Vector3{v[0], v[1], v[2]};
    }

private:
    const MYSOFA_ARRAY& array;
    SofaIndex strides;
    bool isWhole = false;
};

Vector3 seenAlong(const Vector3& view, const Vector3& position)
{
    const auto azimuth = std::atan2(view.y, view.x);
    const auto elevation = std::atan2(view.z, std::hypot(view.x, view.y));
    return tilted(turned(position, -azimuth * 180 / pi), -elevation * 180 / pi);
}

void checkSofaStructure(std::string_view bytes)
{
    if (!hasSofaSignature(bytes))
        throw Error(bytes.empty() ? "it is empty" : "it is not a SOFA file");
    switch (checkHdf5(bytes))
    {
    case Hdf5State::cutShort:
        throw Error("it is cut short, and may not have been copied or downloaded whole");
    case Hdf5State::damaged:
        throw Error("it is damaged, or is HDF5 of another kind than SOFA");
    case Hdf5State::tooLarge:
        throw Error("it holds more than " + std::to_string(mostHdf5Numbers / 1'000'000) +
                    " million samples: save it with fewer measurements");
    case Hdf5State::whole:
        break;
    }
}

Sofa sofaFrom(const MYSOFA_HRTF& file)
{
    if (const auto type = attributeOf(file.attributes, "DataType");
        type.starts_with("TF") || type == "SOS")
        throw Error("it holds spectra or filter sections, and no impulse responses");

    const SofaVariable responses(file, file.DataIR), delays(file, file.DataDelay),
        rates(file, file.DataSamplingRate), listener(file, file.ListenerPosition),
        view(file, file.ListenerView), receivers(file, file.ReceiverPosition),
        sources(file, file.SourcePosition), emitters(file, file.EmitterPosition);
    const auto& steps = responses.steps();
    if (!responses.isPresent() || steps.m == 0 || steps.r == 0 || steps.n == 0 ||
        !rates.isPresent())
        throw Error(unreadableSofa);

    // libmysofa leaves out a variable that it cannot read, and the sources would all seem ahead.
    if (!sources.isPresent() && file.M > 1)
        throw Error("its SourcePosition is missing, or is not in double precision");

    Sofa sofa{rates.at({}), file.N, {}, {}, {}, {}};
    if (sofa.sampleRate < lowestSofaRate || sofa.sampleRate > highestSofaRate)
        throw Error("its sample rate is not from 4 to 384 kHz");
    for (size_t r = 0; r < file.R; ++r)
        sofa.receivers.push_back(receivers.positionAt({.r = r}));

    sofa.samples.reserve(file.DataIR.elements);
    const size_t numEmitters = steps.e > 0 ? file.E : 1;
    for (size_t k = 0; k < file.M * numEmitters; ++k)
    {
        SofaIndex i{.m = k / numEmitters, .e = k % numEmitters};
        const auto fromListener =
            sources.positionAt(i) - (listener.positionAt(i) - emitters.positionAt(i));
        sofa.sources.push_back(seenAlong(view.positionAt(i, {1, 0, 0}), fromListener));
        for (i.r = 0; i.r < file.R; ++i.r)
        {
            sofa.delays.push_back(delays.isPresent() ? delays.at(i) : 0);
            if (std::abs(sofa.delays.back()) > longestSofaDelaySeconds * sofa.sampleRate)
                throw Error("it is damaged: it delays a response by more than a second");
            for (i.n = 0; i.n < file.N; ++i.n)
                sofa.samples.push_back(responses.at(i));
            i.n = 0;
        }
    }

    sofa.credit = attributeOf(file.attributes, "Organization");
    if (const auto terms = attributeOf(file.attributes, "License");
        !terms.starts_with("No license provided"))
        sofa.licence = terms;
    return sofa;
}
} // namespace

bool hasSofaSignature(std::string_view start)
{
    return start.starts_with("\x89HDF\r\n\x1a\n");
}

Sofa parseSofa(std::string_view bytes)
{
    checkSofaStructure(bytes);

    int code = MYSOFA_OK;
    const std::unique_ptr<MYSOFA_HRTF, decltype(&mysofa_free)> file(
        mysofa_load_data(bytes.data(), bytes.size(), &code), mysofa_free);
    if (!file || code != MYSOFA_OK)
        throw Error(code == MYSOFA_NO_MEMORY ? "there is not enough memory for its samples"
                                             : unreadableSofa);
    return sofaFrom(*file);
}

bool holdsRoom(const Sofa& sofa)
{
    if (sofa.numSamples <= toSamples(longestPlainHeadSeconds, sofa.sampleRate))
        return false;

    double late = 0;
    for (size_t start = 0; start < sofa.samples.size(); start += sofa.numSamples)
    {
        const auto response = std::span(sofa.samples).subspan(start, sofa.numSamples);
        const auto peak = static_cast<size_t>(
            std::ranges::max_element(response, {}, [](float x) { return std::abs(x); }) -
            response.begin());
        late += sumOfSquares(response.subspan(
            std::min(peak + toSamples(lateAfterPeakSeconds, sofa.sampleRate), response.size())));
    }
    return late > dbToPower(leastLateShareOfRoomDb) * sumOfSquares(sofa.samples);
}

size_t measurementTowards(const Sofa& sofa, const Vector3& direction)
{
    const auto nearness = [&](const Vector3& source)
    { return dot(directionOf(source), direction); };
    return static_cast<size_t>(std::ranges::max_element(sofa.sources, {}, nearness) -
                               sofa.sources.begin());
}

Signal signalOf(const Sofa& sofa, size_t measurement)
{
    const auto delays =
        std::span(sofa.delays).subspan(measurement * sofa.receivers.size(), sofa.receivers.size());
    const auto [least, most] = std::ranges::minmax(delays);
    auto signal = Signal::silence(sofa.sampleRate, delays.size(),
                                  sofa.numSamples + toSamples(most - least, 1));
    for (size_t r = 0; r < delays.size(); ++r)
        std::ranges::copy(sofa.responseAt(measurement, r),
                          signal.channels[r].begin() +
                              static_cast<ptrdiff_t>(toSamples(delays[r] - least, 1)));
    return signal;
}
} // namespace tailfit
