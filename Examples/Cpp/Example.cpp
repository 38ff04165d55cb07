// Designs a room, draws a response, measures it, fits a room to it, and plays a click through that.

#include <tailfit.h>

#include <cmath>
#include <cstdio>
#include <stdexcept>

namespace tf = tailfit::api;

namespace
{
double energyOfClickThrough(const tf::Room& room)
{
    constexpr size_t blockSamples = 128, numBlocks = 100;
    tf::Player player(room, {}, {16000, "mono"});
    std::vector<float> input(blockSamples), left(blockSamples), right(blockSamples);
    const std::array inputs{input.data()};
    const std::array outputs{left.data(), right.data()};

    // An audio callback may do all that this loop does.
    double energy = 0;
    for (size_t block = 0; block < numBlocks; ++block)
    {
        input[0] = block == 0 ? 1 : 0;
        player.set("mix", 1);
        player.process(inputs.data(), outputs.data(), blockSamples);
        for (const auto sample : left)
            energy += sample * sample;
    }
    return energy;
}
} // namespace

int main()
{
    try
    {
        const auto designed = tf::design({{6, 5, 3}, 0.5});
        const auto response = tf::draw(designed, {{{"seed", 7}, {"decay", 1.2}}}, {16000});
        const auto t30 = tf::analyse(tf::Sound(response)).value("t30");
        std::printf("T30: %.1f s\n", t30.value_or(NAN));

        const auto fitted = tf::fit(tf::Sound(response));
        std::printf("Level of a click: %.0f dB\n", 10 * std::log10(energyOfClickThrough(fitted)));
    }
    catch (const std::runtime_error& error)
    {
        std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
}
