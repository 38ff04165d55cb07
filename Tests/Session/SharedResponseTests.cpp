#include "Engine/Convolver.h"
#include "Player/Requests.h"
#include "Player/SharedResponses.h"
#include "Session/Playing.h"
#include "Support/Catch.h"

using namespace tailfit;
using namespace tailfit::test;

TEST_CASE("Instances of one room share its response, and play as they would alone")
{
    const auto room = roomWithDecay(0.3);
    const auto scene = wetScene(room), darker = wetScene(room, {"tail=-6"});
    const auto dry = whiteNoise(playingRate, 2, 0.4, 1);
    const auto alone = render(scene, dry), darkerAlone = render(darker, dry);

    std::weak_ptr<const Response> shared;
    {
        const auto first = sessionFor(scene), second = sessionFor(wetScene(room, {"predelay=20"}));
        shared = first->status().response;
        CHECK(second->status().response == shared.lock());
        CHECK(sessionFor(darker)->status().response != shared.lock());
        CHECK(sessionFor(scene, {2 * playingRate})->status().response != shared.lock());
        CHECK(render(scene, dry).channels == alone.channels);
        CHECK(render(darker, dry).channels == darkerAlone.channels);

        second->setControl(Control::decay, 2);
        second->waitUntilSettled();
        CHECK(first->status().response == shared.lock());
    }
    CHECK(shared.expired());
}

TEST_CASE("A new start on a played response sounds like the whole new response")
{
    const Setup setup{48000};
    const auto modulation = GENERATE("modulation=0", "modulation=1");
    const auto requestWith = [&, room = roomWithDecay(2)](std::string_view setting)
    {
        return convolvedRequest(requestFor(wetScene(room, {"low_cut=100", modulation, setting})),
                                setup);
    };
    const auto before = requestWith("early=0"), after = requestWith("early=-9");
    REQUIRE(differOnlyAtStart(before, after));

    ResponseMaker maker;
    const auto played = partition(before, maker.make(before), setup);
    REQUIRE(numStartSamples(played) < played.kernel.numSamples() / 2);
    const auto spliced =
        withStart(played, after, maker.previewStart(after, numStartSamples(played)).value());
    CHECK(differenceDb(maker.make(after).signal, spliced.response->signal) < -80);

    // With the spreading of the first, the kernel too is that of the whole.
    const auto routed = spreadTail(maker.make(after), Buses(setup), played.spread.value());
    const auto heard = [&](const Kernel& kernel)
    {
        Convolver convolver(setup.sampleRate, 2, 2);
        convolver.setKernel(kernel);
        auto sound = impulses(1, 2, setup.sampleRate);
        sound.channels[1][0] = 0;
        const auto dry = sound;
        const auto *left = dry.channels[0].data(), *right = dry.channels[1].data();
        const std::array inputs{left, right, left, right, left, right};
        const std::array outputs{sound.channels[0].data(), sound.channels[1].data()};
        convolver.process(inputs.data(), outputs.data(), sound.numSamples());
        return sound;
    };
    CHECK(differenceDb(heard(Kernel(routed.signal, routed.routing)), heard(spliced.kernel)) < -45);
}
