// Prints the measured tables of docs/reference/spatial-accuracy.md.

#include "Benchmarks/Space/Tables.h"

#include <cstdio>

int main(int argc, char** argv)
try
{
    using namespace tailfit::bench;
    if (argc > 2 || (argc == 2 && argv[1][0] == '-'))
    {
        std::fputs("Usage: tailfit-space [FOLDER_OF_MEASURED_ROOMS]\n", stderr);
        return 2;
    }

    printLayoutTable();
    printSpacedPairTable();
    printCoincidentPairTable();
    printArrayDelayTable();
    printArrayCoherenceTable();
    printImageSourceTable();
    if (argc == 2)
        printBFormatTable(argv[1]);
    else
        std::puts("\nSkipped the B-format table, which needs a folder of measured rooms.");
    printDesignTable();
    printMorphTable();
    return 0;
}
catch (const std::exception& error)
{
    std::fprintf(stderr, "tailfit-space: %s\n", error.what());
    return 1;
}
