#include "Dsp/Fft.h"

#include "Dsp/Maths.h"

#include <fftw3.h>

#include <algorithm>
#include <array>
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

/** Keeps what was made for recent sizes, since making it costs more than a transform. */
template <typename Made>
std::shared_ptr<const Made> cachedFor(size_t size)
{
    constexpr size_t mostPoints = 1 << 22;
    fftPlannerMutex(); // Constructed first, so that it outlives the plans.
    static std::mutex mutex;
    static std::map<size_t, std::shared_ptr<const Made>> kept;
    static size_t keptPoints = 0;

    const std::scoped_lock lock(mutex);
    if (const auto found = kept.find(size); found != kept.end())
        return found->second;

    if (keptPoints > mostPoints)
    {
        kept.clear();
        keptPoints = 0;
    }
    auto made = std::make_shared<const Made>(size);
    keptPoints += size;
    return kept[size] = std::move(made);
}

size_t evenSize(size_t size)
{
    if (size == 0 || size % 2 != 0)
        throw std::invalid_argument("a real transform needs an even size");
    return size;
}

/** The step between the transform of a real signal and that of its samples taken in pairs as
    complex numbers, for each bin below the middle and its mirror image. */
void untangle(Complex* __restrict low, Complex* __restrict high, const Complex* turns, size_t count,
              float direction, float scale)
{
    // The mirror images are turned round in blocks, so that the arithmetic vectorises.
    constexpr size_t blockSize = 128;
    std::array<Complex, blockSize> mirrors;
    for (size_t start = 0; start < count; start += blockSize)
    {
        const auto size = std::min(blockSize, count - start);
        for (size_t k = 0; k < size; ++k)
            mirrors[k] = *(high - start - k);

        auto* a = reinterpret_cast<float*>(low + start);
        auto* b = reinterpret_cast<float*>(mirrors.data());
        const auto* turn = reinterpret_cast<const float*>(turns + start);
        for (size_t re = 0, im = 1; re < 2 * size; re += 2, im += 2)
        {
            const Complex sum(a[re] + b[re], a[im] - b[im]);
            const auto turned =
                multiply({a[re] - b[re], a[im] + b[im]}, {turn[re], direction * turn[im]});
            a[re] = scale * (sum.real() + turned.real());
            a[im] = scale * (sum.imag() + turned.imag());
            b[re] = scale * (sum.real() - turned.real());
            b[im] = scale * (turned.imag() - sum.imag());
        }

        for (size_t k = 0; k < size; ++k)
            *(high - start - k) = mirrors[k];
    }
}
} // namespace

/** Estimated, not measured: the same plan in every run gives the same rounding in every run. */
struct ComplexFft::Plans
{
    explicit Plans(size_t size)
    {
        const auto n = static_cast<int>(size);
        const std::scoped_lock lock(fftPlannerMutex());
        auto* in = fftwf_alloc_complex(size);
        auto* out = fftwf_alloc_complex(size);
        if (in != nullptr && out != nullptr)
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
        const std::scoped_lock lock(fftPlannerMutex());
        fftwf_destroy_plan(forward);
        fftwf_destroy_plan(inverse);
    }

    fftwf_plan forward = nullptr, inverse = nullptr;
};

/** -i exp(-2 pi i k / size), for k from 1 to below a quarter of the size. */
struct RealFft::Turns
{
    explicit Turns(size_t size) : values((size - 2) / 4)
    {
        const auto step = std::polar(1.0, -twoPi / static_cast<double>(size));
        std::complex<double> turn(0, -1);
        for (auto& value : values)
            value = Complex(turn *= step);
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
    fftwf_execute_dft(plans->forward, asFftw(samples), asFftw(bins));
}

void ComplexFft::inverse(const Complex* bins, Complex* samples) const
{
    fftwf_execute_dft(plans->inverse, asFftw(bins), asFftw(samples));
}

// FFTW's own real transforms take milliseconds each to plan, a third of the fit of a small
// room. A complex one of half the size is planned a hundred times sooner, and runs as fast.
RealFft::RealFft(size_t numPoints)
    : half(evenSize(numPoints) / 2), turns(cachedFor<Turns>(numPoints))
{
}

void RealFft::forward(const float* samples, Complex* bins) const
{
    const auto last = half.size();
    half.forward(reinterpret_cast<const Complex*>(samples), bins);
    untangle(bins + 1, bins + last - 1, turns->values.data(), turns->values.size(), 1, 0.5f);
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
    untangle(bins + 1, bins + last - 1, turns->values.data(), turns->values.size(), -1, 1);
    half.inverse(bins, reinterpret_cast<Complex*>(samples));
}
} // namespace tailfit
