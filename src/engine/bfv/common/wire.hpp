#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

#include "core/bytes.hpp"
#include "engine/bfv/common/plain.hpp"
#include "engine/bfv/common/random.hpp"
#include "ring/ring.hpp"

// The bytes of the messages, as docs/protocol.md gives them. Everything has a fixed size.
namespace blindfit::bfv {

enum class MessageKind : std::uint8_t { request = 1, reply = 2 };

inline constexpr std::size_t header_bytes = 12;

struct Header {
    MessageKind kind = MessageKind::request;
    std::uint32_t beat = 0;
};

/// The fewest slots of a slice. The `slots` below are a power of two from this up to the ring's degree.
inline constexpr std::uint32_t least_slots = 16;

/// A message of `size` bytes, with its header and zeros.
[[nodiscard]] Bytes start_message(const Header& header, std::size_t size);

/// What follows the header. Throws Error (invalid_message) unless the header and the size are the expected ones.
[[nodiscard]] ByteView open_message(ByteView message, const Header& header, std::size_t size);

/// A fresh ciphertext on its way up: the first polynomial, and the seed of the second. The polynomial is in NTT form,
/// unless it holds a message of several slices.
struct Upload {
    ring::Polynomial c0;
    Seed seed;
};

/// With so many coefficients of c0: those of the slices in use.
[[nodiscard]] constexpr std::size_t upload_bytes(std::size_t coefficients = ring::degree) {
    return ring::primes.size() * coefficients * ring::prime_bits / 8 + sizeof(Seed);
}

/// The bytes of one among a request's uploads. All but the last are whole.
template <typename Byte>
[[nodiscard]] std::span<Byte> upload_in(std::span<Byte> uploads, std::size_t index) {
    const std::span<Byte> rest = uploads.subspan(index * upload_bytes());
    return rest.first(std::min(rest.size(), upload_bytes()));
}

/// Writes as many slices of `slots` coefficients as fill the bytes.
void write_upload(const Upload& upload, std::size_t slots, std::span<std::uint8_t> bytes);

/// Takes the slices that were left out as 0. Throws Error (invalid_message) if a residue is not reduced.
void read_upload(ByteView bytes, std::size_t slots, ring::Ciphertext& ciphertext);

/// A ciphertext on its way down: the coefficients of both polynomials modulo the first prime.
struct Download {
    ring::Residues c0;
    ring::Residues c1;
};

/// How many of each coefficient's high bits travel.
inline constexpr unsigned c0_bits = 20;
inline constexpr unsigned c1_bits = 28;

[[nodiscard]] constexpr std::size_t download_bytes(std::size_t slots = ring::degree) {
    return (slots * c0_bits + ring::degree * c1_bits) / 8;
}

void write_download(const Download& download, std::size_t slots, std::span<std::uint8_t> bytes);

/// Any bytes will do.
void read_download(ByteView bytes, std::size_t slots, Download& download);

inline constexpr std::size_t share_bytes = 3;

void write_shares(RowView shares, std::span<std::uint8_t> bytes);

/// Any bytes will do.
[[nodiscard]] Row read_shares(ByteView bytes);

}  // namespace blindfit::bfv
