#include "Host.h"
#include "Sections.h"
#include "Session/Session.h"
#include "Support/Fixtures.h"
#include "Table.h"

namespace tailfit::bench
{
namespace
{
/** The CPU time of one call, in milliseconds. */
std::string cpuTimeOf(int numCalls, const std::function<void()>& work)
{
    const auto start = cpuSeconds();
    for (int call = 0; call < numCalls; ++call)
        work();
    return fixed(1000 * (cpuSeconds() - start) / numCalls, 2, " ms");
}

void printStateRow(const std::string& name, const std::string& state)
{
    constexpr int numCalls = 20;
    Session session;
    const auto open = cpuTimeOf(1, [&] { session.restoreState(state); });
    const auto firstSave = cpuTimeOf(1, [&] { session.saveState(); });
    const auto save =
        cpuTimeOf(numCalls,
                  [&]
                  {
                      session.setControl(Control::mix, 0.9f * session.control(Control::mix));
                      session.saveState();
                  });
    const auto openAnother = cpuTimeOf(numCalls, [&] { Session().restoreState(state); });

    session.player().prepare({48000});
    const auto drawn = session.status().response;
    const auto restore = cpuTimeOf(numCalls, [&] { session.restoreState(state); });
    if (*session.saveState() != state || session.status().response != drawn)
        throw Error("the state of " + name + " changed, or was drawn again");
    printRow({name, megabytes(state.size()), open, openAnother, firstSave, save, restore});
}

std::string keptRecordingState()
{
    auto signal = test::decayingNoise(48000, 2, 10, 10, 1);
    for (auto& channel : signal.channels)
        for (auto& sample : channel)
            sample *= 0.1f;

    Session session;
    session.fit({{std::move(signal), Layout::stereo}, "Kept"}, {Keep::all});
    session.waitUntilSettled();
    return *session.saveState();
}
} // namespace

void measureState()
{
    printParagraph("CPU time. Opening is without the draw, and a control moves between autosaves.");
    printHeader({"Room", "State", "Open", "Open in another instance", "First save", "Autosave",
                 "Restore while it plays"});
    const auto hall = *Session().saveState();
    printStateRow("The default hall", hall);
    printStateRow("A kept recording: stereo, 10 s, 48 kHz", keptRecordingState());
}
} // namespace tailfit::bench
