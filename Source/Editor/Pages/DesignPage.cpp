#include "Editor/Pages/DesignPage.h"

#include "Design/Designer.h"
#include "Design/Materials.h"
#include "Editor/Widgets/Availability.h"

namespace tailfit::ui
{
namespace
{
/** The source and the listener stay at least this far from every surface. */
constexpr double wallClearanceMetres = 0.1;

constexpr int designRowHeight = 35, designColumnWidth = 180;
constexpr int shapeColumn = 24, surfaceColumn = 228, roomViewColumn = 470, positionColumn = 916;
constexpr int upperRows = 22, lowerRows = 232;

RoomDesign withPositionsInside(RoomDesign design)
{
    design.source = sourceOf(design);
    design.listener = listenerOf(design);
    for (auto* place : {&*design.source, &*design.listener})
        for (const auto axis : {&Vector3::x, &Vector3::y, &Vector3::z})
            place->*axis = std::clamp(place->*axis, wallClearanceMetres,
                                      design.size.*axis - wallClearanceMetres);
    return design;
}

/** Scales the horizontal positions of the source and the listener with the room's size. */
void scalePositionsWithRoom(RoomDesign& design, Vector3 earlierSize)
{
    for (auto* place : {&*design.source, &*design.listener})
        for (const auto axis : {&Vector3::x, &Vector3::y})
            place->*axis *= design.size.*axis / earlierSize.*axis;
}

void stackRows(const std::vector<juce::Component*>& rows, int x, int y)
{
    for (auto* row : rows)
        row->setBounds(x - 4, std::exchange(y, y + designRowHeight), designColumnWidth + 8,
                       designRowHeight - 3);
}
} // namespace

DesignPage::DesignPage(ViewModel& owner)
    : Observer(owner), design(withPositionsInside({})),
      target(settingInfo("Target T60", "s", 0.05f, 60, 1.5f, ControlScale::logarithmic,
                         "The decay time to reach, with equal walls in place of the materials."),
             Dial::Style::knob)
{
    setTitle("Design a room");
    addRoomFields();
    addSurfaceFields();
    addChildren(*this, {&roomView, &play});
    addPositionFields();

    roomView.onDragStart = [this] { viewModel.beginGesture(); };
    roomView.onDragEnd = [this] { viewModel.endGesture(); };
    roomView.onEdit = [this](const RoomDesign& moved) { apply(moved); };
    play.onClick = [this] { apply(design); };
    showDesign();
}

Dial* DesignPage::addField(const ControlInfo& info, std::function<double&(RoomDesign&)> number)
{
    auto described = info;
    described.initial = static_cast<float>(number(design));
    auto dial = std::make_unique<Dial>(described, Dial::Style::row);
    connectGestures(*dial, viewModel);
    dial->onEdit = [this, number](float value)
    {
        auto changed = design;
        number(changed) = std::round(1000.0 * value) / 1000;
        scalePositionsWithRoom(changed, design.size);
        apply(changed);
    };
    addChildren(*this, {dial.get()});
    return fields.emplace_back(Field{std::move(dial), std::move(number)}).dial.get();
}

void DesignPage::addRoomFields()
{
    using enum ControlScale;
    const auto size = [this](const char* name, double Vector3::*axis, const char* help)
    {
        return addField(settingInfo(name, "m", 1, 500, 0, logarithmic, help),
                        [axis](RoomDesign& edited) -> double& { return edited.size.*axis; });
    };
    shape = {size("Length", &Vector3::x, "From the back wall to the front wall."),
             size("Width", &Vector3::y, "From the left wall to the right wall."),
             size("Height", &Vector3::z, "From the floor to the ceiling."),
             addField(settingInfo("Diffusion", "%", 0, 1, 0, linear,
                                  "Lower it, and sound lingers between the hardest walls."),
                      &RoomDesign::diffusion),
             addField(settingInfo("Obstruction", "%", 0, 0.9f, 0, linear,
                                  "The share of reflections that columns or furniture hide."),
                      &RoomDesign::obstruction)};

    addChildren(*this, {&airSwitch});
    airSwitch.setToggleable(true);
    airSwitch.onClick = [this]
    {
        auto changed = design;
        changed.airAbsorbs = !design.airAbsorbs;
        apply(changed);
    };
    air = {&airSwitch,
           addField(settingInfo("Temperature", "°C", -20, 50, 0, linear,
                                "With the humidity, it sets how much the air absorbs."),
                    &RoomDesign::temperatureCelsius),
           addField(settingInfo("Humidity", "% RH", 10, 100, 0, linear,
                                "Dry air absorbs more of the highs."),
                    &RoomDesign::humidityPercent)};
}

void DesignPage::addSurfaceFields()
{
    walls.add("Materials", "The decay follows from what the surfaces are made of.");
    walls.add("Decay time", "The walls absorb whatever gives the decay time that you set.");
    walls.onChoice = [this](int index)
    {
        auto changed = design;
        changed.t60Seconds = index == 1 ? std::optional<double>(target.value()) : std::nullopt;
        apply(changed);
    };
    connectGestures(target, viewModel);
    target.formatValue = secondsText;
    target.onEdit = [this](float) { walls.onChoice(1); };
    addChildren(*this, {&walls, &target});

    juce::StringArray names;
    for (const auto& material : materialTable())
        names.add(capitalised(material.name));
    for (size_t surface = 0; surface < surfaceNames.size(); ++surface)
    {
        auto* chooser = materials.add(std::make_unique<DropDown>(
            capitalised(surfaceNames[surface]), names, "What this surface is made of."));
        chooser->onChange = [this, chooser, surface]
        {
            auto changed = design;
            changed.materials[surface] =
                materialTable()[static_cast<size_t>(chooser->getSelectedItemIndex())].id;
            apply(changed);
        };
        addChildren(*this, {chooser});
    }
}

void DesignPage::addPositionFields()
{
    using enum ControlScale;
    const auto place =
        [this](const juce::String& whose, std::optional<Vector3> RoomDesign::*position)
    {
        std::vector<juce::Component*> dials;
        for (const auto& row : {std::pair{"From back", &Vector3::x},
                                {"From right", &Vector3::y},
                                {"From floor", &Vector3::z}})
        {
            auto* dial = addField(settingInfo(row.first, "m", 0.1f, 500, 0, logarithmic,
                                              "The distance from that surface."),
                                  [position, axis = row.second](RoomDesign& edited) -> double&
                                  { return (*(edited.*position)).*axis; });
            dial->setName(row.first);
            dial->setTitle(whose + " " + dial->getName().toLowerCase());
            dials.push_back(dial);
        }
        return dials;
    };
    source = place("Source", &RoomDesign::source);
    source.push_back(
        addField(settingInfo("Pattern", "", 0, 1, 0, linear,
                             "From omnidirectional (0) through cardioid to figure of eight (1)."),
                 &RoomDesign::sourcePattern));
    source.push_back(addField(settingInfo("Turn", "deg", -180, 180, 0, linear,
                                          "At 0 the source is aimed at the listener."),
                              &RoomDesign::sourceTurnDegrees));
    listener = place("Listener", &RoomDesign::listener);
}

void DesignPage::apply(RoomDesign changed)
{
    design = withPositionsInside(std::move(changed));
    try
    {
        viewModel.choose({asLoaded(designRoom(design))});
        errorText.clear();
    }
    catch (const Error& error)
    {
        errorText = asSentence(error.what());
    }
    showDesign();
}

void DesignPage::refresh()
{
    if (assignIfChanged(heardSeconds, viewModel.heardTime().seconds))
        repaint();
    if (!assignIfChanged(room, viewModel.status().main.room))
        return;
    if (room != nullptr && room->recipe() != nullptr)
        design = withPositionsInside(*room->recipe());
    errorText.clear();
    showDesign();
}

void DesignPage::showDesign()
{
    for (const auto& [dial, number] : fields)
        dial->show(static_cast<float>(number(design)));
    airSwitch.setToggleState(design.airAbsorbs, juce::dontSendNotification);
    for (auto* row : air)
        disableBecause(
            *row, design.airAbsorbs || row == &airSwitch ? "" : "Air absorption is switched off.");

    walls.select(design.t60Seconds ? 1 : 0);
    target.setVisible(design.t60Seconds.has_value());
    target.show(static_cast<float>(design.t60Seconds.value_or(target.value())));
    const auto table = materialTable();
    for (int surface = 0; surface < materials.size(); ++surface)
    {
        const auto& id = design.materials[static_cast<size_t>(surface)];
        materials[surface]->select(
            static_cast<int>(std::ranges::find(table, id, &Material::id) - table.begin()));
        materials[surface]->setVisible(!design.t60Seconds);
    }

    roomView.show(design);
    play.setVisible(errorText.isEmpty() && !(room != nullptr && room->recipe() != nullptr));
    repaint();
}

void DesignPage::resized()
{
    stackRows(shape, shapeColumn, upperRows);
    stackRows(air, shapeColumn, lowerRows);
    stackRows(source, positionColumn, upperRows);
    stackRows(listener, positionColumn, lowerRows);
    airSwitch.setBounds(airSwitch.getBounds().reduced(4, 2));

    walls.setBounds(surfaceColumn, upperRows + 4, 230, 32);
    target.setBounds(surfaceColumn + 50, upperRows + 90, 130, 130);
    for (int surface = 0; surface < materials.size(); ++surface)
        materials[surface]->setBounds(surfaceColumn + 56, upperRows + 54 + 43 * surface, 174, 32);

    roomView.setBounds(roomViewColumn, 0, positionColumn - roomViewColumn - 12, getHeight() - 52);
    play.setBounds(roomView.getBounds().getCentreX() - 75, getHeight() - 48, 150, 32);
}

void DesignPage::paint(juce::Graphics& g)
{
    const auto heading = [&](const char* text, int x, int y, int width)
    { drawHeading(g, text, juce::Rectangle(x, y - 20, width, 16).toFloat()); };
    heading("Room", shapeColumn, upperRows, designColumnWidth);
    heading("Air", shapeColumn, lowerRows, designColumnWidth);
    heading("Surfaces", surfaceColumn, upperRows, walls.getWidth());
    heading("Source", positionColumn, upperRows, designColumnWidth);
    heading("Listener", positionColumn, lowerRows, designColumnWidth);
    for (const auto* chooser : materials)
        if (chooser->isVisible())
            drawNameBeside(g, *chooser, 56);

    const auto caption = roomView.getBounds().withY(play.getY()).withHeight(40).toFloat();
    const auto volume = juce::roundToInt(design.size.x * design.size.y * design.size.z);
    if (errorText.isNotEmpty())
        drawParagraph(g, errorText, caption.reduced(16, 0), styles::small, colours::warning);
    else if (!play.isVisible())
        drawTextLine(g,
                     dotted({juce::String(volume) + fromUtf8(" m³"),
                             heardSeconds > 0 ? secondsText(heardSeconds) : ""}),
                     caption.withHeight(32), styles::body, colours::label,
                     juce::Justification::centred);
}
} // namespace tailfit::ui
