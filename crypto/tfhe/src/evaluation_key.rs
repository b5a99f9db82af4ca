//! The model owner's calls. Nothing here can decrypt.

use bincode::Options;
use tfhe::Unversionize;
use tfhe::conformance::ParameterSetConformant;
use tfhe::core_crypto::prelude::{LweSize, SeededLweCiphertext};
use tfhe::shortint::ciphertext::MaxDegree;
use tfhe::shortint::server_key::ManyLookupTable;
use tfhe::shortint::{CompressedServerKey, ServerKey};
use tfhe_csprng::seeders::Seed;

use crate::isolation::on_own_threads;
use crate::{KEY_BITS, PARAMETERS, TABLE_VALUES, ciphertext, guarded};

const MAX_KEY_BYTES: u64 = 32 << 20;

pub struct EvaluationKey(ServerKey);

pub fn key_encoding() -> impl Options {
    bincode::DefaultOptions::new()
        .with_fixint_encoding()
        .with_limit(MAX_KEY_BYTES)
}

/// Reads a peer's compressed key, and checks it against the parameter set before any use.
pub fn load_evaluation_key(bytes: &[u8]) -> Result<Box<EvaluationKey>, String> {
    guarded(|| {
        let stored = key_encoding().deserialize(bytes).map_err(|_| "it cannot be read")?;
        let key = CompressedServerKey::unversionize(stored).map_err(|_| "its version is unknown")?;
        if !key.is_conformant(&(PARAMETERS.into(), MaxDegree::new(TABLE_VALUES as u64 - 1))) {
            return Err("it belongs to another parameter set".into());
        }
        Ok(Box::new(EvaluationKey(on_own_threads(|| key.decompress())?)))
    })
}

/// The ciphertext that a seed and a body stand for.
pub fn expand_bit(seeded: &[u8]) -> Result<Vec<u64>, String> {
    guarded(|| {
        let wrong_size = "a seeded ciphertext has the wrong size";
        let (seed, body) = seeded.split_first_chunk().ok_or(wrong_size)?;
        let seeded = SeededLweCiphertext::new(
            u64::from_le_bytes(body.try_into().map_err(|_| wrong_size)?),
            LweSize(KEY_BITS + 1),
            Seed(u128::from_le_bytes(*seed)).into(),
            PARAMETERS.ciphertext_modulus,
        );
        Ok(seeded.decompress_into_lwe_ciphertext().into_container())
    })
}

impl EvaluationKey {
    /// One bootstrap of x. It gives table[x + offset] for each offset, one ciphertext after another.
    pub fn bootstrap(&self, words: &[u64], table: &[u8], offsets: &[u8]) -> Result<Vec<u64>, String> {
        guarded(|| {
            let count = offsets.iter().max().map_or(0, |&last| usize::from(last) + 1);
            if table.len() != TABLE_VALUES || count > TABLE_VALUES {
                return Err("a table has the wrong size".into());
            }
            let single = self.0.generate_lookup_table(|x| u64::from(table[x as usize]));
            let shifted = ManyLookupTable {
                acc: single.acc,
                input_max_degree: MaxDegree::new((TABLE_VALUES - count) as u64),
                sample_extraction_stride: PARAMETERS.polynomial_size.0 / TABLE_VALUES,
                per_function_output_degree: vec![single.degree; count],
            };
            let outputs = self.0.apply_many_lookup_table(&ciphertext(words)?, &shifted);
            let chosen = offsets.iter().map(|&offset| outputs[usize::from(offset)].ct.as_ref());
            Ok(chosen.collect::<Vec<_>>().concat())
        })
    }
}
