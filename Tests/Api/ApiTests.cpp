// The command's tests and the Python suite run most of the interface. These are of what only C++
// has.

#include "Api/tailfit.h"
#include "Dsp/Random.h"
#include "Support/Catch.h"
#include "Support/RealTimeWatch.h"

#include <cmath>
#include <numeric>

namespace
{
namespace tf = tailfit::api;

const tf::Room& smallRoom()
{
    static const auto room = tf::design({{6, 5, 3}, 0.3});
    return room;
}

double energyOf(const std::vector<float>& samples)
{
    return std::inner_product(samples.begin(), samples.end(), samples.begin(), 0.0);
}

/** Plays a click from a mono input, in blocks, and returns the left output. */
void playClick(tf::Player& player, std::vector<float>& left)
{
    constexpr size_t blockSamples = 100;
    std::array<float, blockSamples> input{1}, right{};
    for (size_t start = 0; start + blockSamples <= left.size(); start += blockSamples)
    {
        const std::array inputs{input.data()};
        const std::array outputs{left.data() + start, right.data()};
        player.process(inputs.data(), outputs.data(), blockSamples);
        input[0] = 0;
    }
}
} // namespace

TEST_CASE("The library's player sounds in real time as it does offline")
{
    const tf::Settings settings{{{"mix", 1}, {"seed", 3}}};
    tf::Player player(smallRoom(), settings, {16000, "mono"});
    REQUIRE(player.numInputs() == 1);
    REQUIRE(player.numOutputs() == 2);
    std::vector<float> left(4000);
    playClick(player, left);

    auto difference = tf::render(smallRoom(), {16000, {{1}}}, settings).channels.front();
    difference.resize(left.size());
    for (size_t n = 0; n < left.size(); ++n)
        difference[n] -= left[n];
    CHECK(energyOf(left) > 0.1);
    CHECK(energyOf(difference) < 1e-8);
}

TEST_CASE("The library's player never allocates, frees or locks", "[realtime]")
{
    using namespace tailfit::test;
    if (RealTimeWatch::skipIfUnavailable())
        return;

    tf::Player player(smallRoom(), {}, {16000, "mono"});
    std::vector<float> left(8000);
    RealTimeFaults faults;
    auto knowsAll = true, knowsOther = true;
    double tailSeconds = 0;
    {
        const RealTimeWatch watch(faults);
        for (int round = 1; round <= 40; ++round)
        {
            knowsAll &= player.set("decay", 1 + 0.02f * static_cast<float>(round));
            knowsAll &= player.set("mix", static_cast<float>(round % 2) / 2 + 0.5f);
            playClick(player, left);
            tailSeconds = player.tailSeconds();
            player.reset();
        }
        knowsOther = player.set("a control whose id is too long for a small string", 1);
    }
    CHECK(faults.allocations + faults.frees + faults.locks == 0);
    CHECK(knowsAll);
    CHECK_FALSE(knowsOther);
    CHECK(tailSeconds > 0.3);
    CHECK(energyOf(left) > 0.01);
}

TEST_CASE("A player that cannot draw what was set says so, and then plays on")
{
    tf::Player player(smallRoom(), {.mics = {{0, 0, 0}, {0, 0, 1.4}}}, {8000, "mono"});
    const tf::Audio dry{8000, {std::vector(1000, 0.1f)}};
    if (GENERATE(false, true))
        player.render(dry);

    player.set({"size", 0.5});
    CHECK_THROWS_WITH(player.render(dry), ContainsSubstring("microphone 2 is"));
    CHECK(energyOf(player.render(dry).channels.front()) > 0);
}

TEST_CASE("A design draws the same after it is saved")
{
    tailfit::Random random(1);
    for (int trial = 0; trial < 24; ++trial)
    {
        tf::DesignOptions options{
            {random.uniform(2, 12), random.uniform(2, 9), random.uniform(2, 5)}};
        options.sourcePattern = random.uniform();
        options.diffusion = random.uniform(0.3, 1);
        options.obstruction = random.uniform(0, 0.9);
        if (trial % 2 == 0)
            options.t60Seconds = random.uniform(0.2, 0.5);
        else
            options.materials = "carpet,wood,curtains";

        const auto room = tf::design(options);
        const auto saved = tf::Room::fromText(room.text());
        const tf::Settings settings{{{"mics", trial % 4 < 2 ? "ortf" : "line:2,0.1"}}};
        const auto isSame =
            tf::draw(saved, settings, {8000}).channels == tf::draw(room, settings, {8000}).channels;
        CHECK(isSame);
    }
}

TEST_CASE("An analysis gives its values by id")
{
    const auto response = tf::draw(smallRoom(), {{{"decay", 2}}}, {16000});
    const auto analysis = tf::analyse(tf::Sound(response), {.thirds = false, .roots = false});
    CHECK(*analysis.value("t30") == Approx(0.6).epsilon(0.05));
    CHECK(*analysis.value("t30", 1000) == Approx(0.6).epsilon(0.05));
    CHECK_THROWS_WITH(analysis.value("t31"), ContainsSubstring("no value 't31'"));
    CHECK_THROWS_WITH(analysis.value("t30", 16000), ContainsSubstring("no octave at 16000 Hz"));
    CHECK_THROWS_WITH(analysis.value("t30", 0, 1), ContainsSubstring("no channel 1"));
}

TEST_CASE("An observer hears of progress and of notes, and can cancel")
{
    const tf::Sound response(tf::draw(smallRoom(), {}, {16000}));
    const auto untilHalfway = [](double fraction, std::string_view) { return fraction < 0.5; };
    CHECK_THROWS_WITH(tf::fit(response, {}, {untilHalfway}), "cancelled");

    std::string notes;
    tf::draw(smallRoom(), {{{"mix", "50%"}}}, {8000},
             {.onNote = [&](const std::string& note) { notes += note; }});
    CHECK_THAT(notes, ContainsSubstring("mix acts while audio plays"));
}

TEST_CASE("An observer can cancel a player's draw, and a long piece of audio")
{
    auto numReports = 0;
    const tf::Observer untilThird{[&](double, std::string_view) { return ++numReports < 3; }};
    const auto& room = smallRoom();
    CHECK_THROWS_WITH(tf::Player(room, {}, {8000}, untilThird), "cancelled");
    CHECK(numReports == 3);

    tf::Player player(room, {}, {8000, "mono"}, {[](double, std::string_view) { return true; }});
    const tf::Audio dry{8000, {std::vector(200000, 0.1f)}};
    numReports = 0;
    CHECK_THROWS_WITH(player.render(dry, untilThird), "cancelled");
    CHECK(player.render(dry).channels.at(1).size() == 200000);
}

TEST_CASE("Audio that is no audio is refused by its fault")
{
    CHECK_THROWS_WITH(tf::Sound(tf::Audio{16000}), ContainsSubstring("0 channels"));
    CHECK_THROWS_WITH(tf::Sound(tf::Audio{16000, {{1, 0}, {1}}}),
                      ContainsSubstring("different lengths"));
    CHECK_THROWS_WITH(tf::Sound(tf::Audio{0, {{1, 0}}}), ContainsSubstring("sample rate of 0 Hz"));
    CHECK_THROWS_WITH(tf::render(smallRoom(), {16000, {{1, NAN}}}),
                      ContainsSubstring("a NaN at [0, 1]"));
    CHECK_THROWS_WITH(tf::fit(tf::Sound(tf::Audio{16000, {{1, 0}}, "5.1"})),
                      ContainsSubstring("6 channels"));
}
