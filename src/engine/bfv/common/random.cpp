#include "engine/bfv/common/random.hpp"

#include "core/wipe.hpp"
#include "engine/bfv/common/bridge.hpp"

namespace blindfit::bfv {

void draw_words(std::span<std::uint64_t> words) {
    call_library([&] { bridge::random_words(slice_of(words)); });
}

void draw_plain(std::span<std::uint64_t> values) {
    call_library([&] { bridge::random_below(ring::plain_modulus, slice_of(values)); });
}

// Not inlined, so that its frame lies where those of the finished calls did.
[[gnu::noinline]] void forget_thread_secrets() noexcept {
    try {
        bridge::forget_draws();
    } catch (const std::exception&) {
        // The system's generator has failed. The state then stays until the thread ends.
    }
    constexpr std::size_t deepest_stack = 384U << 10U;  // Sending a download takes the most: about 290 kB.
    std::array<std::uint8_t, deepest_stack> stack;
    wipe(stack.data(), stack.size());
}

void expand_seed(const Seed& seed, ring::Polynomial& c1) {
    call_library([&] { bridge::expand_seed(scheme(), slice_of(seed), residues_of(c1)); });
}

}  // namespace blindfit::bfv
