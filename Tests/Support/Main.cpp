#define CATCH_CONFIG_RUNNER
#include "Support/Catch.h"
#include "Support/Fixtures.h"

#include <cstdio>

int main(int argc, char* argv[]) // NOLINT(bugprone-exception-escape): Catch2 catches.
{
    if (argc == 2 && std::string_view(argv[1]) == "[rooms]" &&
        !std::filesystem::exists(tailfit::test::sharedFile("rooms")))
    {
        std::puts("Skipped: these tests need measured rooms in ../shared or $TAILFIT_SHARED.");
        return 0;
    }

    // No test, nor any program that one starts, may meet the user's presets, default or cache.
    const tailfit::test::TemporaryFolder home;
    tailfit::test::setVariable("TAILFIT_PRESETS", (home / "presets").string());
    tailfit::test::setVariable("TAILFIT_CACHE", (home / "cache").string());
    return Catch::Session().run(argc, argv);
}
