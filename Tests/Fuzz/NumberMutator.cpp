#include "Dsp/Random.h"
#include "Fuzz/Fuzzer.h"

#include <array>
#include <string>

/** Changing bytes mostly breaks the JSON. Half the time this puts extreme values into it instead,
    which reaches the range checks and the arithmetic behind them. */
size_t LLVMFuzzerCustomMutator(uint8_t* data, size_t size, size_t room, unsigned seed)
{
    constexpr std::array extremes{"0",    "1",    "-1",   "0.9999", "-0.9999", "1e-300", "1e-12",
                                  "1e-5", "1e-4", "1e-3", "0.02",   "4",       "10",     "100",
                                  "140",  "160",  "220",  "-260",   "-500",    "1000",   "-1000",
                                  "1999", "1e6",  "-1e6", "1e12",   "1e308"};
    tailfit::Random random(seed);
    if (size == 0 || random.below(2) == 0)
        return LLVMFuzzerMutate(data, size, room);

    std::string text(tailfit::test::fuzzedBytes(data, size));
    for (auto count = 1 + random.below(3); count > 0; --count)
    {
        const auto before = text.find_first_of(":[,", random.below(text.size()));
        if (before == std::string::npos)
            continue;

        const auto end =
            std::min(text.find_first_not_of(" -.0123456789e", before + 1), text.size());
        if (text.find_first_of("0123456789", before) < end)
            text.replace(before + 1, end - before - 1, extremes[random.below(extremes.size())]);
    }
    return text.copy(reinterpret_cast<char*>(data), room);
}
