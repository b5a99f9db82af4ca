#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "ring/ring.hpp"

// Draws from a cryptographic generator that the operating system seeds.
namespace blindfit::bfv {

void draw_words(std::span<std::uint64_t> words);

/// Exactly uniform modulo t.
void draw_plain(std::span<std::uint64_t> values);

/// Wipes what finished calls have left on this thread's stack, and seeds its generator again, since the state would
/// give its latest draws away.
void forget_thread_secrets() noexcept;

using Seed = std::array<std::uint8_t, 32>;

/// The second polynomial of a fresh ciphertext, from the seed that travels in its place.
void expand_seed(const Seed& seed, ring::Polynomial& c1);

}  // namespace blindfit::bfv
