#include "Catalogue/FactsIndex.h"

#include "Catalogue/CacheFolder.h"

#include <cmath>
#include <sstream>

namespace tailfit
{
namespace
{
constexpr std::string_view factsIndexKey = "facts";

/** Files that were changed or deleted stay in the index, so at this size it starts afresh. */
constexpr size_t mostIndexedFiles = 50000;
} // namespace

FactsIndex readFactsIndex()
{
    std::istringstream text(Cache().read(factsIndexKey).value_or(""));
    text.imbue(std::locale::classic());

    FactsIndex index;
    uint64_t stamp = 0, microseconds = 0;
    unsigned kind = 0, brightness = 0;
    for (Facts facts; text >> stamp >> microseconds >> kind >> brightness >> facts.isEstimate >>
                      facts.standsAlone;)
    {
        facts.time = {static_cast<double>(microseconds) / 1e6, static_cast<TimeKind>(kind)};
        facts.brightness = static_cast<Brightness>(brightness);
        index[stamp] = facts;
    }
    return index;
}

void addToFactsIndex(const FactsIndex& added)
{
    auto index = added;
    if (auto stored = readFactsIndex(); stored.size() < mostIndexedFiles)
        index.merge(stored);

    std::ostringstream text;
    text.imbue(std::locale::classic());
    for (const auto& [stamp, facts] : index)
        text << stamp << ' ' << std::llround(facts.time.seconds * 1e6) << ' '
             << static_cast<int>(facts.time.kind) << ' ' << static_cast<int>(facts.brightness)
             << ' ' << facts.isEstimate << ' ' << facts.standsAlone << '\n';
    Cache().write(factsIndexKey, text.str());
}
} // namespace tailfit
