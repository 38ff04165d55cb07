#pragma once

#include "Editor/Pages/RoomSketch.h"
#include "Editor/Session/ControlWidgets.h"

namespace tailfit::ui
{
/** A room from its dimensions and materials. Each edit is played at once, and can be undone. */
class DesignPage : public juce::Component, private Session::Watcher
{
public:
    explicit DesignPage(Session& owner);

private:
    /** A dial, and the number in a design that it stands for. */
    struct Field
    {
        std::unique_ptr<Dial> dial;
        std::function<double&(RoomDesign&)> number;
    };

    void refresh() override;
    void paint(juce::Graphics& g) override;
    void resized() override;

    Dial* addField(const ControlInfo& info, std::function<double&(RoomDesign&)> number);
    void addRoomFields();
    void addSurfaceFields();
    void addPositionFields();

    /** Moves source and listener inside the walls, then plays the design. */
    void apply(RoomDesign changed);
    void showDesign();

    RoomDesign design;
    std::shared_ptr<const RoomModel> room;
    juce::String problem;

    std::vector<Field> fields;
    std::vector<juce::Component*> shape, air, source, listener;
    Pill airSwitch{"Air absorption", Icon::power, Pill::Style::filled,
                   "Air shortens the highs, most of all in large rooms."};
    Segments walls{"Decay from"};
    juce::OwnedArray<Chooser> materials;
    Dial target;
    RoomSketch sketch;
    Pill play{"Play this room", Icon::play, Pill::Style::primary,
              "Replaces the present room with this design. So does any change here."};
};
} // namespace tailfit::ui
