#include "Files/Preset/Preset.h"
#include "Model/RoomParts.h"
#include "Playback/Availability.h"
#include "Playback/ResponseMaker.h"
#include "Support/Catch.h"

namespace tailfit::test
{
namespace
{
ResponseRequest requestOfFixture(const std::string& name)
{
    const auto path = "Tests/Files/Fixtures/" + name + "-version-2.tailfit";
    return {.room = sharedRoom(loadPreset(path).room),
            .controls = Controls(),
            .target = {Layout::stereo, 8000, true}};
}

ResponseRequest withMoved(ResponseRequest request, const ControlInfo& info)
{
    const auto position = info.toPosition(info.initial) < 0.5f ? 0.6f : 0.3f;
    request.controls.set(info.control, info.fromPosition(position));
    return request;
}
} // namespace

TEST_CASE("A cached draw never outlives a change of a control or of the target", "[slow]")
{
    const auto base = requestOfFixture(GENERATE("early-samples", "kept-room"));
    std::vector<ResponseRequest> changes(4, base);
    changes[0].target.layout = Layout::mono;
    changes[1].target.sampleRate = 11025;
    changes[2].target.seedOffset = 1;
    changes[3].target.conditioned = false;
    for (const auto& info : controlTable())
        if (info.stage != ControlStage::live)
            changes.push_back(withMoved(base, info));

    ResponseMaker primed;
    primed.make(base);
    for (size_t i = 0; i < changes.size(); ++i)
    {
        CAPTURE(i);
        CHECK((ResponseMaker(primed).make(changes[i]).signal.channels ==
               ResponseMaker().make(changes[i]).signal.channels));
    }
}

TEST_CASE("A control that is said to have no effect has none, in every kind of room", "[slow]")
{
    const std::string name = GENERATE("modelled", "modelled-filter", "kept-room", "kept-echoes",
                                      "kept-effect", "kept-filter");
    const auto base = requestOfFixture(name);
    ResponseMaker maker;
    const auto unmoved = maker.make(base).signal.channels;

    CHECK(availability(Control::lowCut, base));
    CHECK(availability(Control::morph, base).obstacle == Obstacle::noPartner);
    CHECK(static_cast<bool>(availability(Control::size, base)) == name.starts_with("modelled"));
    for (const auto& info : controlTable())
        if (!availability(info.control, base))
        {
            CAPTURE(name, std::string(info.id));
            CHECK((maker.make(withMoved(base, info)).signal.channels == unmoved));
        }
}
} // namespace tailfit::test
