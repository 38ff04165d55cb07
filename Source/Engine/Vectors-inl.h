// Highway includes this once for each instruction set.
#if defined(TAILFIT_VECTORS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TAILFIT_VECTORS_INL
#undef TAILFIT_VECTORS_INL
#else
#define TAILFIT_VECTORS_INL
#endif

#include "Engine/Sizes.h"

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace tailfit::engine::HWY_NAMESPACE
{
namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<float, binsPerTile / 4>;
using Vector = hn::Vec<Tag>;

inline constexpr size_t numLanes = hn::MaxLanes(Tag());

HWY_INLINE Vector load(const float* from)
{
    return hn::LoadU(Tag(), from);
}

HWY_INLINE void store(Vector value, float* to)
{
    hn::StoreU(value, Tag(), to);
}

HWY_INLINE Vector broadcast(float value)
{
    return hn::Set(Tag(), value);
}

/** One complex value in each lane. */
template <typename Lanes>
struct ComplexVector
{
    hn::Vec<Lanes> real, imag;
};

template <typename Lanes = Tag>
HWY_INLINE ComplexVector<Lanes> loadComplex(const float* real, const float* imag)
{
    return {hn::LoadU(Lanes(), real), hn::LoadU(Lanes(), imag)};
}

template <typename Lanes>
HWY_INLINE void storeComplex(const ComplexVector<Lanes>& value, float* real, float* imag)
{
    hn::StoreU(value.real, Lanes(), real);
    hn::StoreU(value.imag, Lanes(), imag);
}

/** These two take the address of a real part in a tile. */
template <typename Lanes = Tag>
HWY_INLINE ComplexVector<Lanes> loadBins(const float* bins)
{
    return loadComplex<Lanes>(bins, bins + binsPerTile);
}

template <typename Lanes>
HWY_INLINE void storeBins(const ComplexVector<Lanes>& value, float* bins)
{
    storeComplex(value, bins, bins + binsPerTile);
}
} // namespace tailfit::engine::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
