//! The calls into TFHE-rs that the tfhe engine needs.
//!
//! Ciphertexts cross the bridge as bare words, of which every pattern is valid. The library's metadata (degree and
//! noise level) never does: it would describe the computation, and a peer could forge it.

mod evaluation_key;
mod isolation;
mod secret_key;
#[path = "../../wiping_allocator.rs"]
mod wiping_allocator;

use std::panic::{AssertUnwindSafe, catch_unwind};

use tfhe::core_crypto::prelude::LweCiphertext;
use tfhe::shortint::Ciphertext;
use tfhe::shortint::parameters::v1_8::V1_8_PARAM_MESSAGE_2_CARRY_2_KS_PBS_TUNIFORM_2M128;
use tfhe::shortint::parameters::{ClassicPBSParameters, Degree, NoiseLevel};

use evaluation_key::{EvaluationKey, expand_bit, load_evaluation_key};
use secret_key::{SecretKey, generate_keys, load_secret_key};

/// The library's default set, named by version because stored keys depend on it.
const PARAMETERS: ClassicPBSParameters = V1_8_PARAM_MESSAGE_2_CARRY_2_KS_PBS_TUNIFORM_2M128;
const KEY_BITS: usize = PARAMETERS.glwe_dimension.0 * PARAMETERS.polynomial_size.0;
const TABLE_VALUES: usize = (PARAMETERS.message_modulus.0 * PARAMETERS.carry_modulus.0) as usize;

// src/engine/tfhe/common/parameters.hpp relies on these.
const _: () = assert!(KEY_BITS == 2048 && TABLE_VALUES == 16 && PARAMETERS.max_noise_level.get() == 5);

#[cxx::bridge(namespace = "blindfit::tfhe_bridge")]
mod ffi {
    struct Keys {
        secret: Vec<u8>,
        evaluation: Vec<u8>,
    }

    extern "Rust" {
        type SecretKey;
        fn generate_keys() -> Result<Keys>;
        fn load_secret_key(bytes: &[u8]) -> Result<Box<SecretKey>>;
        fn encrypt_bit(self: &SecretKey, bit: bool) -> Result<[u8; 24]>;
        fn decrypt(self: &SecretKey, words: &[u64]) -> Result<u8>;

        type EvaluationKey;
        fn load_evaluation_key(bytes: &[u8]) -> Result<Box<EvaluationKey>>;
        fn expand_bit(seeded: &[u8]) -> Result<Vec<u64>>;
        fn bootstrap(self: &EvaluationKey, words: &[u64], table: &[u8], offsets: &[u8]) -> Result<Vec<u64>>;
    }
}

/// Runs `work` so that no panic reaches C++.
fn guarded<T>(work: impl FnOnce() -> Result<T, String>) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err("TFHE-rs rejected its input".into()))
}

fn ciphertext(words: &[u64]) -> Result<Ciphertext, String> {
    if words.len() != KEY_BITS + 1 {
        return Err("a ciphertext has the wrong size".into());
    }
    Ok(Ciphertext::new(
        LweCiphertext::from_container(words.to_vec(), PARAMETERS.ciphertext_modulus),
        Degree::new(TABLE_VALUES as u64 - 1),
        NoiseLevel::NOMINAL,
        PARAMETERS.message_modulus,
        PARAMETERS.carry_modulus,
        PARAMETERS.atomic_pattern(),
    ))
}
