#include "Api/SpaceOptions.h"
#include "Dsp/Fft.h"
#include "Dsp/Maths.h"
#include "Space/SpaceFixtures.h"
#include "Support/Catch.h"

namespace tailfit::test
{
namespace
{
/** The two filters of ITU-R BS.1770, from its coefficients for 48 kHz. */
double kWeighting(double hz)
{
    const auto z = std::polar(1.0, -twoPi * hz / 48000);
    const auto shelf = (1.53512485958697 - 2.69169618940638 * z + 1.19839281085285 * z * z) /
                       (1.0 - 1.69065929318241 * z + 0.73248077421585 * z * z);
    const auto highPass = square(1.0 - z) / (1.0 - 1.99004745483398 * z + 0.99007225036621 * z * z);
    return std::norm(shelf * highPass);
}

/** The loudness of pink noise through a stereo response, against that of the noise itself. */
double pinkGainLu(const Signal& response)
{
    const RealFft fft(fastFftSize(response.numSamples() + toSamples(0.5, response.sampleRate)));
    const auto binHz = response.sampleRate / static_cast<double>(fft.size());
    AlignedVector<Complex> bins(fft.numBins());
    double wet = 0, dry = 0;
    for (const auto& channel : response.channels)
    {
        AlignedVector<float> padded(channel.begin(), channel.end());
        padded.resize(fft.size());
        fft.forward(padded.data(), bins.data());
        for (size_t k = 1; k < bins.size(); ++k)
            if (const auto hz = binHz * static_cast<double>(k); hz >= 20 && hz <= 20000)
            {
                const auto weight = kWeighting(hz) / hz;
                wet += weight * squaredMagnitude(bins[k]);
                dry += weight;
            }
    }
    return powerToDb(wet / dry);
}

Room roomMadeOf(std::string_view materials, Vector3 size)
{
    RoomDesign design{size};
    parseMaterials(materials, design);
    return designRoom(design);
}

double playedLu(const Room& room, const Controls& controls = {}, double sampleRate = 48000)
{
    return pinkGainLu(makeResponse(room, controls, {Layout::stereo, sampleRate, true}).signal);
}
} // namespace

TEST_CASE("Every room is as loud as its input on pink noise", "[slow]")
{
    for (const auto& room : {roomWithT60(0.15), roomMadeOf("carpet", {3, 2, 2.2}),
                             roomMadeOf("audience,stone,wood-panel", {40, 25, 16}),
                             importedModel(madeUpMeasurement(Layout::mono, 0.3), Keep::early),
                             importedModel(madeUpMeasurement(Layout::fuma, 1), Keep::nothing)})
        CHECK(playedLu(room) == Approx(0).margin(0.2));

    for (const auto* assignment : {"decay=4", "size=0.3", "mics=blumlein", "seed=9"})
        CHECK(playedLu(roomWithT60(0.5), Controls().assign(assignment)) == Approx(0).margin(0.2));
}

TEST_CASE("Loudness is the same from 44.1 to 192 kHz", "[slow]")
{
    const auto room = GENERATE(roomWithT60(0.4),
                               importedModel(madeUpMeasurement(Layout::stereo, 0.5), Keep::early));
    const auto controls = GENERATE(Controls(), controlsWith({"tilt=2", "low_cut=200"}),
                                   controlsWith({"high_cut=9000", "tilt=3", "gate=200"}));
    std::vector<double> loudness;
    for (const auto rate : {44100, 48000, 88200, 96000, 192000})
        loudness.push_back(playedLu(room, controls, rate));
    CHECK(std::ranges::max(loudness) - std::ranges::min(loudness) < 0.1);
}

TEST_CASE("Compare plays the measurement, in time with the model and as loud", "[slow]")
{
    const auto layout = GENERATE(Layout::mono, Layout::stereo, Layout::trueStereo, Layout::fuma);
    const auto rate = GENERATE(48000.0, 44100.0);
    auto measurement = madeUpMeasurement(layout, 0.4);
    ResponseRequest request{
        .room = std::make_shared<const Room>(importedModel(measurement, Keep::early)),
        .original = std::make_shared<Response>(measurement.response),
        .controls = {},
        .target = {Layout::stereo, rate, true}};

    ResponseMaker maker;
    const auto model = maker.make(request).signal;
    request.controls.assign("compare=on");
    const auto original = maker.make(request).signal;

    CAPTURE(layoutName(layout), rate);
    REQUIRE(original.numChannels() == 2);
    CHECK(pinkGainLu(original) == Approx(pinkGainLu(model)).margin(0.2));
    CHECK(correlationOf(partOf(original, 0, 0, 0.07), partOf(model, 0, 0, 0.07)) >
          (layout == Layout::mono ? 0.6 : 0.9));
    CHECK(std::abs(correlationOf(partOf(original, 0, 0.12), partOf(model, 0, 0.12))) < 0.1);

    request.original.reset();
    CHECK((maker.make(request).signal.channels == model.channels));
}
} // namespace tailfit::test
