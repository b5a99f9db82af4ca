//! Key generation, sampling, encryption and decryption by fhe.rs, over plain arrays.
//!
//! A polynomial is its residues, prime after prime, in NTT form unless said otherwise. Callers pass reduced residues.
//! A panic becomes an error here and an exception in C++.

mod keys;
mod random;
mod reference;
#[path = "../../wiping_allocator.rs"]
mod wiping_allocator;

use fhe::bfv::{BfvParameters, BfvParametersBuilder, Encoding, Plaintext};
use fhe_math::rq::{traits::TryConvertFrom, Context, Poly, Representation};
use keys::{expand_seed, generate_secret_key, load_public_key, load_secret_key, PublicKey, SecretKey};
use random::{forget_draws, random_below, random_words};
use reference::{reference_multiply, reference_switch_down, reference_transform};
use std::panic::{catch_unwind, AssertUnwindSafe};
use std::sync::Arc;

#[cxx::bridge(namespace = "blindfit::bfv::bridge")]
mod ffi {
    extern "Rust" {
        type Scheme;
        fn make_scheme(degree: usize, plain_modulus: u64, primes: &[u64]) -> Result<Box<Scheme>>;
        fn expand_seed(scheme: &Scheme, seed: &[u8], c1: &mut [u64]) -> Result<()>;

        type SecretKey;
        fn generate_secret_key(scheme: &Scheme) -> Result<Box<SecretKey>>;
        fn load_secret_key(scheme: &Scheme, bytes: &[u8]) -> Result<Box<SecretKey>>;
        fn save(self: &SecretKey) -> Result<Vec<u8>>;
        fn encrypt_zero(self: &SecretKey, scheme: &Scheme, c0: &mut [u64], seed: &mut [u8]) -> Result<()>;
        fn decrypt(self: &SecretKey, scheme: &Scheme, c0: &[u64], c1: &[u64], message: &mut [u64]) -> Result<()>;

        type PublicKey;
        fn load_public_key(scheme: &Scheme, c0: &[u64], c1: &[u64]) -> Result<Box<PublicKey>>;
        fn encrypt_zero(self: &PublicKey, scheme: &Scheme, c0: &mut [u64], c1: &mut [u64]) -> Result<()>;

        fn random_words(words: &mut [u64]) -> Result<()>;
        fn random_below(bound: u32, values: &mut [u64]) -> Result<()>;
        fn forget_draws() -> Result<()>;

        fn reference_transform(prime: u64, forward: bool, values: &mut [u64]) -> Result<()>;
        fn reference_multiply(primes: &[u64], factor: &[i64], values: &mut [u64]) -> Result<()>;
        fn reference_switch_down(primes: &[u64], values: &[u64], switched: &mut [u64]) -> Result<()>;
    }
}

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

fn guarded<T>(work: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err("the encryption library panicked".into()))
}

/// The parameters, and what is worth making only once from them.
pub struct Scheme {
    parameters: Arc<BfvParameters>,
    zero: Plaintext,
    /// Eight zeros, which serialise in no time.
    stand_in: Poly,
}

fn make_scheme(degree: usize, plain_modulus: u64, primes: &[u64]) -> Outcome<Box<Scheme>> {
    guarded(|| {
        let parameters = BfvParametersBuilder::new()
            .set_degree(degree)
            .set_plaintext_modulus(plain_modulus)
            .set_moduli(primes)
            .build_arc()?;
        let zero = Plaintext::zero(Encoding::poly(), &parameters)?;
        let stand_in = Poly::zero(&Context::new_arc(&[17], 8)?, Representation::PowerBasis);
        Ok(Box::new(Scheme {
            parameters,
            zero,
            stand_in,
        }))
    })
}

/// Never allows variable-time arithmetic.
fn import(residues: &[u64], context: &Arc<Context>, form: Representation) -> Outcome<Poly> {
    Ok(Poly::try_convert_from(residues.to_vec(), context, false, form)?)
}

fn export(polynomial: &Poly, residues: &mut [u64]) -> Outcome<()> {
    residues.copy_from_slice(
        polynomial
            .coefficients()
            .as_slice()
            .ok_or("residues are not contiguous")?,
    );
    Ok(())
}
