// fhe-math calls these through crypto/bfv/ntt, so that the library's own work uses the vector transform too.

#include <algorithm>

#include "ring/ring.hpp"

namespace ring = blindfit::ring;

extern "C" {

/// The modulus's index, or -1 if there is no transform for it here.
std::int32_t blindfit_ring_find(std::size_t size, std::uint64_t modulus) noexcept {
    const auto found = std::ranges::find(ring::moduli, modulus);
    return size == ring::degree && found != ring::moduli.end() ? static_cast<std::int32_t>(found - ring::moduli.begin())
                                                               : -1;
}

void blindfit_ring_forward(std::int32_t index, std::uint64_t* values) noexcept {
    ring::forward(index, std::span<std::uint64_t, ring::degree>(values, ring::degree));
}

void blindfit_ring_inverse(std::int32_t index, std::uint64_t* values) noexcept {
    ring::inverse(index, std::span<std::uint64_t, ring::degree>(values, ring::degree));
}
}
