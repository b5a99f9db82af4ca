#include "engine/bfv/common/wire.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cassert>
#include <cstring>

#include "blindfit/error.hpp"

namespace blindfit::bfv {
namespace {

static_assert(std::endian::native == std::endian::little, "words are copied to the wire as they are");

constexpr std::string_view magic = "BF-BFV";
constexpr std::uint8_t version = 2;
constexpr std::size_t version_at = 6;
constexpr std::size_t kind_at = 7;
constexpr std::size_t beat_at = 8;

template <typename Word>
Word load_word(const std::uint8_t* from) {
    Word word;
    std::memcpy(&word, from, sizeof word);
    return word;
}

template <typename Word>
void store_word(Word word, std::uint8_t* to) {
    std::memcpy(to, &word, sizeof word);
}

constexpr std::uint64_t low_bits(std::uint64_t word, unsigned bits) {
    return word & ((std::uint64_t{1} << bits) - 1);
}

/// Rounds to the nearest. The prime is far enough below 2^36 that no residue rounds up to it.
template <unsigned bits>
std::uint64_t keep_high_bits(std::uint64_t residue) {
    constexpr unsigned dropped = ring::prime_bits - bits;
    constexpr std::uint64_t half = std::uint64_t{1} << (dropped - 1);
    static_assert((ring::primes[0] + half) >> ring::prime_bits == 0);
    return (residue + half) >> dropped;
}

template <unsigned bits>
std::uint64_t restore_residue(std::uint64_t high_bits) {
    const std::uint64_t value = high_bits << (ring::prime_bits - bits);
    return std::min(value, value - ring::primes[0]);
}

/// Two coefficients fill whole bytes. Both functions return where they end.
template <unsigned bits>
std::uint8_t* write_high_bits(const ring::Residues& residues, std::size_t stride, std::uint8_t* to) {
    for (std::size_t i = 0; i < ring::degree; i += 2 * stride, to += bits / 4) {
        const std::uint64_t word = keep_high_bits<bits>(residues[i]) | keep_high_bits<bits>(residues[i + stride])
                                                                           << bits;
        std::memcpy(to, &word, bits / 4);
    }
    return to;
}

template <unsigned bits>
const std::uint8_t* read_high_bits(const std::uint8_t* from, std::size_t stride, ring::Residues& residues) {
    for (std::size_t i = 0; i < ring::degree; i += 2 * stride, from += bits / 4) {
        residues[i] = restore_residue<bits>(low_bits(load_word<std::uint32_t>(from), bits));
        residues[i + stride] = restore_residue<bits>(load_word<std::uint32_t>(from + bits / 4 - 4) >> (32 - bits));
    }
    return from;
}

std::size_t slices_in(std::size_t bytes, std::size_t slots) {
    const std::size_t slices = (bytes - sizeof(Seed)) / (upload_bytes(slots) - sizeof(Seed));
    assert(bytes == upload_bytes(slices * slots) && slices * slots <= ring::degree);
    return slices;
}

[[noreturn]] void refuse_message(const std::string& cause) {
    throw Error(ErrorCode::invalid_message,
                fmt::format("bad bfv message: {}; check that both parties run the same version of blindfit", cause));
}

}  // namespace

Bytes start_message(const Header& header, std::size_t size) {
    const auto [kind, beat] = header;
    Bytes message(size);
    std::ranges::copy(magic, message.begin());
    message[version_at] = version;
    message[kind_at] = static_cast<std::uint8_t>(kind);
    store_word(beat, &message[beat_at]);
    return message;
}

ByteView open_message(ByteView message, const Header& header, std::size_t size) {
    const auto [kind, beat] = header;
    if (message.size() < header_bytes || as_text(message.first(magic.size())) != magic) {
        refuse_message("it has no header");
    }
    if (message[version_at] != version) {
        refuse_message(fmt::format("it has version {}, not {}", message[version_at], version));
    }
    if (message[kind_at] != static_cast<std::uint8_t>(kind)) {
        refuse_message(kind == MessageKind::request ? "it is not a request" : "it is not a reply");
    }
    if (const auto found = load_word<std::uint32_t>(&message[beat_at]); found != beat) {
        refuse_message(fmt::format("it is out of order: number {} came where {} was due", found, beat));
    }
    if (message.size() != size) {
        refuse_message(fmt::format("it has {} bytes, not {}", message.size(), size));
    }
    return message.subspan(header_bytes);
}

// Two residues fill nine bytes.
void write_upload(const Upload& upload, std::size_t slots, std::span<std::uint8_t> bytes) {
    const std::size_t stride = ring::degree / slots;
    const std::size_t slices = slices_in(bytes.size(), slots);
    std::uint8_t* to = bytes.data();
    for (const ring::Residues& residues : upload.c0) {
        for (std::size_t slice = 0; slice < slices; ++slice) {
            for (std::size_t i = slice; i < ring::degree; i += 2 * stride, to += 9) {
                const std::uint64_t second = residues[i + stride];
                store_word(residues[i] | second << ring::prime_bits, to);
                to[8] = static_cast<std::uint8_t>(second >> (64 - ring::prime_bits));
            }
        }
    }
    std::ranges::copy(upload.seed, to);
}

void read_upload(ByteView bytes, std::size_t slots, ring::Ciphertext& ciphertext) {
    const std::size_t stride = ring::degree / slots;
    const std::size_t slices = slices_in(bytes.size(), slots);
    if (slices < stride) {
        std::ranges::for_each(ciphertext[0], [](ring::Residues& residues) { residues.fill(0); });
    }
    const std::uint8_t* from = bytes.data();
    std::uint64_t borrows = 0;
    for (std::size_t index = 0; index < ring::primes.size(); ++index) {
        const std::uint64_t highest = ring::primes[index] - 1;
        for (std::size_t slice = 0; slice < slices; ++slice) {
            for (std::size_t i = slice; i < ring::degree; i += 2 * stride, from += 9) {
                const std::uint64_t first = low_bits(load_word<std::uint64_t>(from), ring::prime_bits);
                const std::uint64_t second = load_word<std::uint64_t>(from + 1) >> (64 - ring::prime_bits);
                borrows |= (highest - first) | (highest - second);
                ciphertext[0][index][i] = first;
                ciphertext[0][index][i + stride] = second;
            }
        }
    }
    if (borrows >> 63 != 0) {
        refuse_message("a ciphertext has a residue beyond its modulus");
    }
    if (stride > 1) {
        ring::forward(ciphertext[0]);
    }
    Seed seed;
    std::copy_n(from, seed.size(), seed.begin());
    expand_seed(seed, ciphertext[1]);
}

// With one slice, a coefficient of each polynomial fills six bytes. With more, c0 and then c1 stand alone.
void write_download(const Download& download, std::size_t slots, std::span<std::uint8_t> bytes) {
    assert(bytes.size() == download_bytes(slots));
    std::uint8_t* to = bytes.data();
    if (slots < ring::degree) {
        write_high_bits<c1_bits>(download.c1, 1, write_high_bits<c0_bits>(download.c0, ring::degree / slots, to));
        return;
    }
    for (std::size_t i = 0; i < ring::degree; ++i, to += 6) {
        const std::uint64_t word = keep_high_bits<c0_bits>(download.c0[i]) | keep_high_bits<c1_bits>(download.c1[i])
                                                                                 << c0_bits;
        store_word(static_cast<std::uint32_t>(word), to);
        store_word(static_cast<std::uint16_t>(word >> 32), to + 4);
    }
}

void read_download(ByteView bytes, std::size_t slots, Download& download) {
    assert(bytes.size() == download_bytes(slots));
    const std::uint8_t* from = bytes.data();
    if (slots < ring::degree) {
        download.c0.fill(0);
        read_high_bits<c1_bits>(read_high_bits<c0_bits>(from, ring::degree / slots, download.c0), 1, download.c1);
        return;
    }
    for (std::size_t i = 0; i < ring::degree; ++i, from += 6) {
        download.c0[i] = restore_residue<c0_bits>(low_bits(load_word<std::uint32_t>(from), c0_bits));
        download.c1[i] = restore_residue<c1_bits>(load_word<std::uint32_t>(from + 2) >> (32 - c1_bits));
    }
}

void write_shares(RowView shares, std::span<std::uint8_t> bytes) {
    assert(bytes.size() == shares.size() * share_bytes);
    for (std::size_t lane = 0; lane < shares.size(); ++lane) {
        std::memcpy(&bytes[lane * share_bytes], &shares[lane], share_bytes);
    }
}

Row read_shares(ByteView bytes) {
    Row shares(bytes.size() / share_bytes);
    for (std::size_t lane = 0; lane < shares.size(); ++lane) {
        std::memcpy(&shares[lane], &bytes[lane * share_bytes], share_bytes);
        shares[lane] %= plain_modulus;
    }
    return shares;
}

}  // namespace blindfit::bfv
