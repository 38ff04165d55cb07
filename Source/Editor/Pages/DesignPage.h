#pragma once

#include "Editor/Pages/RoomView.h"
#include "Editor/State/ControlWidgets.h"

namespace tailfit::ui
{
/** The page for designing a room from its dimensions and materials. Each edit is played at once,
    and can be undone. */
class DesignPage : public juce::Component, private ViewModel::Observer
{
public:
    explicit DesignPage(ViewModel& owner);

private:
    /** A dial, and an accessor for the value of the RoomDesign that it edits. */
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

    /** Clamps the source and the listener to the inside of the room, then loads the design. */
    void apply(RoomDesign changed);
    void showDesign();

    RoomDesign design;
    std::shared_ptr<const Room> room;
    juce::String errorText;
    double heardSeconds = 0;

    std::vector<Field> fields;
    std::vector<juce::Component*> shape, air, source, listener;
    FlatButton airSwitch{"Air absorption", Icon::power, FlatButton::Style::filled,
                         "Air shortens the highs, most of all in large rooms."};
    SegmentedControl walls{"Decay from"};
    juce::OwnedArray<DropDown> materials;
    Dial target;
    RoomView roomView;
    FlatButton play{"Play this room", Icon::play, FlatButton::Style::primary,
                    "Replaces the present room with this design. So does any change here."};
};
} // namespace tailfit::ui
