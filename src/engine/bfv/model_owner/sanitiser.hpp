#pragma once

#include <memory>
#include <span>

#include "core/wipe.hpp"
#include "ring/ring.hpp"

namespace blindfit::bfv {

/// What every download starts from: a fresh public-key encryption of uniform slots, with flooded noise. Adding products
/// to it hides their values, their second polynomials and their noise.
struct Cover {
    ring::Ciphertext ciphertext;
    ring::Residues mask;  ///< The coefficients.

    ~Cover() { wipe(this, sizeof *this); }
};

/// The only source of covers, and so of ciphertexts that leave the model owner. Any thread may use it.
class Sanitiser {
public:
    explicit Sanitiser(const ring::Ciphertext& public_key);
    ~Sanitiser();

    void make_cover(Cover& cover) const;

private:
    struct Held;
    std::unique_ptr<Held> held_;
};

/// Flooding noise for each coefficient.
void draw_flood(ring::WideIntegers& flood);

/// Switches to the smallest modulus and writes the download. Overwrites the ciphertext.
void send_down(ring::Ciphertext& ciphertext, std::size_t slots, std::span<std::uint8_t> bytes);

}  // namespace blindfit::bfv
