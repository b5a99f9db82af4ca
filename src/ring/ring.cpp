#include "ring/ring.hpp"

#include <hwy/detect_compiler_arch.h>

// The kernels need to know the vector's width when they are compiled. SSE has no fused multiply-add to gain from.
#if HWY_ARCH_X86
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SSE4)
#else
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#endif

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "ring/ring.cpp"
#include <hwy/foreach_target.h>

#include <algorithm>
#include <bit>
#include <cassert>

#include "ring/products-inl.hpp"
#include "ring/transform-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace blindfit::ring::HWY_NAMESPACE {

HWY_INLINE Vector splat_word(std::uint64_t value) {
    return splat(static_cast<double>(value));
}

void forward_kernel(std::size_t index, std::uint64_t* values) {
    Work work;
    transform_forward(index, values, work.data());
    const Modulus modulus(moduli[index]);
    for (std::size_t i = 0; i < degree; i += width) {
        store(modulus.reduce(load(&work[i])), values + i);
    }
}

void inverse_kernel(std::size_t index, std::uint64_t* values) {
    Work work;
    const WholeRing modulus(moduli[index]);
    transform_inverse(modulus, index, values, work.data());
    const Vector scale = splat(tables_of(index).inverse_degree);
    for (std::size_t i = 0; i < degree; i += width) {
        store(modulus.lift(modulus.multiply(load(&work[i]), scale)), values + i);
    }
}

void add_kernel(Polynomial& sum, const Polynomial& addend) {
    for (std::size_t index = 0; index < primes.size(); ++index) {
        const Modulus modulus(primes[index]);
        for (std::size_t i = 0; i < degree; i += width) {
            store(modulus.reduce(hn::Add(load(&sum[index][i]), load(&addend[index][i]))), &sum[index][i]);
        }
    }
}

// With r = (q * message + dither) mod t, the floor is (q * message + dither - r) / t, and q vanishes modulo each prime.
void scale_up_kernel(const Residues& message, const Residues& dither, Polynomial& scaled) {
    constexpr std::uint64_t q_mod_t =
        multiply_mod(multiply_mod(primes[0], primes[1], plain_modulus), primes[2], plain_modulus);
    constexpr std::array inverse_t = {invert_mod(plain_modulus, primes[0]), invert_mod(plain_modulus, primes[1]),
                                      invert_mod(plain_modulus, primes[2])};
    const Modulus plain(plain_modulus);
    Work numerators;
    for (std::size_t i = 0; i < degree; i += width) {
        const Vector addend = load(&dither[i]);
        store(hn::Sub(addend, plain.reduce(hn::MulAdd(load(&message[i]), splat_word(q_mod_t), addend))),
              &numerators[i]);
    }
    for (std::size_t index = 0; index < primes.size(); ++index) {
        const Modulus modulus(primes[index]);
        const Vector factor = splat_word(inverse_t[index]);
        for (std::size_t i = 0; i < degree; i += width) {
            store(modulus.lift(modulus.multiply(load(&numerators[i]), factor)), &scaled[index][i]);
        }
    }
}

void add_wide_kernel(Polynomial& sum, const WideIntegers& addend) {
    for (std::size_t index = 0; index < primes.size(); ++index) {
        const Modulus modulus(primes[index]);
        const Vector radix = splat_word((std::uint64_t{1} << limb_bits) % primes[index]);
        for (std::size_t i = 0; i < degree; i += width) {
            const Vector value = hn::Add(modulus.multiply(load(&addend.high[i]), radix), load(&addend.low[i]));
            store(modulus.reduce(hn::Add(value, load(&sum[index][i]))), &sum[index][i]);
        }
    }
}

// Taking away the centred residue leaves the nearest multiple of a prime, which divides exactly.
void switch_down_kernel(const Polynomial& coefficients, Residues& switched) {
    constexpr std::uint64_t last_in_middle = invert_mod(primes[2], primes[1]);
    constexpr std::uint64_t last_in_first = invert_mod(primes[2], primes[0]);
    constexpr std::uint64_t middle_in_first = invert_mod(primes[1], primes[0]);
    const Modulus first(primes[0]);
    const Modulus middle(primes[1]);
    const Modulus last(primes[2]);
    for (std::size_t i = 0; i < degree; i += width) {
        const Vector excess = last.centre(load(&coefficients[2][i]));
        const Vector upper = middle.multiply(hn::Sub(load(&coefficients[1][i]), excess), splat_word(last_in_middle));
        const Vector lower = first.multiply(hn::Sub(load(&coefficients[0][i]), excess), splat_word(last_in_first));
        const Vector result = first.multiply(hn::Sub(lower, middle.centre(upper)), splat_word(middle_in_first));
        store(first.lift(result), &switched[i]);
    }
}

// Horner's rule, once for each coefficient. Going along the diagonals of its triangle, no product waits for the last.
void shift_kernel(std::span<const std::uint32_t> f, std::span<const std::uint32_t> shifts, std::uint32_t* shifted) {
    const Modulus plain(plain_modulus);
    HWY_ALIGN double work[max_shifted_size * width];
    for (std::size_t i = 0; i < shifts.size(); i += width) {
        const Vector shift = load(&shifts[i], shifts.size() - i);
        for (std::size_t k = 0; k < f.size(); ++k) {
            store(splat(f[k]), work + k * width);
        }
        for (std::size_t lowest = f.size() - 1; lowest-- > 0;) {
            for (double* at = work + lowest * width; at < work + (f.size() - 1) * width; at += width) {
                store(plain.centre(hn::MulAdd(load(at + width), shift, load(at))), at);
            }
        }
        for (std::size_t k = 0; k < f.size(); ++k) {
            store(plain.lift(load(work + k * width)), shifted + k * shifts.size() + i, shifts.size() - i);
        }
    }
}

void add_products_kernel(std::span<std::uint32_t> sum, const std::uint32_t* left, const std::uint32_t* right) {
    const Modulus plain(plain_modulus);
    for (std::size_t i = 0; i < sum.size(); i += width) {
        const std::size_t rest = sum.size() - i;
        store(plain.reduce(hn::MulAdd(load(left + i, rest), load(right + i, rest), load(&sum[i], rest))), &sum[i],
              rest);
    }
}

void add_multiples_kernel(std::span<std::uint32_t> sum, const std::uint32_t* values, std::uint32_t factor) {
    const Modulus plain(plain_modulus);
    for (std::size_t i = 0; i < sum.size(); i += width) {
        const std::size_t rest = sum.size() - i;
        store(plain.reduce(hn::MulAdd(load(values + i, rest), splat(factor), load(&sum[i], rest))), &sum[i], rest);
    }
}

// Square and multiply, from the exponent's second bit down.
void raise_kernel(std::span<const std::uint32_t> values, std::size_t exponent, std::uint32_t* powers) {
    const Modulus plain(plain_modulus);
    for (std::size_t i = 0; i < values.size(); i += width) {
        const Vector base = load(&values[i], values.size() - i);
        Vector power = base;
        for (std::size_t bit = std::bit_floor(exponent) / 2; bit != 0; bit /= 2) {
            power = hn::Mul(power, power);
            power = plain.centre((exponent & bit) != 0 ? hn::Mul(power, base) : power);
        }
        store(plain.lift(power), powers + i, values.size() - i);
    }
}

const char* name_kernel() {
    return hwy::TargetName(HWY_TARGET);
}

}  // namespace blindfit::ring::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace blindfit::ring {

HWY_EXPORT(forward_kernel);
HWY_EXPORT(inverse_kernel);
HWY_EXPORT(add_kernel);
HWY_EXPORT(multiply_add_kernel);
HWY_EXPORT(encode_kernel);
HWY_EXPORT(pack_kernel);
HWY_EXPORT(add_multiples_kernel);
HWY_EXPORT(add_products_kernel);
HWY_EXPORT(raise_kernel);
HWY_EXPORT(scale_up_kernel);
HWY_EXPORT(add_wide_kernel);
HWY_EXPORT(switch_down_kernel);
HWY_EXPORT(shift_kernel);
HWY_EXPORT(name_kernel);

void forward(std::size_t index, std::span<std::uint64_t, degree> values) {
    HWY_DYNAMIC_DISPATCH(forward_kernel)(index, values.data());
}

void forward(Polynomial& polynomial) {
    for (std::size_t index = 0; index < primes.size(); ++index) {
        forward(index, polynomial[index]);
    }
}

void inverse(std::size_t index, std::span<std::uint64_t, degree> values) {
    HWY_DYNAMIC_DISPATCH(inverse_kernel)(index, values.data());
}

void inverse(Polynomial& polynomial) {
    for (std::size_t index = 0; index < primes.size(); ++index) {
        inverse(index, polynomial[index]);
    }
}

void add(Polynomial& sum, const Polynomial& addend) {
    HWY_DYNAMIC_DISPATCH(add_kernel)(sum, addend);
}

void encode(std::span<const std::uint32_t, degree> slots, std::size_t slices, Residues& coefficients) {
    assert(std::has_single_bit(slices) && slices <= max_slices);
    HWY_DYNAMIC_DISPATCH(encode_kernel)(slots, slices, coefficients);
}

void pack(const Ciphertext& ciphertext, Operand& operand) {
    HWY_DYNAMIC_DISPATCH(pack_kernel)(ciphertext, operand);
}

void multiply_add(Ciphertext& sum, std::span<const Product> products, std::size_t slices) {
    assert(std::has_single_bit(slices) && slices <= max_slices && products.size() <= max_products);
    assert(std::ranges::all_of(products, [&](const Product& product) {
        return product.is_scalar() ? slices == 1 : product.slots.size() == degree;
    }));
    if (!products.empty()) {
        HWY_DYNAMIC_DISPATCH(multiply_add_kernel)(sum, products, slices);
    }
}

void scale_up(const Residues& message, const Residues& dither, Polynomial& scaled) {
    HWY_DYNAMIC_DISPATCH(scale_up_kernel)(message, dither, scaled);
}

void add(Polynomial& sum, const WideIntegers& addend) {
    HWY_DYNAMIC_DISPATCH(add_wide_kernel)(sum, addend);
}

void switch_down(const Polynomial& coefficients, Residues& switched) {
    HWY_DYNAMIC_DISPATCH(switch_down_kernel)(coefficients, switched);
}

void shift_polynomial(std::span<const std::uint32_t> f, std::span<const std::uint32_t> shifts,
                      std::span<std::uint32_t> shifted) {
    assert(!f.empty() && f.size() <= max_shifted_size && shifted.size() >= f.size() * shifts.size());
    HWY_DYNAMIC_DISPATCH(shift_kernel)(f, shifts, shifted.data());
}

void add_products(std::span<std::uint32_t> sum, std::span<const std::uint32_t> left,
                  std::span<const std::uint32_t> right) {
    assert(left.size() >= sum.size() && right.size() >= sum.size());
    HWY_DYNAMIC_DISPATCH(add_products_kernel)(sum, left.data(), right.data());
}

void add_multiples(std::span<std::uint32_t> sum, std::span<const std::uint32_t> values, std::uint32_t factor) {
    assert(values.size() >= sum.size());
    HWY_DYNAMIC_DISPATCH(add_multiples_kernel)(sum, values.data(), factor);
}

void raise(std::span<const std::uint32_t> values, std::size_t exponent, std::span<std::uint32_t> powers) {
    assert(exponent >= 1 && powers.size() >= values.size());
    HWY_DYNAMIC_DISPATCH(raise_kernel)(values, exponent, powers.data());
}

const char* instruction_set() {
    return HWY_DYNAMIC_DISPATCH(name_kernel)();
}

std::vector<std::int64_t> instruction_sets() {
    return hwy::SupportedAndGeneratedTargets();
}

}  // namespace blindfit::ring
#endif
