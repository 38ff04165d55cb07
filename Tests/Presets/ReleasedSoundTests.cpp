// Holds presets and plugin states of format versions 2 and 3 to the sound of the release that wrote
// them. All were made from synthesised audio. Neither the files nor their fingerprints ever change.

#include "Dsp/Random.h"
#include "Files/WholeFile.h"
#include "Session/Session.h"
#include "Support/Catch.h"

#include <map>

namespace tailfit::test
{
namespace
{
/** Identifies a sound without its last bits, which differ between processors. */
struct Fingerprint
{
    double tailSeconds, energyDb;

    /** The sound's inner products with seeded noises of variance 1, after it is scaled to an
        energy of 1. An error of relative amplitude e moves each by about e. */
    std::array<double, 3> projections;
};

/** This is an error of -74 dB. Systems differ by about -125 dB, and another draw by 0 dB. */
constexpr double projectionTolerance = 2e-4;

struct ReleasedFixture
{
    std::string name;

    /** The edits bring out the model behind kept samples, and the direct sound. */
    Fingerprint asSaved, edited;

    /** Text that does not change the sound, and that must survive opening and saving. */
    std::vector<std::string> keptText = {};
    int version = 2;

    std::string path() const
    {
        const auto stem = name + "-version-" + std::to_string(version);
        return name.starts_with("state-") ? "Tests/Session/Fixtures/" + stem + ".json"
                                          : "Tests/Files/Fixtures/" + stem + ".tailfit";
    }
};

std::vector<ReleasedFixture> releasedFixtures()
{
    return {
        {"b-format",
         {0.5575, 0.7507, {0.33825, 0.56070, 0.07536}},
         {0.7805, 2.5300, {1.25644, -0.50618, -0.42357}}},
        {"balanced",
         {1.0094, 0.8420, {0.12993, 0.57949, -0.27599}},
         {1.5036, 0.6775, {0.67609, -1.11873, -1.82953}}},
        {"blind-match",
         {0.6036, 1.2868, {0.36918, 0.14275, 0.12983}},
         {0.9651, -0.0999, {0.33540, -0.12492, -0.05449}},
         {"t30_range", "recording_db"}},
        {"controls-and-partner",
         {0.5665, -0.0348, {-0.00168, -0.01870, 0.38334}},
         {0.7907, 0.0118, {-0.08994, -0.41275, 0.02488}},
         {"Partner"}},
        {"design",
         {0.3160, 1.1629, {-0.06725, 0.87905, 0.72466}},
         {0.5050, 2.0886, {-0.09461, -0.17396, 0.83230}},
         {"humidity", "arrivals"}},
        {"dry-take-match",
         {0.7621, -1.7899, {0.56901, -0.05424, 0.42928}},
         {1.1079, -4.7190, {-0.17812, -0.58527, 0.77349}}},
        {"early-samples",
         {0.5741, 0.8255, {0.24622, 0.45803, 0.44415}},
         {0.8070, 1.1868, {1.62949, 0.06069, 0.51126}}},
        {"exact",
         {0.5078, 0.9032, {0.12536, 0.25632, 0.21518}},
         {0.7010, 0.7545, {-0.28492, -1.16757, -0.28568}}},
        {"kept-echoes",
         {0.8227, 0.7117, {0.28813, 0.59618, -0.08706}},
         {0.8227, -0.3222, {0.88138, -0.98560, -0.74700}}},
        {"kept-effect",
         {0.2619, 0.8084, {0.35036, 1.61791, -0.20081}},
         {0.2619, 0.1271, {0.54090, 1.65594, -0.99681}}},
        {"kept-filter",
         {0.0505, 0.8041, {0.28476, 1.80364, 0.01910}},
         {0.0505, 0.0625, {0.38716, 2.11194, -0.47647}}},
        {"kept-room",
         {0.8030, 0.8644, {0.54790, 0.59701, 0.76513}},
         {0.9255, 1.4045, {1.58498, -0.68120, 0.41152}}},
        {"modelled-filter",
         {0.1810, 0.5614, {0.18812, 1.61704, -0.16314}},
         {0.1810, -0.7955, {0.30539, 1.74164, -0.65169}}},
        {"modelled",
         {0.5741, 0.8291, {-0.02994, 0.36024, 0.10478}},
         {0.8070, 1.2644, {0.87958, -0.96951, -1.46104}},
         {"Rooms", "CC0 1.0", "small"}},
        {"pre-delay",
         {0.6218, 0.8456, {0.23134, 0.56694, 0.21197}},
         {0.8599, 0.2104, {0.77109, -0.93687, 0.00190}}},
        {"true-stereo",
         {0.4889, 0.7822, {0.33603, 0.22447, 0.02945}},
         {0.6708, 1.1416, {1.36056, -1.16056, -1.31452}}},
        {"warnings",
         {1.4631, 0.8205, {0.12445, 0.38322, 0.72331}},
         {2.2294, 0.1628, {0.46905, 0.12644, 1.25146}},
         {"Hum was removed", "only 17 dB", "like a gated reverb"}},
        {"state-blind-match",
         {0.6036, 1.2868, {0.36918, 0.14275, 0.12983}},
         {0.9651, -0.0999, {0.33540, -0.12492, -0.05449}},
         {"t30_range", "preset_controls"}},
        {"state-effect",
         {0.2619, -2.9819, {1.61704, 1.44689, -0.48026}},
         {0.2619, -3.0956, {1.67276, 1.16795, -0.59968}},
         {"/gate.wav", "14136509198173928293", R"(\"width\": 900)"}},
        {"state-factory-setting",
         {0.9201, 1.4311, {-0.06518, 0.99682, 0.74696}},
         {1.8292, 1.8630, {-0.16576, 0.05726, 0.64584}},
         {"Percussion Plate", "preset_controls"}},
        {"state-kept-recording",
         {0.7492, 0.5249, {-0.47114, 1.21217, 0.62490}},
         {0.9394, 1.4050, {-0.50305, 0.77069, 0.19042}},
         {"Räume/noisy.wav", R"(\"keep\": 3)"}},
        {"state-morph",
         {0.4237, 0.7851, {1.81718, -0.36796, 0.31490}},
         {0.5589, 1.6398, {2.03035, -0.09161, -0.06648}},
         {"/small.wav", "/plain.wav", R"(\"exactFit\": 1)"}},
        {"design",
         {0.5137, 1.6566, {0.01540, 0.15686, -0.89621}},
         {0.8177, 2.4254, {-0.08618, -1.32601, -0.89296}},
         {"salt"},
         3},
        {"location",
         {0.5243, -1.0738, {0.29436, -0.01942, 1.00614}},
         {0.8389, -3.3825, {0.52844, -0.84635, 0.20074}},
         {"sound_db", "tone_db", "hum"},
         3},
    };
}

Fingerprint fingerprintOf(const Signal& sound, double tailSeconds)
{
    Random random(1);
    double energy = 0;
    std::array<double, 3> projections{};
    for (const auto& channel : sound.channels)
        for (const double sample : channel)
        {
            energy += square(sample);
            for (auto& projection : projections)
                projection += sample * random.gaussian();
        }

    for (auto& projection : projections)
        projection /= std::sqrt(energy);
    return {tailSeconds, powerToDb(energy), projections};
}

struct Reopened
{
    Fingerprint fingerprint;
    std::string savedState;
};

/** Opens a state as a host does, and plays a click on each side. A preset is a state too. */
Reopened reopenAndPlay(const std::string& state, bool withEdits)
{
    constexpr double sampleRate = 16000, seconds = 2;
    Session session;
    session.restoreState(state);
    CHECK(session.status().message.text.empty());
    if (state.find("\"controls\"") == std::string::npos)
        session.setControl(Control::trueStereo, 0); // A bare room played with this default.
    auto savedState = *session.saveState();
    if (withEdits)
    {
        session.setControl(Control::mix, 1);
        session.setControl(Control::decay, 1.6f);
        session.setControl(Control::direct, -6);
    }
    session.player().prepare({sampleRate});

    auto sound = Signal::silence(sampleRate, 2, toSamples(seconds, sampleRate));
    sound.channels[0][0] = 1;
    sound.channels[1][100] = -0.5f;
    const std::array channels{sound.channels[0].data(), sound.channels[1].data()};
    session.player().process(channels.data(), channels.data(), sound.numSamples(),
                             {.isOffline = true});
    return {fingerprintOf(sound, session.player().decaySeconds()), std::move(savedState)};
}

/** With edits, these met a fault that the changelog names. They keep their released level and
    length, and this is their sound since. */
std::optional<Fingerprint> correctedSound(const std::string& name)
{
    static const std::map<std::string, Fingerprint> cases{
        // Decay forced early samples to a model that was not theirs.
        {"dry-take-match", {1.1079, -4.3101, {-0.12786, -0.29500, 0.33244}}},
        {"early-samples", {0.8070, 1.1886, {1.55147, 0.00685, 0.45583}}},
        {"pre-delay", {0.8599, 0.2780, {1.16752, -0.76650, -0.06792}}},
        {"true-stereo", {0.6708, 1.1338, {1.21172, -1.05447, -1.31479}}},
        {"warnings", {2.2294, 0.2256, {0.46126, -0.15125, 1.54215}}},
        // Decay missed its T30.
        {"b-format", {0.7805, 2.5299, {1.26353, -0.53395, -0.52571}}},
        {"controls-and-partner", {0.7907, 0.0118, {-0.08994, -0.41275, 0.02488}}},
        {"kept-room", {0.9260, 1.4032, {1.57554, -0.67872, 0.40917}}},
        {"modelled", {0.8070, 1.2642, {0.87053, -0.95740, -1.43822}}},
        {"state-kept-recording", {0.9396, 1.4037, {-0.49931, 0.77226, 0.19733}}},
        {"state-morph", {0.5589, 1.6439, {2.02296, -0.10587, -0.05451}}},
        // Balancing made the bass pulse.
        {"state-factory-setting", {1.8292, 1.8444, {-0.17849, 0.03481, 0.68273}}},
    };
    const auto found = cases.find(name);
    return found == cases.end() ? std::nullopt : std::optional(found->second);
}

void checkSameSound(const Fingerprint& played, const Fingerprint& released)
{
    CAPTURE(played.tailSeconds, played.energyDb, played.projections);
    CHECK(std::abs(played.tailSeconds - released.tailSeconds) < 0.001);
    CHECK(std::abs(played.energyDb - released.energyDb) < 0.002);
    for (size_t i = 0; i < released.projections.size(); ++i)
        CHECK(std::abs(played.projections[i] - released.projections[i]) < projectionTolerance);
}
} // namespace

TEST_CASE("Each version opens whole and plays as released, also after it is saved again")
{
    for (const auto& fixture : releasedFixtures())
    {
        CAPTURE(fixture.name, fixture.version);
        const auto opened = reopenAndPlay(readFile(fixture.path(), 1 << 20), false);
        checkSameSound(opened.fingerprint, fixture.asSaved);

        const auto reopened = reopenAndPlay(opened.savedState, true);
        checkSameSound(reopened.fingerprint, correctedSound(fixture.name).value_or(fixture.edited));
        CHECK(std::abs(reopened.fingerprint.tailSeconds - fixture.edited.tailSeconds) < 0.001);
        CHECK(std::abs(reopened.fingerprint.energyDb - fixture.edited.energyDb) < 1);
        for (const auto& text : fixture.keptText)
        {
            CAPTURE(text);
            CHECK(reopened.savedState.find(text) != std::string::npos);
        }
    }
}
} // namespace tailfit::test
