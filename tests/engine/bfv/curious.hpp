#pragma once

// The tools of a curious log owner.

#include <algorithm>
#include <atomic>
#include <cmath>
#include <numeric>
#include <vector>

#include "engine/bfv/common/layout.hpp"
#include "engine/bfv/log_owner/secret_key.hpp"
#include "support/traces.hpp"

namespace blindfit::bfv {

/// Which of the generator's two functions gives zeros. The flooding and the masks of a pick's entries share one.
enum class Removed { nothing, masks, flooding };
extern std::atomic<Removed> removed_defence;
extern testing::Traces* noted_draws;

struct CuriousKey {
    [[nodiscard]] ring::Residues message_of(Download download) const {
        ring::Residues message;
        key.decrypt(download, message);
        return message;
    }

    /// Finds by bisection how much can be added to each coefficient before it decrypts to something else.
    [[nodiscard]] std::vector<double> noise_of(const Download& download, const Layout& layout) const {
        const auto message_with = [&](const std::vector<std::uint64_t>& addends) {
            Download moved = download;
            for (std::size_t i = 0; i < ring::degree; ++i) {
                moved.c0[i] = (moved.c0[i] + addends[i]) % ring::primes[0];
            }
            return message_of(moved);
        };
        std::vector<std::uint64_t> room(ring::degree);
        const ring::Residues message = message_with(room);
        for (std::uint64_t bit = 1 << 19; bit >= 1 << 8; bit /= 2) {
            std::ranges::for_each(room, [&](std::uint64_t& addend) { addend += bit; });
            const ring::Residues moved = message_with(room);
            for (std::size_t i = 0; i < ring::degree; ++i) {
                room[i] -= moved[i] == message[i] ? 0 : bit;
            }
        }
        std::vector<double> noise;
        for (std::size_t i = 0; i < ring::degree; i += layout.stride()) {
            noise.push_back(0x1p19 - static_cast<double>(room[i]));
        }
        return noise;
    }

    SecretKey key;
};

/// Chi-squared tests on the high and on the low bits, with 15 degrees of freedom. Uniform values fail about once in
/// 10^10.
template <typename Values>
bool looks_uniform(const Values& values) {
    std::array<std::array<double, 16>, 2> counts{};
    for (const auto value : values) {
        ++counts[0][value * 16 / plain_modulus];
        ++counts[1][value % 16];
    }
    const double expected = static_cast<double>(values.size()) / 16;
    return std::ranges::all_of(counts, [&](const auto& bins) {
        const auto add = [&](double sum, double count) {
            return sum + (count - expected) * (count - expected) / expected;
        };
        return std::accumulate(bins.begin(), bins.end(), 0.0, add) < 92;
    });
}

inline double deviation_of(const std::vector<double>& values) {
    const auto count = static_cast<double>(values.size());
    const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
    return std::sqrt(std::inner_product(values.begin(), values.end(), values.begin(), 0.0) / count - mean * mean);
}

/// Four draws of width 2^89, divided by two primes; and the low bits dropped from each polynomial.
inline double expected_noise(Removed removed) {
    const double flood = 0x1p17 * std::sqrt(4.0 / 12);
    const double rounding = std::hypot(0x1p16, 0x1p8 * std::sqrt(4096 * 10.0)) / std::sqrt(12);
    return removed == Removed::flooding ? rounding : std::hypot(flood, rounding);
}

}  // namespace blindfit::bfv
