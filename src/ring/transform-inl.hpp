// The negacyclic number-theoretic transform. Highway includes this once for each instruction set.
//
// Three passes do three levels each on whole vectors (strides 2048 to 8). The strides that are shorter than a vector
// are done between two vectors, by moving the partners of each butterfly into the same position.
//
// The levels of stride k and more never mix positions that differ modulo k. Alone, they transform k interleaved slices.

#if defined(BLINDFIT_RING_TRANSFORM_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BLINDFIT_RING_TRANSFORM_INL
#undef BLINDFIT_RING_TRANSFORM_INL
#else
#define BLINDFIT_RING_TRANSFORM_INL
#endif

#include <bit>

#include "ring/modular-inl.hpp"
#include "ring/products.hpp"
#include "ring/tables.hpp"

HWY_BEFORE_NAMESPACE();
namespace blindfit::ring::HWY_NAMESPACE {

enum class Direction { forward, inverse };

/// A polynomial at work: any residues, not only reduced ones.
struct alignas(64) Work : std::array<double, degree> {};

/// How a transform does its butterflies: all of them, modulo a prime.
struct WholeRing : Modulus {
    HWY_INLINE explicit WholeRing(std::uint64_t modulus) : Modulus(modulus) {}

    static constexpr bool has_level(std::size_t /*stride*/) { return true; }
};

/// Only the levels within each slice, modulo t, where a product loses nothing to rounding.
struct PlainSlices : Modulus {
    HWY_INLINE explicit PlainSlices(std::size_t count) : Modulus(plain_modulus), slices(count) {}

    [[nodiscard]] bool has_level(std::size_t stride) const { return stride >= slices; }

    /// The residue from -t/2 to t/2 of a product below 2^49 in size.
    HWY_INLINE Vector multiply(Vector left, Vector right) const { return centre(hn::Mul(left, right)); }

    std::size_t slices;
};

/// Forward, values grow by 0.7 p a level. Inverse, they double: to 2^48 from reduced residues.
template <Direction direction, typename Arithmetic>
HWY_INLINE void butterfly(const Arithmetic& modulus, Vector twiddle, Vector& x, Vector& y) {
    if constexpr (direction == Direction::forward) {
        const Vector product = modulus.multiply(y, twiddle);
        y = hn::Sub(x, product);
        x = hn::Add(x, product);
    } else {
        const Vector difference = hn::Sub(x, y);
        x = hn::Add(x, y);
        y = modulus.multiply(difference, twiddle);
    }
}

/// The `levels` levels whose shortest stride is `stride`. Meanwhile it calls `degree` packed residues at
/// `wanted`, if any, into the cache.
template <Direction direction, std::size_t levels, std::size_t stride, typename Arithmetic, typename Input>
HWY_INLINE void wide_pass(const Arithmetic& modulus, const Twiddles& twiddles, const Input* from, double* to,
                          const char* wanted = nullptr) {
    constexpr std::size_t radix = std::size_t{1} << levels;
    constexpr std::size_t blocks = degree / (radix * stride);
    for (std::size_t block = 0; block < blocks; ++block) {
        for (std::size_t offset = 0; offset < stride; offset += width) {
            const std::size_t first = block * radix * stride + offset;
            Vector values[radix];
#pragma GCC unroll 8
            for (std::size_t i = 0; i < radix; ++i) {
                values[i] = load(from + first + i * stride);
            }
#pragma GCC unroll 8
            for (std::size_t byte = 0; byte < radix * width * packed_bytes; byte += 64) {
                if (wanted != nullptr) {
                    __builtin_prefetch(wanted + (block * stride + offset) * radix * packed_bytes + byte, 0, 2);
                }
            }
#pragma GCC unroll 8
            for (std::size_t done = 0; done < levels; ++done) {
                const std::size_t level = direction == Direction::forward ? done : levels - 1 - done;
                const std::size_t half = radix >> (level + 1);
                if (!modulus.has_level(half * stride)) {
                    continue;
                }
#pragma GCC unroll 8
                for (std::size_t pair = 0; pair < radix / 2; ++pair) {
                    const std::size_t i = pair / half * 2 * half + pair % half;
                    const double twiddle = twiddles.by_block[((blocks + block) << level) + pair / half];
                    butterfly<direction>(modulus, splat(twiddle), values[i], values[i + half]);
                }
            }
#pragma GCC unroll 8
            for (std::size_t i = 0; i < radix; ++i) {
                store(values[i], to + first + i * stride);
            }
        }
    }
}

/// Swaps the odd runs of `stride` values in x with the even runs in y.
template <std::size_t stride, typename V>
HWY_INLINE void transpose([[maybe_unused]] V& x, [[maybe_unused]] V& y) {
#if HWY_TARGET != HWY_SCALAR
    const hn::DFromV<V> tag;
    const V old_x = x;
    if constexpr (2 * stride == width) {
        x = hn::ConcatLowerLower(tag, y, old_x);
        y = hn::ConcatUpperUpper(tag, y, old_x);
    } else if constexpr (stride == 2) {
        x = hn::OddEvenBlocks(hn::SwapAdjacentBlocks(y), old_x);
        y = hn::OddEvenBlocks(y, hn::SwapAdjacentBlocks(old_x));
    } else {
        x = hn::InterleaveLower(tag, old_x, y);
        y = hn::InterleaveUpper(tag, old_x, y);
    }
#endif
}

/// Pairs of vectors that go through the short levels together, so that one's wait for a product is another's turn.
inline constexpr std::size_t pairs_at_once = 4;

/// One level with a stride shorter than a vector, on the butterflies from `first` on.
template <Direction direction, std::size_t stride, typename Arithmetic>
HWY_INLINE void short_level(const Arithmetic& modulus, const Twiddles& twiddles, std::size_t first, Vector* x,
                            Vector* y) {
    if constexpr (stride < width) {
        const double* const factors = stride == 4   ? twiddles.stride_4.data()
                                      : stride == 2 ? twiddles.stride_2.data()
                                                    : twiddles.by_block.data() + degree / 2;
#pragma GCC unroll 8
        for (std::size_t i = 0; i < pairs_at_once; ++i) {
            if constexpr (direction == Direction::forward) {
                transpose<stride>(x[i], y[i]);
            }
            if (modulus.has_level(stride)) {
                butterfly<direction>(modulus, load(factors + first + i * width), x[i], y[i]);
            }
            if constexpr (direction == Direction::inverse) {
                transpose<stride>(x[i], y[i]);
            }
        }
    }
}

/// The levels of stride 4, 2 and 1 that are not shorter than a vector.
template <Direction direction, typename Arithmetic>
HWY_INLINE void middle_pass(const Arithmetic& modulus, const Twiddles& twiddles, double* values) {
    if constexpr (width < 8) {
        wide_pass<direction, std::countr_zero(8 / width), width>(modulus, twiddles, values, values);
    }
}

/// Leaves residues below 10 p in size. A transform needs no memory traffic, so it can fetch an operand's residues
/// modulo the same prime for the product that follows.
template <typename Input>
HWY_NOINLINE void transform_forward(std::size_t index, const Input* from, double* to,
                                    const Operand::Packed* wanted = nullptr) {
    constexpr Direction direction = Direction::forward;
    const Twiddles& twiddles = tables_of(index).forward;
    const WholeRing modulus(moduli[index]);
    const auto* const bytes = reinterpret_cast<const char*>(wanted);
    wide_pass<direction, 3, 512>(modulus, twiddles, from, to);
    wide_pass<direction, 3, 64>(modulus, twiddles, to, to, bytes);
    wide_pass<direction, 3, 8>(modulus, twiddles, to, to, wanted != nullptr ? bytes + degree * packed_bytes : nullptr);
    middle_pass<direction>(modulus, twiddles, to);
    for (std::size_t first = 0; width > 1 && first < degree / 2; first += pairs_at_once * width) {
        Vector x[pairs_at_once];
        Vector y[pairs_at_once];
#pragma GCC unroll 8
        for (std::size_t i = 0; i < pairs_at_once; ++i) {
            x[i] = load(to + 2 * (first + i * width));
            y[i] = load(to + 2 * (first + i * width) + width);
        }
        short_level<direction, 4>(modulus, twiddles, first, x, y);
        short_level<direction, 2>(modulus, twiddles, first, x, y);
        short_level<direction, 1>(modulus, twiddles, first, x, y);
#pragma GCC unroll 8
        for (std::size_t i = 0; i < pairs_at_once; ++i) {
            hn::StoreInterleaved2(x[i], y[i], Doubles(), to + 2 * (first + i * width));
        }
    }
}

/// Leaves the coefficients, doubled at each level, as residues below 2^48 in size.
template <typename Arithmetic, typename Input>
HWY_NOINLINE void transform_inverse(const Arithmetic& arithmetic, std::size_t index, const Input* from, double* to) {
    constexpr Direction direction = Direction::inverse;
    const Twiddles& twiddles = tables_of(index).inverse;
    const Arithmetic modulus = arithmetic;  // A copy, which no store can change, stays in registers.
    for (std::size_t first = 0; first < degree / 2; first += pairs_at_once * width) {
        Vector x[pairs_at_once];
        Vector y[pairs_at_once];
#pragma GCC unroll 8
        for (std::size_t i = 0; i < pairs_at_once; ++i) {
            const Vector low = load(from + 2 * (first + i * width));
            const Vector high = load(from + 2 * (first + i * width) + width);
#if HWY_TARGET == HWY_SCALAR
            x[i] = low;
            y[i] = high;
#else
            x[i] = hn::ConcatEven(Doubles(), high, low);
            y[i] = hn::ConcatOdd(Doubles(), high, low);
#endif
        }
        short_level<direction, 1>(modulus, twiddles, first, x, y);
        short_level<direction, 2>(modulus, twiddles, first, x, y);
        short_level<direction, 4>(modulus, twiddles, first, x, y);
#pragma GCC unroll 8
        for (std::size_t i = 0; i < pairs_at_once; ++i) {
            store(x[i], to + 2 * (first + i * width));
            store(y[i], to + 2 * (first + i * width) + width);
        }
    }
    middle_pass<direction>(modulus, twiddles, to);
    wide_pass<direction, 3, 8>(modulus, twiddles, to, to);
    wide_pass<direction, 3, 64>(modulus, twiddles, to, to);
    wide_pass<direction, 3, 512>(modulus, twiddles, to, to);
}

}  // namespace blindfit::ring::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
