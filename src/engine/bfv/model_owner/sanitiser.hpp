#pragma once

#include <memory>
#include <span>

#include "core/wipe.hpp"
#include "ring/ring.hpp"

namespace blindfit::bfv {

/// What every download starts from: a fresh public-key encryption of zero, which hides the second polynomials of the
/// products that are added to it; and a uniform mask, which will hide their values.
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

/// Flooding noise for the coefficients of a first slice with so many slots. The others are left as they are.
void draw_flood(ring::WideIntegers& flood, std::size_t slots = ring::degree);

/// The only way out. It adds the mask and the flooding to all the coefficients of c0 that travel, switches to the
/// smallest modulus and writes the download. Overwrites the ciphertext.
void send_down(Cover& sum, std::size_t slots, std::span<std::uint8_t> bytes);

}  // namespace blindfit::bfv
