#pragma once

#include "Report/Plot.h"

#include <cmath>
#include <ctime>
#include <functional>

namespace tailfit::test
{
/** Takes a figure and its file's name, without the ending. */
using FigureSink = std::function<void(const std::string& name, const Plot& plot)>;

// Each study prints Markdown tables for docs/internals/papers.md or docs/reference/analysis.md.

void studyAuthorsFits(const FigureSink& save);
void studyNoise(const FigureSink& save);
void studyArma(const FigureSink& save);
void studyRoots(const FigureSink& save);
void studyAnalysis(const FigureSink& save);

template <typename Work>
double cpuSecondsOf(Work work)
{
    const auto start = std::clock();
    work();
    return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

/** The mean and variance of values that are added one by one. */
class Spread
{
public:
    void add(double value)
    {
        ++numValues;
        sum += value;
        sumOfSquares += value * value;
    }

    int count() const { return numValues; }
    double mean() const { return sum / numValues; }
    double variance() const { return (sumOfSquares - sum * mean()) / (numValues - 1); }

private:
    int numValues = 0;
    double sum = 0, sumOfSquares = 0;
};
} // namespace tailfit::test
