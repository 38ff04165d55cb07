// Measures how soon a step through a folder of responses is heard, and how soon a thousand entries
// are listed. It uses a preset folder and a cache of its own, which start empty.

#include "Catalogue/Listing.h"
#include "Files/Text.h"
#include "Files/WholeFile.h"
#include "Session/Browser.h"
#include "Session/Session.h"
#include "Support/Fixtures.h"

#include <algorithm>
#include <cstdio>

namespace
{
using namespace tailfit;
using Clock = std::chrono::steady_clock;

double msSince(Clock::time_point start)
{
    return std::chrono::duration<double, std::milli>(Clock::now() - start).count();
}

void printTimes(const char* what, std::vector<double> ms)
{
    std::ranges::sort(ms);
    std::printf("%-34s %3zu steps: median %5.0f ms, 90%% %5.0f ms, slowest %5.0f ms\n", what,
                ms.size(), ms[ms.size() / 2], ms[ms.size() * 9 / 10], ms.back());
}

/** Plays noise through the session in real time, as a host does. */
class LiveHost
{
public:
    static constexpr double rate = 48000;
    static constexpr size_t blockSize = 256;

    explicit LiveHost(Session& session)
    {
        session.player().prepare({rate, Layout::stereo, Layout::stereo});
        thread = std::thread([this, &session] { play(session.player()); });
    }

    ~LiveHost()
    {
        isEnding = true;
        thread.join();
    }

    /** Returns once a whole block has been played since the call. */
    void waitForBlock() const
    {
        for (const uint64_t start = numBlocks; numBlocks < start + 2;)
            std::this_thread::sleep_for(std::chrono::microseconds(200));
    }

private:
    void play(Player& player)
    {
        const auto input = test::whiteNoise(rate, 2, 0.01, 1);
        auto output = input;
        const std::array inputs{input.channels[0].data(), input.channels[1].data()};
        const std::array outputs{output.channels[0].data(), output.channels[1].data()};
        const std::chrono::nanoseconds period(static_cast<int64_t>(1e9 * blockSize / rate));
        for (auto due = Clock::now(); !isEnding; due += period, ++numBlocks)
        {
            std::this_thread::sleep_until(due);
            player.process(inputs.data(), outputs.data(), blockSize);
        }
    }

    std::atomic<bool> isEnding = false;
    std::atomic<uint64_t> numBlocks = 0;
    std::thread thread;
};

/** From the call that an arrow makes until a block has been played with the new kernel. */
double stepMs(Session& session, const LiveHost& host)
{
    const auto earlier = session.status().response;
    const auto start = Clock::now();
    session.browser().step(1);
    for (auto status = session.status(); status.response == earlier; status = session.status())
    {
        if (status.message.kind == Message::Kind::error)
            throw Error(status.message.text);
        std::this_thread::sleep_for(std::chrono::microseconds(500));
    }
    host.waitForBlock();
    return msSince(start);
}

void measureSteps(const std::vector<Entry>& entries)
{
    Session session;
    const LiveHost host(session);
    session.browser().open({{entries.front().path}});

    const auto goRound = [&](bool looksAhead)
    {
        std::vector<double> ms;
        for (auto count = std::ranges::count_if(entries, &Entry::isListed); count > 0; --count)
        {
            session.waitUntilSettled();
            if (!looksAhead)
                session.browser().ahead().rest();
            session.browser().ahead().waitUntilIdle();

            // The user listens for at least as long as the last crossfade takes.
            std::this_thread::sleep_for(std::chrono::milliseconds(200));
            ms.push_back(stepMs(session, host));
        }
        return ms;
    };
    printTimes("New files, fitted ahead", goRound(true));
    printTimes("From the cache, not fitted ahead", goRound(false));
}

void measureListing(const char* what, const std::string& bytes, const std::string& extension)
{
    const test::TemporaryFolder presets;
    test::setVariable("TAILFIT_PRESETS", presets.path().string());
    writeFile(presets / "original", bytes);
    for (int i = 0; i < 1000; ++i)
        std::filesystem::create_hard_link(
            presets / "original", presets / ("Large hall, row " + std::to_string(i) + extension));

    const auto start = Clock::now();
    const auto listed = Filter().apply(*Catalogue().entries());
    std::printf("%-34s %zu entries listed in %.0f ms\n", what, listed.size(), msSince(start));
}
} // namespace

int main(int argc, char* argv[])
{
    try
    {
        auto entries = argc == 2 ? listEntriesIn(pathFromUtf8(argv[1])) : std::vector<Entry>();
        if (entries.size() < 2)
            throw Error("usage: tailfit-browse FOLDER_OF_RESPONSES");

        const test::TemporaryFolder home;
        test::setVariable("TAILFIT_CACHE", (home / "cache").string());
        measureListing("1000 presets", std::string(defaultFactoryRoom().text), ".tailfit");
        measureListing("1000 responses", readFile(entries.front().path, SIZE_MAX),
                       lowerCaseExtension(entries.front().path));
        measureSteps(entries);
        return 0;
    }
    catch (const std::exception& error)
    {
        std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
}
