#include "ring/ring.hpp"

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <algorithm>
#include <memory>
#include <random>
#include <vector>

#include "engine/bfv/common/bridge.hpp"
#include "ring/products.hpp"
#include "ring/tables.hpp"

namespace blindfit::ring {
namespace {

using bfv::residues_of;
using bfv::slice_of;
using Wide = __int128_t;

constexpr Wide cipher_modulus = static_cast<Wide>(primes[0]) * primes[1] * primes[2];

std::uint64_t residue(Wide value, std::uint64_t modulus) {
    return static_cast<std::uint64_t>((value % modulus + modulus) % modulus);
}

/// Runs once for each instruction set that this processor has.
class Ring : public ::testing::TestWithParam<std::int64_t> {
protected:
    void SetUp() override { hwy::SetSupportedTargetsForTest(GetParam()); }
    void TearDown() override { hwy::SetSupportedTargetsForTest(0); }

    /// A quarter of the values are at the edges, where reductions and roundings go wrong.
    Residues some_residues(std::uint64_t modulus) {
        const std::array<std::uint64_t, 5> edges = {0, 1, modulus / 2, modulus / 2 + 1, modulus - 1};
        Residues values;
        std::ranges::generate(values, [&] { return random_() % 4 == 0 ? edges[random_() % 5] : random_() % modulus; });
        return values;
    }

    Polynomial some_polynomial() {
        return {some_residues(primes[0]), some_residues(primes[1]), some_residues(primes[2])};
    }

    /// What the library makes of sum + ciphertext * factor.
    static Ciphertext library_multiply_add(Ciphertext sum, Ciphertext ciphertext, const Residues& coefficients) {
        std::vector<std::int64_t> factor(coefficients.begin(), coefficients.end());
        for (std::int64_t& value : factor) {
            value -= value > 32768 ? 65537 : 0;
        }
        for (std::size_t half = 0; half < 2; ++half) {
            bfv::bridge::reference_multiply(slice_of(primes), slice_of(std::as_const(factor)),
                                            residues_of(ciphertext[half]));
            for (std::size_t index = 0; index < primes.size(); ++index) {
                for (std::size_t i = 0; i < degree; ++i) {
                    sum[half][index][i] = (sum[half][index][i] + ciphertext[half][index][i]) % primes[index];
                }
            }
        }
        return sum;
    }

    std::mt19937_64 random_{1};
};

INSTANTIATE_TEST_SUITE_P(Each, Ring, ::testing::ValuesIn(instruction_sets()),
                         [](const auto& target) { return hwy::TargetName(target.param); });

TEST_P(Ring, UsesTheChosenInstructionSet) {
    EXPECT_STREQ(instruction_set(), hwy::TargetName(GetParam()));
}

TEST_P(Ring, TransformsEqualTheLibrarys) {
    for (std::size_t index = 0; index < moduli.size(); ++index) {
        Residues largest;
        largest.fill(moduli[index] - 1);
        for (const Residues& input : {some_residues(moduli[index]), largest}) {
            for (const bool forwards : {true, false}) {
                Residues ours = input;
                Residues theirs = input;
                forwards ? forward(index, ours) : inverse(index, ours);
                bfv::bridge::reference_transform(moduli[index], forwards, slice_of(theirs));
                EXPECT_TRUE(ours == theirs) << "modulus " << index << (forwards ? ", forward" : ", inverse");
            }
        }
    }
}

/// The slots of interleaved slices. The transform of a polynomial in X^k has each of its slots k times.
std::vector<std::uint32_t> slots_of(const Residues& coefficients, std::size_t slices) {
    std::vector<std::uint32_t> slots(degree);
    for (std::size_t slice = 0; slice < slices; ++slice) {
        Residues spread{};
        for (std::size_t i = 0; i < degree; i += slices) {
            spread[i] = coefficients[i + slice];
        }
        forward(plain_index, spread);
        for (std::size_t i = 0; i < degree; i += slices) {
            slots[i + slice] = spread[i];
        }
    }
    return slots;
}

TEST_P(Ring, EncodingsAndProductsEqualTheLibrarysInAnyNumberOfSlices) {
    const Ciphertext ciphertext = {some_polynomial(), some_polynomial()};
    const auto operand = std::make_unique<Operand>();
    pack(ciphertext, *operand);
    for (std::size_t slices = 1; slices <= max_slices; slices *= 2) {
        const Residues coefficients = some_residues(plain_modulus);
        std::vector<std::uint32_t> slots = slots_of(coefficients, slices);
        Residues encoded;
        encode(std::span(slots).first<degree>(), slices, encoded);
        EXPECT_TRUE(encoded == coefficients) << slices;

        Residues divided;  // By X^(slices - 1).
        for (std::size_t i = 0, from = slices - 1; i < degree; ++i, ++from) {
            divided[i] =
                from < degree ? coefficients[from] : residue(-Wide{coefficients[from - degree]}, plain_modulus);
        }
        Ciphertext sum = {some_polynomial(), some_polynomial()};
        Ciphertext expected = library_multiply_add(sum, ciphertext, divided);
        std::vector<Product> products{{operand.get(), slots}};
        std::array<std::uint32_t, 4> scalars = {1, 32768, 32769, 65536};
        for (std::uint32_t& scalar : std::span(scalars).first(slices == 1 ? scalars.size() : 0)) {
            expected = library_multiply_add(expected, ciphertext, Residues{{scalar}});
            products.push_back({operand.get(), {&scalar, 1}});
        }
        multiply_add(sum, products, slices);
        EXPECT_TRUE(sum == expected) << slices;
    }
}

TEST_P(Ring, SwitchingDownEqualsTheLibrarys) {
    const Polynomial coefficients = some_polynomial();
    Residues ours;
    Residues theirs;
    switch_down(coefficients, ours);
    bfv::bridge::reference_switch_down(slice_of(primes), residues_of(coefficients), slice_of(theirs));
    EXPECT_TRUE(ours == theirs);
}

TEST_P(Ring, ScalingAndSumsEqualWholeNumberArithmetic) {
    const Residues message = some_residues(plain_modulus);
    const Residues dither = some_residues(plain_modulus);
    const Polynomial addend = some_polynomial();
    WideIntegers wide;
    for (auto* limbs : {&wide.high, &wide.low}) {
        std::ranges::generate(*limbs, [&] { return static_cast<double>(static_cast<std::int64_t>(random_()) >> 16); });
    }
    Polynomial sum;
    scale_up(message, dither, sum);
    add(sum, wide);
    add(sum, addend);
    for (std::size_t i = 0; i < degree; ++i) {
        const Wide value = (cipher_modulus * message[i] + dither[i]) / plain_modulus +
                           static_cast<Wide>(wide.high[i]) * (Wide{1} << limb_bits) + static_cast<Wide>(wide.low[i]);
        for (std::size_t index = 0; index < primes.size(); ++index) {
            ASSERT_EQ(sum[index][i], residue(value + addend[index][i], primes[index])) << i;
        }
    }
}

TEST_P(Ring, ShiftedPolynomialsAndPowersHaveTheRightValues) {
    const Residues values = some_residues(plain_modulus);
    const auto evaluate = [](const std::uint32_t* f, std::size_t size, std::size_t stride, std::uint64_t x) {
        std::uint64_t sum = 0;
        for (std::size_t k = size; k-- > 0;) {
            sum = (sum * x + f[k * stride]) % plain_modulus;
        }
        return sum;
    };
    for (const std::size_t count : {1, 2, 8, 37, 128}) {
        for (const std::size_t size : {2, 3, 17, 256}) {
            const std::vector<std::uint32_t> f(values.begin(), values.begin() + size);
            const std::vector<std::uint32_t> shifts(values.end() - count, values.end());
            std::vector<std::uint32_t> shifted(size * count);
            shift_polynomial(f, shifts, shifted);
            std::vector<std::uint32_t> monomial(size);
            monomial.back() = 1;
            std::vector<std::uint32_t> powers(count);
            raise(shifts, size - 1, powers);
            for (std::size_t i = 0; i < count; ++i) {
                const std::uint64_t y = random_() % plain_modulus;
                ASSERT_EQ(evaluate(&shifted[i], size, count, y), evaluate(f.data(), size, 1, y + shifts[i]));
                ASSERT_EQ(powers[i], evaluate(monomial.data(), size, 1, shifts[i]));
            }
        }
    }
}

}  // namespace
}  // namespace blindfit::ring
