//! The log owner's calls.

use bincode::Options;
use tfhe::Versionize;
use tfhe::core_crypto::prelude::LweSecretKey;
use tfhe::shortint::{ClientKey, CompressedServerKey};
use tfhe_csprng::seeders::SeedKind;

use crate::evaluation_key::key_encoding;
use crate::isolation::{on_own_threads, with_fresh_generators};
use crate::{KEY_BITS, PARAMETERS, ciphertext, ffi, guarded};

pub struct SecretKey(ClientKey);

/// A secret key, one byte for each of its bits, and the compressed evaluation key that goes with it.
pub fn generate_keys() -> Result<ffi::Keys, String> {
    guarded(|| {
        let (key, compressed) = on_own_threads(|| {
            with_fresh_generators(|| {
                let key = ClientKey::new(PARAMETERS);
                let compressed = CompressedServerKey::new(&key);
                (key, compressed)
            })
        })?;
        let evaluation = key_encoding().serialize(&compressed.versionize());
        Ok(ffi::Keys {
            secret: key.encryption_key().as_ref().iter().map(|&bit| bit as u8).collect(),
            evaluation: evaluation.map_err(|error| error.to_string())?,
        })
    })
}

pub fn load_secret_key(bytes: &[u8]) -> Result<Box<SecretKey>, String> {
    guarded(|| {
        if bytes.len() != KEY_BITS || bytes.iter().fold(0, |all, bit| all | bit) > 1 {
            return Err("it is not a secret key of this parameter set".into());
        }
        let bits = LweSecretKey::from_container(bytes.iter().map(|&bit| u64::from(bit)).collect());
        let key = with_fresh_generators(|| ClientKey::try_from_lwe_encryption_key(bits, PARAMETERS));
        Ok(Box::new(SecretKey(key.map_err(|error| error.to_string())?)))
    })
}

impl SecretKey {
    /// The 16-byte seed of a fresh mask, then the body.
    pub fn encrypt_bit(&self, bit: bool) -> Result<[u8; 24], String> {
        guarded(|| {
            let seeded = with_fresh_generators(|| self.0.encrypt_compressed(u64::from(bit))).ct;
            let SeedKind::Ctr(seed) = seeded.compression_seed().inner.seed else {
                return Err("TFHE-rs made an unknown kind of seed".into());
            };
            let mut bytes = [0; 24];
            bytes[..16].copy_from_slice(&seed.0.to_le_bytes());
            bytes[16..].copy_from_slice(&seeded.into_scalar().to_le_bytes());
            Ok(bytes)
        })
    }

    /// The value with its padding bit, so from 0 to 31.
    pub fn decrypt(&self, words: &[u64]) -> Result<u8, String> {
        guarded(|| Ok(self.0.decrypt_message_and_carry(&ciphertext(words)?) as u8))
    }
}
