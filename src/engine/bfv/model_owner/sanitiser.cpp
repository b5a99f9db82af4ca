#include "engine/bfv/model_owner/sanitiser.hpp"

#include <algorithm>

#include "engine/bfv/common/bridge.hpp"
#include "engine/bfv/common/random.hpp"
#include "engine/bfv/common/security.hpp"
#include "engine/bfv/common/wire.hpp"

namespace blindfit::bfv {

struct Sanitiser::Held {
    rust::Box<bridge::PublicKey> key;
};

Sanitiser::Sanitiser(const ring::Ciphertext& public_key)
    : held_(std::make_unique<Held>(Held{call_library([&] {
          return bridge::load_public_key(scheme(), residues_of(public_key[0]), residues_of(public_key[1]));
      })})) {}

Sanitiser::~Sanitiser() = default;

void Sanitiser::make_cover(Cover& cover) const {
    auto& [c0, c1] = cover.ciphertext;
    const auto c0_residues = residues_of(c0);
    const auto c1_residues = residues_of(c1);
    call_library([&] { held_->key->encrypt_zero(scheme(), c0_residues, c1_residues); });

    // Uniform coefficients are uniform slots, in any slice.
    draw_plain(cover.mask);
}

// A draw takes a word and a half. The word gives its low limb and, from its top, the first bits of its high limb.
void draw_flood(ring::WideIntegers& flood, std::size_t slots) {
    constexpr unsigned high_bits = flood_draw_bits - ring::limb_bits;
    constexpr unsigned from_word = high_bits - 32;
    static_assert(flood_draws % 2 == 0 && high_bits > 32 && ring::limb_bits + from_word <= 64);
    constexpr std::size_t words_each = flood_draws * 3 / 2;
    constexpr std::size_t most_at_once = 512;
    constexpr std::int64_t centre = std::int64_t{flood_draws} << (high_bits - 1);

    const std::size_t at_once = std::min(slots, most_at_once);
    const std::size_t stride = ring::degree / slots;
    std::array<std::uint64_t, most_at_once * words_each> words;
    for (std::size_t first = 0; first < slots; first += at_once) {
        draw_words(std::span(words).first(at_once * words_each));
        for (std::size_t i = 0; i < at_once; ++i) {
            std::uint64_t low = 0;
            std::uint64_t high = 0;
#pragma GCC unroll 4
            for (std::size_t draw = 0; draw < flood_draws; ++draw) {
                const std::uint64_t word = words[draw * at_once + i];
                const std::uint64_t halves = words[(flood_draws + draw / 2) * at_once + i];
                low += word & ((std::uint64_t{1} << ring::limb_bits) - 1);
                high += (word >> (64 - from_word) << 32) | (draw % 2 == 0 ? halves & 0xffffffff : halves >> 32);
            }
            flood.low[(first + i) * stride] = static_cast<double>(static_cast<std::int64_t>(low));
            flood.high[(first + i) * stride] = static_cast<double>(static_cast<std::int64_t>(high) - centre);
        }
    }
}

void send_down(Cover& sum, std::size_t slots, std::span<std::uint8_t> bytes) {
    auto& [c0, c1] = sum.ciphertext;
    ring::inverse(c0);
    ring::inverse(c1);

    static const ring::Residues no_dither{};
    ring::Polynomial mask;
    ring::scale_up(sum.mask, no_dither, mask);
    ring::add(c0, mask);
    ring::WideIntegers flood{};
    draw_flood(flood, slots);
    ring::add(c0, flood);

    Download download;
    ring::switch_down(c0, download.c0);
    ring::switch_down(c1, download.c1);
    write_download(download, slots, bytes);
}

}  // namespace blindfit::bfv
