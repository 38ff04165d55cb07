#pragma once

/* The Catalogue layer lists all that a user can choose by name: the factory presets, and the
   presets and responses in the user's folders. It also keeps the cache of fits.

       Catalogue catalogue;
       const Filter filter{.search = "long pad", .sortBy = SortBy::decay};
       for (const Entry& entry : filter.apply(*catalogue.entries()))
           std::cout << entry.name() << '\n';
*/

#include "Catalogue/FactsIndex.h"
#include "Catalogue/Filter.h"
#include "Dsp/Progress.h"

#include <mutex>

namespace tailfit
{
/** A listing that is kept in memory, with the facts that are known of its files. Constructing it
    reads nothing. Any thread but the audio thread may use it. */
class Catalogue
{
public:
    using Entries = std::shared_ptr<const std::vector<Entry>>;

    Catalogue() = default;

    /** Stores the facts that the cache does not hold yet. */
    ~Catalogue();
    Catalogue(const Catalogue&) = delete;
    Catalogue& operator=(const Catalogue&) = delete;

    /** The last listing, or the first one. */
    Entries entries();

    /** The last listing, or else the factory presets alone. It never waits for a disk. */
    Entries entriesSoFar();

    /** Looks at the folders again. */
    Entries refresh();

    /** Reads the files of these entries for their facts, and keeps those. */
    void survey(std::span<const Entry> unread, const Progress& progress = {});

    /** Replaces a response's estimated facts by those of its fit. */
    void noteFit(const std::filesystem::path& file, const Room& room);

private:
    void keep(const FactsIndex& found);

    /** The mutex must be held. */
    void publish(std::vector<Entry> listed);

    std::mutex listingMutex, mutex;
    Entries newest;
    FactsIndex known, unstored;
};

/** Returns up to so many entries that have no facts yet, with presets before responses. */
std::vector<Entry> unsurveyed(std::span<const Entry> entries, size_t most = SIZE_MAX);

/** Writes a user's preset again with these tags. Those of any other entry go into a list of the
    user's, so that its file stays as it is. Throws Error. */
void setTags(const Entry& entry, const std::vector<std::string>& tags);
} // namespace tailfit
