#include "Dsp/Fft.h"

#include "Dsp/Maths.h"
#include "Dsp/MixedRadixFft.h"
#include "Dsp/Phasors.h"
#include "Dsp/SpareMemory.h"
#include "Dsp/VectorLoops.h"

#include <fftw3.h>

#include <algorithm>
#include <map>
#include <stdexcept>

namespace tailfit
{
namespace
{
fftwf_complex* asFftw(const void* values)
{
    return static_cast<fftwf_complex*>(const_cast<void*>(values));
}

/** Caches plans and twiddle factors by size, because making them costs more than a transform. */
template <typename Table>
std::shared_ptr<const Table> cachedFor(size_t size)
{
    constexpr size_t maxCachedPoints = 1 << 22;
    // The mutex is constructed before the cache, so that it outlives the cached plans.
    fftPlannerMutex();
    static std::mutex mutex;
    static std::map<size_t, std::shared_ptr<const Table>> cache;
    static size_t cachedPoints = 0;

    const std::scoped_lock lock(mutex);
    if (const auto found = cache.find(size); found != cache.end())
        return found->second;

    if (cachedPoints > maxCachedPoints)
    {
        cache.clear();
        cachedPoints = 0;
    }
    auto table = std::make_shared<const Table>(size);
    cachedPoints += size;
    return cache[size] = std::move(table);
}

size_t evenSize(size_t size)
{
    if (size == 0 || size % 2 != 0)
        throw std::invalid_argument("a real transform needs an even size");
    return size;
}
} // namespace

/** Plans use FFTW_ESTIMATE, because measured plans, and so their rounding, vary between runs. */
struct ComplexFft::Plans
{
    explicit Plans(size_t size) : mixedRadix(MixedRadixFft::plan(size))
    {
        if (mixedRadix)
            return;

        const auto n = static_cast<int>(size);
        const std::scoped_lock lock(fftPlannerMutex());
        auto* in = fftwf_alloc_complex(size);
        auto* out = fftwf_alloc_complex(size);

        // FFTW aborts if it runs out of memory. Its tables take less than the two buffers do.
        if (in != nullptr && out != nullptr && hasSpareBytes(2 * size * sizeof(Complex)))
        {
            forward = fftwf_plan_dft_1d(n, in, out, FFTW_FORWARD, FFTW_ESTIMATE);
            inverse = fftwf_plan_dft_1d(n, in, out, FFTW_BACKWARD, FFTW_ESTIMATE);
        }
        fftwf_free(in);
        fftwf_free(out);
        if (forward == nullptr)
            throw std::bad_alloc();
    }

    Plans(const Plans&) = delete;
    Plans& operator=(const Plans&) = delete;

    ~Plans()
    {
        if (mixedRadix)
            return;

        const std::scoped_lock lock(fftPlannerMutex());
        fftwf_destroy_plan(forward);
        fftwf_destroy_plan(inverse);
    }

    /** FFTW has no plans where this is set. */
    std::optional<MixedRadixFft> mixedRadix;
    fftwf_plan forward = nullptr, inverse = nullptr;
};

/** The twiddle factors -i exp(-2 pi i k / size), for k from 1 to below a quarter of the size. */
struct RealFft::Twiddles
{
    explicit Twiddles(size_t size) : values((size - 2) / 4)
    {
        const auto radians = -twoPi / static_cast<double>(size);
        fillWithPhasors(values, radians - pi / 2, radians);
    }

    std::vector<Complex> values;
};

std::mutex& fftPlannerMutex()
{
    static std::mutex mutex;
    return mutex;
}

size_t fastFftSize(size_t atLeast)
{
    auto best = std::max<size_t>(2 * atLeast, 2);
    for (size_t fives = 2; fives < best; fives *= 5)
        for (auto threes = fives; threes < best; threes *= 3)
        {
            auto size = threes;
            while (size < atLeast)
                size *= 2;
            best = std::min(best, size);
        }
    return best;
}

ComplexFft::ComplexFft(size_t numPoints) : points(numPoints), plans(cachedFor<Plans>(points)) {}

void ComplexFft::forward(const Complex* samples, Complex* bins) const
{
    if (plans->mixedRadix)
        return plans->mixedRadix->run(samples, bins, -1);
    fftwf_execute_dft(plans->forward, asFftw(samples), asFftw(bins));
}

void ComplexFft::inverse(const Complex* bins, Complex* samples) const
{
    if (plans->mixedRadix)
        return plans->mixedRadix->run(bins, samples, 1);
    fftwf_execute_dft(plans->inverse, asFftw(bins), asFftw(samples));
}

// FFTW takes milliseconds to plan each real transform, which would be a third of the time needed to
// fit a small room. A complex transform of half the size is planned a hundred times faster, and
// runs as fast.
RealFft::RealFft(size_t numPoints)
    : half(evenSize(numPoints) / 2), twiddles(cachedFor<Twiddles>(numPoints))
{
}

void RealFft::forward(const float* samples, Complex* bins) const
{
    const auto last = half.size();
    half.forward(reinterpret_cast<const Complex*>(samples), bins);
    vectorLoops().splitRealSpectrum(bins + 1, bins + last - 1, twiddles->values.data(),
                                    twiddles->values.size(), 1, 0.5f);
    if (last % 2 == 0)
        bins[last / 2] = std::conj(bins[last / 2]);
    bins[last] = bins[0].real() - bins[0].imag();
    bins[0] = bins[0].real() + bins[0].imag();
}

void RealFft::inverse(Complex* bins, float* samples) const
{
    const auto last = half.size();
    bins[0] = {bins[0].real() + bins[last].real(), bins[0].real() - bins[last].real()};
    if (last % 2 == 0)
        bins[last / 2] = 2.0f * std::conj(bins[last / 2]);
    vectorLoops().splitRealSpectrum(bins + 1, bins + last - 1, twiddles->values.data(),
                                    twiddles->values.size(), -1, 1);
    half.inverse(bins, reinterpret_cast<Complex*>(samples));
}
} // namespace tailfit
