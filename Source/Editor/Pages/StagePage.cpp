#include "Editor/Pages/StagePage.h"

#include "Editor/State/SceneFacts.h"
#include "Editor/Widgets/Availability.h"
#include "Playback/Placement.h"

namespace tailfit::ui
{
namespace
{
juce::String panText(float pan)
{
    const auto percent = juce::roundToInt(100 * std::abs(pan));
    return percent == 0 ? "Centre" : (pan < 0 ? "L " : "R ") + juce::String(percent) + " %";
}

juce::String distanceText(float factor, std::optional<double> ownMetres)
{
    if (ownMetres)
        return metresText(factor * *ownMetres) + " from the listener";
    const auto times = numberText(std::max(factor, 1 / factor), 1);
    if (times == "1.0")
        return "At its original distance";
    return times + (factor > 1 ? " times as far away" : " times as near");
}

/** Reads a side, such as "L 40", "40 % R" or "centre". */
std::optional<float> panFromText(const juce::String& text)
{
    const auto letters = text.toLowerCase().removeCharacters("0123456789.,% ");
    if (letters.isEmpty())
        return std::nullopt;
    if (juce::String("centre").startsWith(letters) || letters == "center")
        return 0.0f;

    const auto isLeft = juce::String("left").startsWith(letters);
    if (!isLeft && !juce::String("right").startsWith(letters))
        return std::nullopt;
    const auto digits = text.retainCharacters("0123456789.,").toStdString();
    return (isLeft ? -1.0f : 1.0f) * infoOf(Control::pan).fromTypedText(digits, 0).value_or(1);
}
} // namespace

StagePage::StagePage(ViewModel& owner) : Observer(owner)
{
    setTitle("Place the source");
    addChildren(*this, {&view, &distance, &pan, &direct});
    pan.formatValue = panText;
    pan.parseValue = panFromText;
    distance.setTooltip(fromUtf8(infoOf(Control::distance).help) +
                        " In a designed room you can type metres, such as 8 m.");
    distance.parseValue = [this](const juce::String& text) -> std::optional<float>
    {
        const auto metres = infoOf(Control::micSpacing).fromText(text.toStdString());
        if (!ownMetres || !metres || !text.trimEnd().endsWithIgnoreCase("m"))
            return std::nullopt;
        return *metres / static_cast<float>(*ownMetres);
    };
    direct.setToggleable(true);
    direct.onClick = [this] {
        viewModel.set(Control::direct,
                      direct.getToggleState() ? infoOf(Control::direct).minimum : 0);
    };
}

void StagePage::refresh()
{
    const auto scene = viewModel.scene();
    if (!isVisible() || scene.main.room == nullptr)
        return;

    const auto request = requestFor(scene);
    const auto isKnown = std::ranges::all_of(heardRooms(request), [](const HeardRoom& heard)
                                             { return heard.room->recipe() != nullptr; });
    ownMetres = isKnown ? std::optional(sourceMetres(request)) : std::nullopt;
    view.show(ownMetres);
    disableBecause(direct, whyIneffective(Control::direct, viewModel.status(), scene.controls));

    const auto hasNewObstacle = assignIfChanged(
        obstacle, whyIneffective(Control::distance, viewModel.status(), scene.controls));
    const auto hasDirect = scene.controls.isOn(Control::direct);
    if (assignIfChanged(summary, obstacle.isEmpty()
                                     ? distanceText(scene.controls[Control::distance], ownMetres)
                                     : "Nothing to place") ||
        hasNewObstacle || hasDirect != direct.getToggleState())
        repaint();
    setDescription(summary);
    direct.setToggleState(hasDirect, juce::dontSendNotification);
}

void StagePage::resized()
{
    view.setBounds(40, 0, 500, getHeight() - 4);
    distance.setBounds(552, 140, 110, 104);
    pan.setBounds(662, 140, 110, 104);
    direct.setBounds(812, 160, 140, 32);
}

void StagePage::paint(juce::Graphics& g)
{
    drawTextLine(g, summary, {562, 30, 476, 26}, styles::title, colours::text);
    if (obstacle.isNotEmpty())
        return drawTextLine(g, obstacle, {562, 66, 476, 20}, styles::body, colours::label);

    drawParagraph(g,
                  "Further away, the direct sound is weaker and duller, and the reflections follow "
                  "it sooner. The decay time stays, and so does the spread of the tail.",
                  {562, 66, 476, 60}, styles::body, colours::label);
    drawParagraph(
        g,
        direct.getToggleState()
            ? "The room's direct sound moves with the source. Set Mix to 100 %, so that "
              "the dry sound does not double it."
            : "Only the reflections move, because the dry sound is never changed. To move "
              "the sound itself, switch on the direct sound and set Mix to 100 %.",
        {562, 272, 476, 50}, styles::small, colours::hint);
}
} // namespace tailfit::ui
