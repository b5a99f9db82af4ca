// Sums of products of ciphertexts and plaintexts. Highway includes this once for each instruction set.
//
// The work goes prime by prime, so that one prime's tables and sums stay in the cache for all the products.

#if defined(BLINDFIT_RING_PRODUCTS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BLINDFIT_RING_PRODUCTS_INL
#undef BLINDFIT_RING_PRODUCTS_INL
#else
#define BLINDFIT_RING_PRODUCTS_INL
#endif

#include <functional>

#include "ring/products.hpp"
#include "ring/transform-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace blindfit::ring::HWY_NAMESPACE {

HWY_INLINE Vector load(const Operand::Packed& packed, std::size_t at) {
    const auto low = hn::PromoteTo(Narrow(), hn::LoadU(hn::Rebind<std::uint8_t, Doubles>(), &packed.low[at]));
    return hn::MulAdd(load(&packed.high[at]), splat(256), hn::PromoteTo(Doubles(), low));
}

/// What turns the result of an inverse transform into coefficients.
HWY_INLINE Vector scale_of(const PlainSlices& plain) {
    return splat(tables_of(plain_index).inverse_degree * static_cast<double>(plain.slices));
}

inline void encode_kernel(std::span<const std::uint32_t, degree> slots, std::size_t slices, Residues& coefficients) {
    const PlainSlices plain(slices);
    Work work;
    transform_inverse(plain, plain_index, slots.data(), work.data());
    const Vector scale = scale_of(plain);
    for (std::size_t i = 0; i < degree; i += width) {
        store(plain.lift(plain.multiply(load(&work[i]), scale)), &coefficients[i]);
    }
}

/// Turns slots into coefficients from -t/2 to t/2, in two's complement, and divides by X^(slices - 1).
HWY_INLINE void encode_multiplier(std::span<std::uint32_t> slots, std::size_t slices) {
    const PlainSlices plain(slices);
    HWY_ALIGN std::array<double, degree + max_slices> work;
    transform_inverse(plain, plain_index, slots.data(), work.data());
    std::transform(work.begin(), work.begin() + slices, work.begin() + degree, std::negate());
    const Vector scale = scale_of(plain);
    for (std::size_t i = 0; i < degree; i += width) {
        store(plain.multiply(load(&work[i + slices - 1]), scale), &slots[i]);
    }
}

/// Of both polynomials. They are not reduced: each product adds less than 0.7 p.
using Sums = std::array<Work, 2>;
static_assert(max_products <= 4096);

/// Meanwhile it calls the `next` multiplier into the cache.
HWY_INLINE void add_product(const Modulus& modulus, const Operand::Packed& packed, const Work& factor,
                            const Product& next, Sums& sums) {
    const std::size_t within_next = next.slots.size() - 1;
    const std::uint32_t* const wanted = next.slots.data();
    for (std::size_t i = 0; i < degree; i += width) {
        __builtin_prefetch(wanted + (i & within_next), 0, 2);
        const Vector multiplier = load(&factor[i]);
        for (std::size_t half = 0; half < 2; ++half) {
            const Vector product = modulus.multiply(load(packed, half * degree + i), multiplier);
            store(hn::Add(load(&sums[half][i]), product), &sums[half][i]);
        }
    }
}

inline void multiply_add_kernel(Ciphertext& sum, std::span<const Product> products, std::size_t slices) {
    for (const Product& product : products) {
        if (!product.is_scalar()) {
            encode_multiplier(product.slots, slices);
        }
    }
    Work factor;
    Sums sums;
    for (std::size_t index = 0; index < primes.size(); ++index) {
        const Modulus modulus(primes[index]);
        for (std::size_t half = 0; half < 2; ++half) {
            for (std::size_t i = 0; i < degree; i += width) {
                store(load(&sum[half][index][i]), &sums[half][i]);
            }
        }
        for (std::size_t at = 0; at < products.size(); ++at) {
            const auto& [operand, slots] = products[at];
            if (products[at].is_scalar()) {
                factor.fill(hn::GetLane(Modulus(plain_modulus).centre(splat(slots[0]))));
            } else {
                transform_forward(index, slots.data(), factor.data(), &operand->residues[index]);
            }
            add_product(modulus, operand->residues[index], factor, products[(at + 1) % products.size()], sums);
        }
        for (std::size_t half = 0; half < 2; ++half) {
            for (std::size_t i = 0; i < degree; i += width) {
                store(modulus.reduce(load(&sums[half][i])), &sum[half][index][i]);
            }
        }
    }
}

inline void pack_kernel(const Ciphertext& ciphertext, Operand& operand) {
    for (std::size_t index = 0; index < primes.size(); ++index) {
        for (std::size_t half = 0; half < 2; ++half) {
            const std::uint64_t* HWY_RESTRICT const residues = ciphertext[half][index].data();
            std::uint32_t* HWY_RESTRICT const high = &operand.residues[index].high[half * degree];
            std::uint8_t* HWY_RESTRICT const low = &operand.residues[index].low[half * degree];
            for (std::size_t i = 0; i < degree; ++i) {
                high[i] = static_cast<std::uint32_t>(residues[i] >> 8);
                low[i] = static_cast<std::uint8_t>(residues[i]);
            }
        }
    }
}

}  // namespace blindfit::ring::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
