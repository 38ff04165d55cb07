#include "Fuzz/Fuzzer.h"
#include "Session/SavedState.h"

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    using namespace tailfit;
    SavedState state;
    try
    {
        state = decodeState(test::fuzzedBytes(data, size));
    }
    catch (const Error&)
    {
        return 0;
    }

    const auto bytes = encodeState(state);
    test::require(encodeState(decodeState(bytes)) == bytes, "state is saved again as it was");
    return 0;
}
