// Modular arithmetic on vectors of whole numbers held in doubles. Highway includes this once for each instruction set.
//
// A double holds 53 bits and a prime has 36, so sums need no reduction on the way through a transform. A fused
// multiply-add gives the part of a product that rounding lost, which makes a modular product exact.

#if defined(BLINDFIT_RING_MODULAR_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BLINDFIT_RING_MODULAR_INL
#undef BLINDFIT_RING_MODULAR_INL
#else
#define BLINDFIT_RING_MODULAR_INL
#endif

#include <hwy/highway.h>

#include <algorithm>
#include <cstdint>

HWY_BEFORE_NAMESPACE();
namespace blindfit::ring::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Doubles = hn::CappedTag<double, 8>;
using Words = hn::RebindToUnsigned<Doubles>;
using Vector = hn::Vec<Doubles>;
inline constexpr std::size_t width = hn::MaxLanes(Doubles());

HWY_INLINE Vector splat(double value) {
    return hn::Set(Doubles(), value);
}

HWY_INLINE Vector load(const double* from) {
    return hn::LoadU(Doubles(), from);
}

HWY_INLINE void store(Vector values, double* to) {
    hn::StoreU(values, Doubles(), to);
}

// The mantissa of 2^52 + n is n, for n below 2^52. AVX2 has no conversion between words and doubles.
HWY_INLINE Vector load(const std::uint64_t* from) {
    return hn::Sub(hn::Or(hn::BitCast(Doubles(), hn::LoadU(Words(), from)), splat(0x1p52)), splat(0x1p52));
}

HWY_INLINE void store(Vector values, std::uint64_t* to) {
    hn::StoreU(hn::BitCast(Words(), hn::Xor(hn::Add(values, splat(0x1p52)), splat(0x1p52))), Words(), to);
}

// Residues modulo t.
using Narrow = hn::Rebind<std::int32_t, Doubles>;

HWY_INLINE Vector load(const std::uint32_t* from) {
    return hn::PromoteTo(Doubles(), hn::LoadU(Narrow(), reinterpret_cast<const std::int32_t*>(from)));
}

HWY_INLINE void store(Vector values, std::uint32_t* to) {
    hn::StoreU(hn::DemoteTo(Narrow(), values), Narrow(), reinterpret_cast<std::int32_t*>(to));
}

/// The first `count` values of a vector, or all if there are more.
HWY_INLINE Vector load(const std::uint32_t* from, std::size_t count) {
    if (count >= width) {
        return load(from);
    }
    std::uint32_t words[width] = {};
    std::copy_n(from, count, words);
    return load(words);
}

HWY_INLINE void store(Vector values, std::uint32_t* to, std::size_t count) {
    if (count >= width) {
        store(values, to);
        return;
    }
    std::uint32_t words[width];
    store(values, words);
    std::copy_n(words, count, to);
}

class Modulus {
public:
    HWY_INLINE explicit Modulus(std::uint64_t modulus)
        : modulus_(splat(static_cast<double>(modulus))), reciprocal_(splat(1 / static_cast<double>(modulus))) {}

    /// The residue from -p/2 to p/2 of a value below 2^49 in size.
    HWY_INLINE Vector centre(Vector value) const { return hn::NegMulAdd(quotient(value), modulus_, value); }

    /// The residue from 0 to p - 1 of a value below p in size.
    HWY_INLINE Vector lift(Vector value) const {
        return hn::Add(value, hn::IfThenElseZero(hn::Lt(value, hn::Zero(Doubles())), modulus_));
    }

    /// The residue from 0 to p - 1 of a value below 2^49 in size.
    HWY_INLINE Vector reduce(Vector value) const { return lift(centre(value)); }

    /// A residue of the product that is below 0.7 p in size, if the product is below 2^49 p.
    HWY_INLINE Vector multiply(Vector left, Vector right) const {
        const Vector rounded = hn::Mul(left, right);
#if HWY_NATIVE_FMA
        return hn::Add(hn::NegMulAdd(quotient(rounded), modulus_, rounded), hn::MulSub(left, right, rounded));
#elif HWY_ARCH_WASM
        // The low 51 bits of a whole number plus 1.5 * 2^52 are its own, and they suffice for the small remainder.
        const auto low_bits = [](Vector value) { return hn::BitCast(Words(), hn::Add(value, splat(0x1.8p52))); };
        const auto remainder =
            hn::Sub(hn::Mul(low_bits(left), low_bits(right)), hn::Mul(low_bits(quotient(rounded)), low_bits(modulus_)));
        const auto raised =
            hn::And(hn::Add(remainder, hn::Set(Words(), 1ULL << 50U)), hn::Set(Words(), (1ULL << 51U) - 1));
        return hn::Sub(hn::Or(hn::BitCast(Doubles(), raised), splat(0x1p52)), splat(0x1p52 + 0x1p50));
#else
        // The remainder is small, so it survives products that wrap around 2^64.
        double lefts[width];
        double rights[width];
        double results[width];
        store(left, lefts);
        store(right, rights);
        store(quotient(rounded), results);
        const auto word = [](double value) { return static_cast<std::uint64_t>(static_cast<std::int64_t>(value)); };
        const std::uint64_t modulus = word(hn::GetLane(modulus_));
        for (std::size_t i = 0; i < width; ++i) {
            const std::uint64_t remainder = word(lefts[i]) * word(rights[i]) - word(results[i]) * modulus;
            results[i] = static_cast<double>(static_cast<std::int64_t>(remainder));
        }
        return load(results);
#endif
    }

private:
    /// value / p, rounded to the nearest whole number by an addend that leaves no room for a fraction.
    HWY_INLINE Vector quotient(Vector value) const {
        return hn::Sub(hn::MulAdd(value, reciprocal_, splat(0x1.8p52)), splat(0x1.8p52));
    }

    Vector modulus_;
    Vector reciprocal_;
};

}  // namespace blindfit::ring::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
