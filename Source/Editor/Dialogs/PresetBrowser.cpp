#include "Editor/Dialogs/PresetBrowser.h"

#include "Editor/Widgets/EditorLookAndFeel.h"
#include "Files/Preset/PresetSearch.h"
#include "Files/Preset/UserPresets.h"
#include "Model/LoadRules.h"

namespace tailfit::ui
{
namespace
{
/** Unlike the search itself, this knows the cases of every script. */
std::string foldedCase(const juce::String& text)
{
    return text.toLowerCase().toStdString();
}
} // namespace

void PresetBrowser::SearchField::paintOverChildren(juce::Graphics& g)
{
    TextEditor::paintOverChildren(g);
    drawIcon(g, Icon::search, getLocalBounds().toFloat().withWidth(36).reduced(10), colours::hint);
}

void PresetBrowser::FilterList::setFilters(std::vector<Filter> newFilters,
                                           std::span<const PresetEntry> presets)
{
    const auto earlier = filters.empty() ? "" : chosen().name;
    filters = std::move(newFilters);
    std::vector<Row> counted;
    counted.reserve(filters.size());
    for (const auto& filter : filters)
        counted.push_back({filter.name, juce::String(static_cast<int>(
                                            std::ranges::count_if(presets, filter.accepts)))});
    setRows(std::move(counted));

    const auto found = std::ranges::find(filters, earlier, &Filter::name);
    select(found == filters.end() ? 0 : static_cast<int>(found - filters.begin()));
}

const PresetBrowser::Filter& PresetBrowser::FilterList::chosen() const
{
    return filters[static_cast<size_t>(std::max(getSelectedRow(), 0))];
}

PresetBrowser::PresetBrowser(ViewModel& owner, PresetLibrary& libraryToUse)
    : Dialog("Presets", 1040, 590), Observer(owner), library(libraryToUse),
      summaries(owner,
                [this]
                {
                    listTags();
                    listRooms();
                })
{
    prepareField(search, "Search", 34);
    search.setTextToShowWhenEmpty("Search names, tags and credits", colours::hint);
    addChildren(*this, {&search, &categories, &tags, &rooms, &details, &init, &copy, &showFolder});

    search.onTextChange = [this]
    {
        isSearching = !search.isEmpty();
        categories.select(0);
        listTags();
        tags.select(0);
        listed.clear();
        listRooms();
    };
    search.onReturnKey = [this]
    {
        if (rooms.getSelectedRow() < 0)
            rooms.selectRow(0);
        close();
    };
    search.onEscapeKey = rooms.onConfirm = [this] { close(); };
    categories.onSelect = tags.onSelect = [this](int)
    {
        listTags();
        listRooms();
    };
    rooms.onSelect = [this](int row)
    {
        isSearching = false;
        library.load(listed[static_cast<size_t>(row)], slot);
        showLoaded();
    };
    rooms.onStar = [this](int row) { library.toggleFavourite(listed[static_cast<size_t>(row)]); };
    library.onListChange = [this]
    {
        if (isVisible())
            readEntries();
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
    search.setText({}, false);
    isSearching = false;
    categories.filters = tags.filters = {};
    listed.clear();
    open();
    readEntries();
    if (isShowing())
        search.grabKeyboardFocus();
}

void PresetBrowser::readEntries()
{
    entries = PresetLibrary::list();
    summaries.request(entries);
    listCategories();
    listTags();
    listRooms();
    showLoaded();
}

void PresetBrowser::listCategories()
{
    std::vector<Filter> filters{
        {"All", [](const PresetEntry&) { return true; }},
        {"My presets", [](const PresetEntry& entry) { return entry.factory == nullptr; }},
        {"Favourites", &PresetEntry::isFavourite}};
    std::set<juce::String> names;
    for (const auto& entry : entries)
        names.insert(entry.category);
    names.erase("");
    for (const auto& name : names)
        filters.push_back(
            {name, [name](const PresetEntry& entry) { return entry.category == name; }});
    categories.setFilters(std::move(filters), entries);
}

void PresetBrowser::listTags()
{
    std::vector<PresetEntry> inCategory;
    std::ranges::copy_if(entries, std::back_inserter(inCategory), categories.chosen().accepts);
    std::map<std::string, std::set<std::string>> idsByTag;
    for (const auto& entry : inCategory)
        for (const auto& tag : summaries.of(entry).tags)
            idsByTag[tag].insert(entry.id);

    std::vector<Filter> filters{{"Any use", [](const PresetEntry&) { return true; }}};
    for (const auto& tagged : idsByTag)
        filters.push_back({capitalised(tagged.first),
                           [ids = tagged.second](const PresetEntry& entry)
                           { return ids.contains(entry.id); }});
    tags.setFilters(std::move(filters), inCategory);
}

void PresetBrowser::listRooms()
{
    std::multimap<int, PresetEntry, std::greater<>> ranked;
    for (const auto& entry : entries)
    {
        const auto summary = summaries.of(entry);
        const auto score =
            searchScore(foldedCase(search.getText()),
                        {foldedCase(entry.name), foldedCase(fromUtf8(tagsText(summary.tags))),
                         foldedCase(entry.category), foldedCase(fromUtf8(summary.credit))});
        if (score > 0 && categories.chosen().accepts(entry) && tags.chosen().accepts(entry))
            ranked.emplace(score, entry);
    }

    const auto earlier = std::exchange(listed, {});
    std::vector<TextList::Row> rows;
    for (const auto& [score, entry] : ranked)
    {
        listed.push_back(entry);
        rows.push_back({entry.name, dotted({entry.factory ? "" : "Mine", entry.category}),
                        summaries.of(entry).seconds, Icon::star, entry.isFavourite});
    }
    rooms.setRows(std::move(rows));
    if (listed != earlier)
    {
        rooms.scrollToEnsureRowIsOnscreen(0);
        rooms.select(isSearching ? -1 : library.indexOfLoaded(listed, slot));
    }
    repaint();
}

void PresetBrowser::showLoaded()
{
    const auto index = library.indexOfLoaded(entries, slot);
    details.show(slot,
                 index < 0 ? std::nullopt : std::optional(entries[static_cast<size_t>(index)]));
}

void PresetBrowser::refresh()
{
    if (!isVisible())
        return;
    if (assignIfChanged(room, viewModel.scene()[slot].room) && !isSearching)
        rooms.select(library.indexOfLoaded(listed, slot));
    showLoaded();
}

bool PresetBrowser::keyPressed(const juce::KeyPress& key)
{
    return ListField::movesSelection(key) ? rooms.keyPressed(key) : Dialog::keyPressed(key);
}

void PresetBrowser::layOutBody()
{
    auto area = body();
    auto left = area.removeFromLeft(306);
    auto buttons = left.removeFromBottom(32);
    init.setBounds(buttons.removeFromLeft(74));
    showFolder.setBounds(buttons.removeFromRight(112));
    copy.setBounds(buttons.reduced(8, 0));
    left.removeFromBottom(12);
    categories.setBounds(left.removeFromLeft(156));
    tags.setBounds(left.withTrimmedLeft(10));

    auto middle = area.removeFromLeft(410).withTrimmedLeft(20);
    search.setBounds(middle.removeFromTop(36));
    rooms.setBounds(middle.withTrimmedTop(10));
    details.setBounds(area.withTrimmedLeft(canvasMargin));
}

void PresetBrowser::paintBody(juce::Graphics& g)
{
    const auto* advice = !search.isEmpty() ? "No preset matches."
                         : categories.getSelectedRow() == 1
                             ? "The presets that you save appear here."
                             : "Click a preset's star to list it here.";
    if (listed.empty())
        drawTextLine(g, advice, rooms.getBounds().withHeight(80).toFloat(), styles::body,
                     colours::hint, juce::Justification::centred);
}
} // namespace tailfit::ui
