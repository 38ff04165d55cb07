#include "Dsp/Fft.h"

#include <fftw3.h>

#include <algorithm>
#include <map>

namespace tailfit
{
namespace
{
enum class PlanKind
{
    realForward,
    realInverse,
    complexForward,
    complexInverse
};

using SharedPlan = std::shared_ptr<fftwf_plan_s>;

fftwf_complex* asFftw(const Complex* values)
{
    return reinterpret_cast<fftwf_complex*>(const_cast<Complex*>(values));
}

/** Estimated, not measured: the same plan in every run gives the same rounding in every run. */
SharedPlan makePlan(PlanKind kind, size_t size)
{
    const auto n = static_cast<int>(size);
    const std::scoped_lock lock(fftPlannerMutex());
    auto* in = fftwf_alloc_complex(size);
    auto* out = fftwf_alloc_complex(size);
    fftwf_plan plan = nullptr;

    if (in != nullptr && out != nullptr)
    {
        if (kind == PlanKind::realForward)
            plan = fftwf_plan_dft_r2c_1d(n, *in, out, FFTW_ESTIMATE);
        else if (kind == PlanKind::realInverse)
            plan = fftwf_plan_dft_c2r_1d(n, in, *out, FFTW_ESTIMATE);
        else
            plan = fftwf_plan_dft_1d(
                n, in, out, kind == PlanKind::complexForward ? FFTW_FORWARD : FFTW_BACKWARD,
                FFTW_ESTIMATE);
    }

    fftwf_free(in);
    fftwf_free(out);
    if (plan == nullptr)
        throw std::bad_alloc();

    return {plan, [](fftwf_plan unused)
            {
                const std::scoped_lock destroyLock(fftPlannerMutex());
                fftwf_destroy_plan(unused);
            }};
}

/** Keeps recent plans, since planning costs more than a transform. */
class PlanCache
{
public:
    PlanCache() { fftPlannerMutex(); } // Constructed first, so that it outlives the plans.

    SharedPlan get(PlanKind kind, size_t size)
    {
        const std::scoped_lock lock(mutex);
        if (const auto found = plans.find({kind, size}); found != plans.end())
            return found->second;

        if (heldPoints > mostPoints)
        {
            plans.clear();
            heldPoints = 0;
        }
        heldPoints += size;
        return plans[{kind, size}] = makePlan(kind, size);
    }

private:
    static constexpr size_t mostPoints = 1 << 23;

    std::mutex mutex;
    std::map<std::pair<PlanKind, size_t>, SharedPlan> plans;
    size_t heldPoints = 0;
};

SharedPlan cachedPlan(PlanKind kind, size_t size)
{
    static PlanCache cache;
    return cache.get(kind, size);
}
} // namespace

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

RealFft::RealFft(size_t numPoints)
    : points(numPoints), forwardPlan(cachedPlan(PlanKind::realForward, points)),
      inversePlan(cachedPlan(PlanKind::realInverse, points))
{
}

void RealFft::forward(const float* samples, Complex* bins) const
{
    fftwf_execute_dft_r2c(forwardPlan.get(), const_cast<float*>(samples), asFftw(bins));
}

void RealFft::inverse(Complex* bins, float* samples) const
{
    fftwf_execute_dft_c2r(inversePlan.get(), asFftw(bins), samples);
}

ComplexFft::ComplexFft(size_t numPoints)
    : points(numPoints), forwardPlan(cachedPlan(PlanKind::complexForward, points)),
      inversePlan(cachedPlan(PlanKind::complexInverse, points))
{
}

void ComplexFft::forward(const Complex* samples, Complex* bins) const
{
    fftwf_execute_dft(forwardPlan.get(), asFftw(samples), asFftw(bins));
}

void ComplexFft::inverse(const Complex* bins, Complex* samples) const
{
    fftwf_execute_dft(inversePlan.get(), asFftw(bins), asFftw(samples));
}
} // namespace tailfit
