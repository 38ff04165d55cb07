#include "Editor/Panels/MainMenu.h"

#include "Editor/Editor.h"
#include "Editor/State/Manual.h"
#include "Session/UserDefault.h"

namespace tailfit::ui
{
namespace
{
constexpr auto productAndVersion = "Tailfit " TAILFIT_VERSION;

constexpr auto creditsText =
    "Tailfit is free software under the GNU General Public License, version 3, and has no "
    "warranty.\n\n"
    "Its measured rooms come from OpenAIR (University of York), the Aachen Impulse Response "
    "Database, the MIT IR Survey and Conner's IR Library. The browser shows each room's own credit "
    "and licence.\n\n"
    "It is built with JUCE, FFTW, Highway, Eigen, soxr, libsndfile and FFmpeg, among others, and "
    "is "
    "set in Inter. VST is a trademark of Steinberg Media Technologies GmbH.\n\n"
    "The manual's page Credits names every source, and its Bibliography the papers behind the "
    "method.";
} // namespace

MainMenu::MainMenu(ViewModel& owner)
    : FlatButton("Menu", Icon::down, Style::iconOnly,
                 "The manual, the credits, your default and the window's size."),
      viewModel(owner)
{
}

std::function<void()> MainMenu::whileAlive(std::function<void()> action)
{
    return [self = SafePointer(this), act = std::move(action)]
    {
        if (self != nullptr)
            act();
    };
}

void MainMenu::changeDefault(std::function<void()> change, const std::string& outcome)
{
    viewModel.fileWorker().runToEnd(
        [&session = viewModel.session(), work = std::move(change), outcome](const Progress&)
        {
            work();
            return [&session, outcome] { session.post(Message::Kind::note, outcome); };
        });
}

juce::PopupMenu MainMenu::sizeMenu()
{
    juce::PopupMenu sizes;
    if (auto* editor = findParentComponentOfClass<Editor>())
        for (const auto percent : {75, 100, 125, 150, 175, 200})
        {
            const auto width = canvasWidth * percent / 100;
            sizes.addItem(juce::String(percent) + " %", true, editor->getWidth() == width,
                          whileAlive([editor, width] { editor->setWidth(width); }));
        }
    return sizes;
}

juce::PopupMenu MainMenu::menu()
{
    const auto saveDefault = [this]
    {
        changeDefault([scene = viewModel.scene(), window = viewModel.session().windowState(),
                       head = viewModel.status().head] { saveUserDefault(scene, window, head); },
                      "New instances now start like this one.");
    };
    const auto removeDefault = [this]
    { changeDefault(removeUserDefault, "New instances now start with the factory hall."); };

    juce::PopupMenu items;
    items.addItem(productAndVersion, false, false, nullptr);
    items.addItem("Manual", whileAlive([this] { openManual(viewModel); }));
    items.addItem("Credits", whileAlive([this] { onShowText(productAndVersion, creditsText); }));
    items.addSubMenu("Window size", sizeMenu());
    items.addItem("Save as default", whileAlive(saveDefault));
    items.addItem("Back to the factory default", hasUserDefault(), false,
                  whileAlive(removeDefault));
    return items;
}

void MainMenu::clicked()
{
    auto items = menu();
    items.setLookAndFeel(&getLookAndFeel());
    items.showMenuAsync(
        juce::PopupMenu::Options().withTargetComponent(this).withStandardItemHeight(26));
}
} // namespace tailfit::ui
