#include "Editor/Dialogs/PresetBrowser.h"

#include "Editor/Widgets/EditorLookAndFeel.h"
#include "Files/Preset/UserLists.h"
#include "Files/Text.h"
#include "Model/LoadRules.h"

namespace tailfit::ui
{
namespace
{
/** With rows of this height, every factory category and three folders are in view. */
constexpr int groupRowHeight = 23;

/** One task reads this many files, so that the plots never wait long. */
constexpr size_t presetsPerSurvey = 16, responsesPerSurvey = 3;

/** The factory's categories come first, so that no library of the user's pushes them out of view.
 */
std::vector<Group> groupsOf(std::span<const Entry> entries)
{
    using enum Group::Kind;
    std::vector<Group> groups{{all}, {mine}, {favourites}};
    std::set<std::string> seen{""};
    const auto addCategories = [&](bool isFactory)
    {
        for (const auto& entry : entries)
            if ((entry.factory != nullptr) == isFactory && entry.folder.empty() &&
                seen.insert(entry.info.category).second)
                groups.push_back({category, entry.info.category});
    };
    addCategories(true);
    for (const auto& joined : loadJoinedFolders())
        groups.push_back({folder, toUtf8(joined)});
    addCategories(false);
    return groups;
}

juce::String nameOfGroup(const Group& group)
{
    switch (group.kind)
    {
    case Group::Kind::all:
        return "All";
    case Group::Kind::mine:
        return "My presets";
    case Group::Kind::favourites:
        return "Favourites";
    case Group::Kind::folder:
        return fromUtf8(toUtf8(pathFromUtf8(group.name).filename()));
    case Group::Kind::category:
        break;
    }
    return fromUtf8(group.name);
}

const char* adviceOnEmptyList(const Filter& filter)
{
    if (!filter.search.empty())
        return "Nothing matches.";
    if (filter.group.kind == Group::Kind::favourites)
        return "Click a preset's star to list it here.";
    return filter.group.kind == Group::Kind::folder
               ? "This folder holds no responses, or cannot be reached."
               : "Save a preset, or drop a folder of responses here.";
}
} // namespace

void PresetBrowser::SearchField::paintOverChildren(juce::Graphics& g)
{
    TextEditor::paintOverChildren(g);
    drawIcon(g, Icon::search, getLocalBounds().toFloat().withWidth(36).reduced(10), colours::hint);
}

PresetBrowser::PresetBrowser(ViewModel& owner, PresetLibrary& libraryToUse)
    : Dialog("Presets", 1088, 660), Observer(owner), library(libraryToUse)
{
    prepareField(search, "Search", 34);
    search.setTextToShowWhenEmpty("Search, as in long dark pad", colours::hint);
    categories.setRowHeight(groupRowHeight);
    tags.setRowHeight(groupRowHeight);
    addChildren(*this, {&search, &categories, &tags, &table, &details, &joinFolder, &leaveFolder,
                        &init, &copy, &showFolder});
    connectLists();
    connectButtons();

    // A field or a button that is hidden would take the keys with it.
    details.onPromptClosed = [this] { table.list().grabKeyboardFocus(); };
    library.onListChange = [this] { showEntries(); };
    library.onFolderJoined = [this](Slot slotToFill) { openFor(slotToFill); };
}

void PresetBrowser::connectLists()
{
    search.onTextChange = [this]
    {
        isSearching = !search.isEmpty();
        filter = {.search = search.getText().toStdString()};
        applyFilter();
    };
    search.onReturnKey = [this]
    {
        if (table.list().getSelectedRow() < 0)
            table.list().selectRow(0);
        close();
    };
    search.onEscapeKey = table.list().onConfirm = [this] { close(); };
    categories.onSelect = [this](int row)
    {
        filter.group = groups[static_cast<size_t>(row)];
        filter.search.clear();
        search.setText({}, false);
        isSearching = false;
        applyFilter();
    };
    tags.onSelect = [this](int row)
    {
        filter.tag = tagNames[static_cast<size_t>(row)];
        applyFilter();
    };
    table.onSort = [this](SortBy order)
    {
        filter.isDescending = filter.sortBy == order && !filter.isDescending;
        filter.sortBy = order;
        applyFilter();
    };
    table.list().onSelect = [this](int row)
    {
        isSearching = false;
        library.load(table.entries()[static_cast<size_t>(row)], slot);
        showLoaded();
    };
    table.list().onStar = [this](int row)
    { library.toggleFavourite(table.entries()[static_cast<size_t>(row)]); };
}

void PresetBrowser::connectButtons()
{
    joinFolder.onClick = [this] { library.joinFolder(library.browser().steppedFolder()); };
    leaveFolder.onClick = [this]
    {
        search.grabKeyboardFocus();
        library.leaveFolder(pathFromUtf8(filter.group.name));
    };
    init.onClick = [this]
    {
        viewModel.setScene(
            {viewModel.status().main, {}, afterLoad(Load::scene, viewModel.controls(), {})});
        close();
    };
    copy.onClick = [this] { viewModel.copyToOtherSide(); };
    showFolder.onClick = []
    {
        const auto folder = toFile(userPresetFolder());
        folder.createDirectory();
        folder.startAsProcess();
    };
}

void PresetBrowser::openFor(Slot slotToFill)
{
    slot = slotToFill;
    setTitle(slot == Slot::main ? "Presets" : "Second room");
    init.setVisible(slot == Slot::main);
    copy.setVisible(slot == Slot::main);
    copy.setButtonText(viewModel.isOnSideB() ? "Copy B to A" : "Copy A to B");
    filter = library.browser().filter();
    search.setText(fromUtf8(filter.search), false);
    isSearching = false;
    open();
    showEntries();
    selectLoaded();
    library.refresh();
    startTimerHz(2);
    if (isShowing())
        search.grabKeyboardFocus();
    search.selectAll();
}

void PresetBrowser::timerCallback()
{
    // A response's time changes once it has been fitted.
    if (library.browser().catalogue().entries() != entries)
        showEntries();
}

void PresetBrowser::applyFilter()
{
    listGroups();
    listTags();
    listRooms();
    table.list().scrollToEnsureRowIsOnscreen(0);
    selectLoaded();
}

void PresetBrowser::showEntries()
{
    if (!isVisible())
        return;

    auto& catalogue = library.browser().catalogue();
    entries = catalogue.entries();
    groups = groupsOf(*entries);

    // Rows that come and go meanwhile must not move what the user is looking at.
    const auto view = table.list().getViewport()->getViewPosition();
    const auto row = table.list().getSelectedRow();
    const auto selectedId = row < 0 ? "" : table.entries()[static_cast<size_t>(row)].id;
    listGroups();
    listTags();
    listRooms();
    selectLoaded();

    // A file that could not be loaded stays selected, so that the keys can move past it.
    const auto& listed = table.entries();
    if (const auto found = std::ranges::find(listed, selectedId, &Entry::id); found != listed.end())
        table.list().select(static_cast<int>(found - listed.begin()));
    table.list().getViewport()->setViewPosition(view);

    auto unread = catalogue.unsurveyed(presetsPerSurvey);
    if (unread.empty())
        return;
    if (!unread.back().isUserPreset())
        unread.resize(std::min(unread.size(), responsesPerSurvey));
    viewModel.plotWorker().run(this,
                               [this, &catalogue, unread](const Progress& progress)
                               {
                                   catalogue.survey(unread, progress);
                                   return [this] { showEntries(); };
                               });
}

void PresetBrowser::listGroups()
{
    std::vector<TextList::Row> rows;
    for (const auto& group : groups)
    {
        const auto count =
            std::ranges::count_if(*entries, [&](const Entry& entry) { return group.holds(entry); });
        rows.push_back({nameOfGroup(group),
                        juce::String(static_cast<int>(count)),
                        {},
                        group.kind == Group::Kind::folder ? Icon::open : Icon::none});
    }
    categories.setRows(std::move(rows));

    if (std::ranges::count(groups, filter.group) == 0)
        filter.group = {};
    categories.select(static_cast<int>(std::ranges::find(groups, filter.group) - groups.begin()));
}

void PresetBrowser::listTags()
{
    std::map<std::string, int> counts{{"", 0}};
    for (const auto& entry : *entries)
        if (filter.group.holds(entry))
        {
            ++counts[""];
            for (const auto& tag : entry.info.tags)
                ++counts[tag];
        }

    std::vector<TextList::Row> rows;
    tagNames.clear();
    for (const auto& [tag, count] : counts)
    {
        tagNames.push_back(tag);
        rows.push_back({tag.empty() ? "Any use" : capitalised(tag), juce::String(count)});
    }
    tags.setRows(std::move(rows));

    if (!counts.contains(filter.tag))
        filter.tag.clear();
    tags.select(static_cast<int>(std::ranges::find(tagNames, filter.tag) - tagNames.begin()));
}

void PresetBrowser::listRooms()
{
    library.browser().setFilter(filter);
    table.show(filter.apply(*entries), filter.sortBy, filter.isDescending);
    repaint();
}

void PresetBrowser::selectLoaded()
{
    const auto index = library.browser().indexOfLoaded(table.entries(), slot);
    table.list().select(index && !isSearching ? static_cast<int>(*index) : -1);
    showLoaded();
}

void PresetBrowser::showLoaded()
{
    const auto index = library.browser().indexOfLoaded(*entries, slot);
    details.show(slot, index ? std::optional((*entries)[*index]) : std::nullopt);
    leaveFolder.setVisible(filter.group.kind == Group::Kind::folder);
    joinFolder.setVisible(!index && !leaveFolder.isVisible() && slot == Slot::main &&
                          !library.browser().steppedFolder().empty());
}

void PresetBrowser::refresh()
{
    if (!isVisible())
        return;
    if (assignIfChanged(room, viewModel.scene()[slot].room))
        selectLoaded();
    else
        showLoaded();
}

bool PresetBrowser::keyPressed(const juce::KeyPress& key)
{
    return ListField::movesSelection(key) ? table.list().keyPressed(key) : Dialog::keyPressed(key);
}

void PresetBrowser::layOutBody()
{
    auto buttons = body().withY(cardBounds().getY() + 15).withHeight(30).withTrimmedRight(36);
    for (const auto& [button, width] :
         {std::pair{&showFolder, 112}, {&copy, 104}, {&init, 74}, {&leaveFolder, 124}})
        button->setBounds(buttons.removeFromRight(width + 8).withTrimmedLeft(8));
    joinFolder.setBounds(leaveFolder.getBounds());

    auto area = body();
    auto left = area.removeFromLeft(290).withTrimmedTop(EntryTable::headingHeight);
    categories.setBounds(left.removeFromLeft(156));
    tags.setBounds(left.withTrimmedLeft(8));

    auto middle = area.removeFromLeft(490).withTrimmedLeft(16);
    search.setBounds(middle.removeFromTop(36));
    table.setBounds(middle.withTrimmedTop(6));
    details.setBounds(area.withTrimmedLeft(18));
}

void PresetBrowser::paintBody(juce::Graphics& g)
{
    for (const auto* list : {&categories, &tags})
        drawTextLine(
            g, list->getTitle().toUpperCase(),
            list->getBounds().withY(body().getY()).withHeight(20).withTrimmedLeft(10).toFloat(),
            styles::heading, colours::hint);
    if (table.entries().empty())
        drawTextLine(g, adviceOnEmptyList(filter), table.getBounds().withHeight(130).toFloat(),
                     styles::body, colours::hint, juce::Justification::centred);
}
} // namespace tailfit::ui
