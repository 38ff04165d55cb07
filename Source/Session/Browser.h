#pragma once

#include "Catalogue/Catalogue.h"
#include "Session/Fitter.h"
#include "Session/LookAhead.h"

namespace tailfit
{
class Player;

/** Chooses a Session's rooms from the catalogue, and steps from one to the next. All loading is on
    the fitter thread. Call it from any thread but the audio thread.

        session.browser().open({{"halls/a.wav"}});
        session.browser().step(+1); // Plays halls/b.wav.
*/
class Browser
{
public:
    Browser(SceneStore& sceneStore, Fitter& loader, const Player& playerToDrawFor,
            DrawnAhead& drawn)
        : store(sceneStore), fitter(loader), player(playerToDrawFor), neighbours(drawn)
    {
    }

    /** The fitter's jobs use this object, so this ends them. */
    ~Browser();
    Browser(const Browser&) = delete;
    Browser& operator=(const Browser&) = delete;

    Catalogue& catalogue() { return listing; }

    /** It lasts as long as the session. Changing it makes step() follow it. */
    Filter filter() const;
    void setFilter(Filter newFilter);

    /** Opens a preset, a response, a left and right pair or a recording. */
    void open(MeasurementSource source, const ImportOptions& options = {}, Slot slot = Slot::main);
    void choose(const Entry& entry, const ImportOptions& options = {}, Slot slot = Slot::main);

    /** Loads the next (+1) or previous (-1) room, and wraps around at the ends. After a file was
        opened, that is the next one in its folder, and otherwise the next that the filter lists.
        Files that are no rooms are passed over, with a note. */
    void step(int direction, const ImportOptions& options = {});

    /** The folder that step() goes through, or an empty path if it follows the filter. */
    std::filesystem::path steppedFolder();

    /** Returns the index of the entry that is loaded or loading in the slot. */
    std::optional<size_t> indexOfLoaded(std::span<const Entry> entries, Slot slot);

    /** Prepares the neighbours of the main room, as each load here does by itself. Only this also
        lists the whole catalogue again, which would hold up every step in a large library. */
    void lookAhead(const ImportOptions& options = {});

    /** Frees them, and keeps a load that is under way from preparing more. */
    void rest();
    LookAhead& ahead() { return neighbours; }

private:
    /** Where a slot's room is listed, or the one that is on its way there. */
    ListPlace placeOf(Slot slot);

    /** The entries from the one after the main room's, round to that one itself. */
    std::vector<Entry> entriesOnward(int direction, const std::filesystem::path& folder);
    Catalogue::Entries entriesIn(const std::filesystem::path& folder, bool mustListAgain);

    /** Loads the first of the entries that is a room. */
    void load(std::vector<Entry> entries, bool isInFolder, const ImportOptions& options, Slot slot);
    JobResult firstRoomOf(std::span<const Entry> entries, const ImportOptions& options,
                          const Progress& progress, const Fitter::Preview& preview);

    void lookAheadAfterLoad(const ImportOptions& options);

    /** There is none while a room is loading, since that will ask again. */
    std::optional<LookAhead::Plan> planAhead(const ImportOptions& options);

    SceneStore& store;
    Fitter& fitter;
    const Player& player;
    Catalogue listing;
    std::atomic<bool> isListingStale = false;

    mutable std::mutex mutex;
    Filter chosenFilter;
    int lastDirection = 1;
    uint64_t numRests = 0;

    /** The opened file whose folder a later filter has taken over from. */
    std::string keyLeftForFilter;
    std::filesystem::path listedFolder;
    Catalogue::Entries folderEntries;

    LookAhead neighbours;
};
} // namespace tailfit
