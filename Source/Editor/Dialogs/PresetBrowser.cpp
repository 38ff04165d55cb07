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
} // namespace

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
        filter = {.search = search.getText().toStdString(),
                  .sortBy = filter.sortBy,
                  .isDescending = filter.isDescending && filter.sortBy != SortBy::category};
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
    isSearching = isSurveying = false;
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
    if (library.browser().catalogue().entriesSoFar() != entries)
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

    entries = library.browser().catalogue().entriesSoFar();
    groups = groupsOf(*entries);

    // Rows that come and go meanwhile must not move what the user is looking at.
    const auto view = table.list().getViewport()->getViewPosition();
    const auto selected = selectedEntry();
    listGroups();
    listTags();
    listRooms();

    // A file that could not be loaded stays selected, so that the keys can move past it.
    const auto& listed = table.entries();
    const auto found = std::ranges::find(listed, selected ? selected->id : "", &Entry::id);
    if (found == listed.end())
        selectLoaded();
    else
    {
        table.list().select(static_cast<int>(found - listed.begin()));
        showLoaded();
    }
    if (selected || !selectedEntry())
        table.list().getViewport()->setViewPosition(view);
    if (!isSurveying)
        surveyMore();
}

void PresetBrowser::surveyMore()
{
    auto& catalogue = library.browser().catalogue();
    auto unread = unsurveyed(*catalogue.entriesSoFar(), presetsPerSurvey);
    isSurveying = !unread.empty() && isVisible();
    if (!isSurveying)
        return;
    if (!unread.back().isUserPreset())
        unread.resize(std::min(unread.size(), responsesPerSurvey));

    // Until the last file, the timer shows the times: a long list takes a while to fill.
    viewModel.plotWorker().run(this,
                               [this, &catalogue, unread](const Progress& progress)
                               {
                                   catalogue.survey(unread, progress);
                                   return [this]
                                   {
                                       surveyMore();
                                       if (!isSurveying)
                                           showEntries();
                                   };
                               });
}

std::optional<Entry> PresetBrowser::selectedEntry()
{
    const auto row = table.list().getSelectedRow();
    if (!juce::isPositiveAndBelow(row, table.entries().size()))
        return std::nullopt;
    return table.entries()[static_cast<size_t>(row)];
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

    // Delete must act on the row that is selected, even if its file could not be loaded.
    if (const auto selected = selectedEntry();
        selected && !library.browser().indexOfLoaded({&*selected, 1}, slot))
        details.show(slot, selected, false);
    else
        details.show(slot, index ? std::optional((*entries)[*index]) : std::nullopt, true);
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
} // namespace tailfit::ui
