#include "Engine/Routing.h"

namespace tailfit
{
Routing Routing::perOutput(size_t numInputs, size_t numOutputs)
{
    Routing routing{numInputs, numOutputs};
    for (size_t output = 0; numInputs > 0 && output < numOutputs; ++output)
        routing.routes.push_back({output % numInputs, output, output});
    return routing;
}

Routing Routing::matrix(size_t numInputs, size_t numOutputs)
{
    Routing routing{numInputs, numOutputs};
    for (size_t input = 0; input < numInputs; ++input)
        for (size_t output = 0; output < numOutputs; ++output)
            routing.routes.push_back({input, output, input * numOutputs + output});
    return routing;
}
} // namespace tailfit
