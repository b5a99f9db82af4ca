#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

/// Arithmetic on polynomials modulo X^4096 + 1, with the widest vectors that the processor has and no branch on data.
/// Every function takes and gives reduced residues, and gives the same bits on every processor.
namespace blindfit::ring {

inline constexpr std::size_t degree = 4096;

/// The three largest primes below 2^36 that are 1 modulo 2 * degree. Their product is the ciphertext modulus q.
inline constexpr std::array<std::uint64_t, 3> primes = {0xffffee001, 0xffffc4001, 0xffffbe001};
inline constexpr unsigned prime_bits = 36;

/// The plaintext modulus t.
inline constexpr std::uint64_t plain_modulus = 65537;

/// The primes in their order, then t.
inline constexpr std::array<std::uint64_t, 4> moduli = {primes[0], primes[1], primes[2], plain_modulus};
inline constexpr std::size_t plain_index = 3;

/// A polynomial modulo one of the moduli. Modulo t, its NTT form is its slots.
struct alignas(64) Residues : std::array<std::uint64_t, degree> {};

/// A polynomial modulo q.
using Polynomial = std::array<Residues, primes.size()>;

/// Two polynomials in NTT form.
using Ciphertext = std::array<Polynomial, 2>;

/// From coefficients to NTT form, modulo moduli[index], in the order of fhe-math.
void forward(std::size_t index, std::span<std::uint64_t, degree> values);
void forward(Polynomial& polynomial);

/// From NTT form to coefficients.
void inverse(std::size_t index, std::span<std::uint64_t, degree> values);
void inverse(Polynomial& polynomial);

/// sum += addend, in either form.
void add(Polynomial& sum, const Polynomial& addend);

/// Sets each coefficient to floor((q * message + dither) / t). Both inputs are below t.
void scale_up(const Residues& message, const Residues& dither, Polynomial& scaled);

inline constexpr unsigned limb_bits = 45;

/// Signed integers of up to 92 bits: high * 2^limb_bits + low. Each limb is a whole number of at most 2^47 in size.
struct WideIntegers {
    std::array<double, degree> high;
    std::array<double, degree> low;
};

/// sum += addend, coefficient by coefficient.
void add(Polynomial& sum, const WideIntegers& addend);

/// Divides the coefficients by the last prime and then by the middle one, rounding each time.
void switch_down(const Polynomial& coefficients, Residues& switched);

/// The most coefficients that shift_polynomial takes.
inline constexpr std::size_t max_shifted_size = 256;

/// For each shift s, the coefficients of f(y + s) as a polynomial in y, modulo t.
/// That of y^k under shifts[i] goes to shifted[k * shifts.size() + i].
void shift_polynomial(std::span<const std::uint32_t> f, std::span<const std::uint32_t> shifts,
                      std::span<std::uint32_t> shifted);

/// sum += left * right modulo t, value by value.
void add_products(std::span<std::uint32_t> sum, std::span<const std::uint32_t> left,
                  std::span<const std::uint32_t> right);

/// The same with one factor for all values.
void add_multiples(std::span<std::uint32_t> sum, std::span<const std::uint32_t> values, std::uint32_t factor);

/// Each value to a power of at least 1, modulo t.
void raise(std::span<const std::uint32_t> values, std::size_t exponent, std::span<std::uint32_t> powers);

/// The name of the instruction set in use, such as "AVX2".
[[nodiscard]] const char* instruction_set();

/// Highway's numbers for those that this build has and this processor can run.
[[nodiscard]] std::vector<std::int64_t> instruction_sets();

}  // namespace blindfit::ring
