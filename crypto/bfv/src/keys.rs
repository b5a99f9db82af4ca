use crate::random::generator;
use crate::{export, guarded, import, Outcome, Scheme};
use fhe::bfv::{self, Ciphertext, Encoding};
use fhe::proto::bfv as proto;
use fhe_math::rq::{Poly, Representation};
use fhe_traits::{DeserializeParametrized, FheDecoder, FheDecrypter, FheEncrypter, Serialize};
use prost::Message;

pub struct SecretKey {
    key: bfv::SecretKey,
    /// A ciphertext modulo the first prime. Copying it is much cheaper than `Ciphertext::new` at that level.
    switched: Ciphertext,
}

pub fn generate_secret_key(scheme: &Scheme) -> Outcome<Box<SecretKey>> {
    guarded(|| SecretKey::holding(scheme, bfv::SecretKey::random(&scheme.parameters, &mut generator()?)))
}

pub fn load_secret_key(scheme: &Scheme, bytes: &[u8]) -> Outcome<Box<SecretKey>> {
    guarded(|| SecretKey::holding(scheme, bfv::SecretKey::from_bytes(bytes, &scheme.parameters)?))
}

impl SecretKey {
    fn holding(scheme: &Scheme, key: bfv::SecretKey) -> Outcome<Box<Self>> {
        let parameters = &scheme.parameters;
        let zero = Poly::zero(
            parameters.context_at_level(parameters.max_level())?,
            Representation::Ntt,
        );
        let switched = Ciphertext::new(vec![zero.clone(), zero], parameters)?;
        Ok(Box::new(Self { key, switched }))
    }

    pub fn save(&self) -> Outcome<Vec<u8>> {
        guarded(|| Ok(self.key.to_bytes()))
    }

    /// `expand_seed` gives the second polynomial.
    pub fn encrypt_zero(&self, scheme: &Scheme, c0: &mut [u64], seed: &mut [u8]) -> Outcome<()> {
        guarded(|| {
            let mut ciphertext: Ciphertext = self.key.try_encrypt(&scheme.zero, &mut generator()?)?;
            export(&ciphertext[0], c0)?;
            // Only serialising reveals the seed, and it would also pack the first polynomial.
            ciphertext[0] = scheme.stand_in.clone();
            seed.copy_from_slice(&proto::Ciphertext::from(&ciphertext).seed);
            Ok(())
        })
    }

    /// Takes a ciphertext modulo the first prime, and gives the message's coefficients.
    pub fn decrypt(&self, scheme: &Scheme, c0: &[u64], c1: &[u64], message: &mut [u64]) -> Outcome<()> {
        guarded(|| {
            let context = scheme.parameters.context_at_level(scheme.parameters.max_level())?;
            let mut ciphertext = self.switched.clone();
            ciphertext[0] = import(c0, context, Representation::Ntt)?;
            ciphertext[1] = import(c1, context, Representation::Ntt)?;
            let plaintext = self.key.try_decrypt(&ciphertext)?;
            message.copy_from_slice(&Vec::<u64>::try_decode(&plaintext, Encoding::poly())?);
            Ok(())
        })
    }
}

pub fn expand_seed(scheme: &Scheme, seed: &[u8], c1: &mut [u64]) -> Outcome<()> {
    guarded(|| {
        let context = scheme.parameters.context_at_level(0)?;
        export(
            &Poly::random_from_seed(context, Representation::Ntt, seed.try_into()?),
            c1,
        )
    })
}

pub struct PublicKey(bfv::PublicKey);

/// The library's public key is a secret-key encryption of zero.
pub fn load_public_key(scheme: &Scheme, c0: &[u64], c1: &[u64]) -> Outcome<Box<PublicKey>> {
    guarded(|| {
        let context = scheme.parameters.context_at_level(0)?;
        let polynomials = vec![
            import(c0, context, Representation::Ntt)?,
            import(c1, context, Representation::Ntt)?,
        ];
        let zero = Ciphertext::new(polynomials, &scheme.parameters)?;
        let bytes = proto::PublicKey {
            c: Some((&zero).into()),
        }
        .encode_to_vec();
        Ok(Box::new(PublicKey(bfv::PublicKey::from_bytes(
            &bytes,
            &scheme.parameters,
        )?)))
    })
}

impl PublicKey {
    pub fn encrypt_zero(&self, scheme: &Scheme, c0: &mut [u64], c1: &mut [u64]) -> Outcome<()> {
        guarded(|| {
            let ciphertext = self.0.try_encrypt(&scheme.zero, &mut generator()?)?;
            export(&ciphertext[0], c0)?;
            export(&ciphertext[1], c1)
        })
    }
}
