#include "Match/Blind/Regressor.h"

namespace tailfit
{
namespace
{
/** The build makes this list from Resources/Matcher/Weights.bin. It holds signed numbers in two's
    complement. */
constexpr uint16_t storedWeights[] = {
#include "MatcherWeights.inc"
};
} // namespace

const Regressor& Regressor::trained()
{
    static const auto regressor = []
    {
        Regressor restored;
        restored.restore(std::vector<int16_t>(std::begin(storedWeights), std::end(storedWeights)));
        return restored;
    }();
    return regressor;
}
} // namespace tailfit
