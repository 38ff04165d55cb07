#pragma once

#include "Editor/Session/Library.h"
#include "Editor/Sheets/Sheet.h"

namespace tailfit::ui
{
/** Names a preset for the user's folder, and says so before it replaces another. */
class SaveSheet : public Sheet
{
public:
    SaveSheet(Session& owner, Library& libraryToUse);

private:
    void opened() override;
    void layOutBody() override;
    void paintBody(juce::Graphics& g) override;

    RoomInfo typedInfo() const;
    void checkName();
    void save();

    Session& session;
    Library& library;
    bool wouldReplace = false;
    juce::TextEditor name, category, credit;
    Pill confirm{"Save", Icon::none, Pill::Style::primary, {}};
};
} // namespace tailfit::ui
