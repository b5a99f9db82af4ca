#include "engine/bfv/log_owner/secret_key.hpp"

#include "engine/bfv/common/bridge.hpp"
#include "engine/bfv/common/random.hpp"
#include "ring/products.hpp"

namespace blindfit::bfv {

struct SecretKey::Held {
    rust::Box<bridge::SecretKey> key;
};

SecretKey::SecretKey()
    : held_(std::make_unique<Held>(Held{call_library([] { return bridge::generate_secret_key(scheme()); })})) {
    forget_thread_secrets();
}

SecretKey::SecretKey(ByteView saved)
    : held_(std::make_unique<Held>(
          Held{call_library([&] { return bridge::load_secret_key(scheme(), slice_of(saved)); })})) {}

SecretKey::~SecretKey() = default;

SecretVector<std::uint8_t> SecretKey::save() const {
    const rust::Vec<std::uint8_t> bytes = call_library([&] { return held_->key->save(); });
    return {bytes.begin(), bytes.end()};
}

void SecretKey::encrypt_zero(Upload& upload) const {
    call_library([&] { held_->key->encrypt_zero(scheme(), residues_of(upload.c0), slice_of(upload.seed)); });
}

void SecretKey::decrypt(Download& download, ring::Residues& message) const {
    ring::forward(0, download.c0);
    ring::forward(0, download.c1);
    const Download& transformed = download;
    call_library(
        [&] { held_->key->decrypt(scheme(), slice_of(transformed.c0), slice_of(transformed.c1), slice_of(message)); });
}

void add_message(Upload& zero, std::span<const std::uint32_t, ring::degree> slots, std::size_t slices) {
    ring::Residues message;
    ring::encode(slots, slices, message);
    // Rounding at random leaves an error of mean zero whatever the message, which the noise bound relies on.
    ring::Residues dither;
    draw_plain(dither);
    ring::Polynomial scaled;
    ring::scale_up(message, dither, scaled);
    if (slices == 1) {
        ring::forward(scaled);
    } else {
        ring::inverse(zero.c0);
    }
    ring::add(zero.c0, scaled);
}

}  // namespace blindfit::bfv
