#include "Benchmarks/Papers/Studies.h"
#include "Files/WholeFile.h"

#include <array>
#include <cstdio>

using namespace tailfit;
using namespace tailfit::test;

namespace
{
struct Study
{
    const char* name;
    void (*run)(const FigureSink&);
};

constexpr std::array studies{Study{"exact", studyAuthorsFits}, Study{"noise", studyNoise},
                             Study{"arma", studyArma}, Study{"roots", studyRoots},
                             Study{"analysis", studyAnalysis}};
} // namespace

int main(int argc, char** argv)
try
{
    const std::string_view chosen = argc == 2 || argc == 3 ? argv[1] : "";
    const FigureSink save = [&](const std::string& name, const Plot& plot)
    {
        if (argc == 3)
            writeFile(std::filesystem::path(argv[2]) / (name + ".svg"), toSvg(plot));
    };

    auto isKnown = false;
    for (const auto& study : studies)
        if (chosen == "all" || chosen == study.name)
        {
            isKnown = true;
            std::printf("\n## %s\n\n", study.name);
            study.run(save);
        }
    if (isKnown)
        return 0;

    std::fputs("Usage: tailfit-papers all|exact|noise|arma|roots|analysis [FIGURE_FOLDER]\n"
               "exact and roots read measured rooms from $TAILFIT_SHARED, or else ../shared.\n",
               stderr);
    return 2;
}
catch (const std::exception& error)
{
    std::fprintf(stderr, "tailfit-papers: %s\n", error.what());
    return 1;
}
