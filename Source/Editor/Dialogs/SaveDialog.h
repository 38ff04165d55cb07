#pragma once

#include "Editor/Dialogs/Dialog.h"
#include "Editor/State/PresetLibrary.h"

namespace tailfit::ui
{
/** A dialog that saves a user preset, and warns if that would replace an existing one. */
class SaveDialog : public Dialog
{
public:
    SaveDialog(ViewModel& owner, PresetLibrary& libraryToUse);

private:
    void opened() override;
    void layOutBody() override;
    void paintBody(juce::Graphics& g) override;

    RoomInfo typedInfo() const;
    void checkName();
    void save();

    ViewModel& viewModel;
    PresetLibrary& library;
    bool wouldReplace = false;
    juce::TextEditor name, category, tags, credit;
    FlatButton confirm{"Save", Icon::none, FlatButton::Style::primary, {}};
};
} // namespace tailfit::ui
